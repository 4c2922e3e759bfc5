#include "report/results/noisy.hpp"

#include "observer/readings.hpp"
#include "report/pages/web_page.hpp"
#include "report/words.hpp"

namespace pbnobs::detail {

NoisyDescription::NoisyDescription(const Network& network, const FilterOptions& options,
                                   const ReportOptions& report, std::string title)
    : Description(network),
      fixed_(options.fixed),
      driven_(driven_nodes(network, options.inputs, fixed_)),
      noise_(disturbance_of(network.model(), options.noise, fixed_, driven_)),
      seed_(options.seed),
      title_(std::move(title)),
      model_name_(report.model_name) {}

bool NoisyDescription::write(std::ostream& out, Report::Form form) const {
  if (form != Report::Form::page) return false;
  WebPage page(out, title_);
  tell(page);
  for (const std::string& note : notes()) page.sentence("Note: " + note + '.');
  page.section("The experiment");
  page.field("Model", model_in_words(network_, model_name_));
  tell_more(page);
  page.finish();
  return true;
}

void NoisyDescription::tell_experiment(Page& page) const {
  constexpr int digits = 6;
  std::string noise =
      "a reading is wrong with probability " + significant(noise_.misreading, digits);
  if (noise_.rate > 0) {
    noise += (noise_.perturbs ? "; a node is perturbed with " : "; a node flips with ") +
             significant(noise_.rate, digits);
  }
  if (noise_.from_file) noise += ", as the model's file says";
  page.field("Noise", noise);
  const NodeSet exempt = ~(noise_.flipping | driven_ | fixed_nodes(network_.model(), fixed_));
  if (noise_.from_file && exempt.any()) page.field("Never perturbed", listed(network_, exempt));
  if (driven_.any()) page.field("Inputs that change at every step", listed(network_, driven_));
  if (!fixed_.empty()) page.field("Fixed", listed(network_, fixed_));
}

void NoisyDescription::write_experiment(ResultWriter& json) const {
  json["noise"].value(noise_.misreading);
  json["flips"].value(noise_.perturbs ? 0 : noise_.rate);
  json["perturbation"].value(noise_.perturbs ? noise_.rate : 0);
}

}  // namespace pbnobs::detail
