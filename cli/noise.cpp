#include "noise.hpp"

#include <filesystem>

#include <pbnobs/names.hpp>

#include "files.hpp"
#include "results.hpp"
#include "terminal.hpp"

namespace cli {

void add_noise_arguments(std::vector<Argument>& arguments, pbnobs::Noise& noise) {
  arguments.insert(
      arguments.end(),
      {{"--noise", "Q", "Each reading is wrong with probability Q", &noise.readings},
       {"--flips", "P", "After the rules, each node flips with probability P", &noise.flips},
       {"--perturbation", "P",
        "Each node flips with probability P, and then no rule applies; with --noise, the "
        "default is the model's own rate",
        &noise.perturbation}});
}

void FilterArguments::add_to(std::vector<Argument>& arguments) {
  add_noise_arguments(arguments, noise_);
  arguments.insert(arguments.end(),
                   {{"--method", "NAME", "By default, exact where that is affordable", &method_,
                     pbnobs::names_of<pbnobs::FilterMethod>()},
                    {"--particles", "N", "How many, where particles are used", &particles_},
                    {"--seed", "S", "The same seed gives the same result; 1 by default", &seed_},
                    {"--report", output_file, "Write the answer as one HTML page", &page_}});
}

bool FilterArguments::wanted() const {
  const char* const given = noise_.flips          ? "--flips"
                            : noise_.perturbation ? "--perturbation"
                            : method_ != "auto"   ? "--method"
                            : particles_          ? "--particles"
                            : seed_               ? "--seed"
                            : !page_.empty()      ? "--report"
                                                  : nullptr;
  if (noise_.readings || given == nullptr) return noise_.readings.has_value();
  throw pbnobs::Error(std::string(given) + " needs --noise; if every reading is right, that is 0");
}

pbnobs::FilterOptions FilterArguments::options() const {
  return {.noise = noise_,
          .method = pbnobs::named<pbnobs::FilterMethod>(method_),
          .particles = particles_,
          .seed = seed_.value_or(1)};
}

void FilterArguments::check_output(bool json) const {
  static_cast<void>(takes_standard_output({page_}, json));
}

void FilterArguments::show(const pbnobs::Report& result, const std::string& limit,
                           bool json) const {
  const auto print_result = [&] {
    if (page_ != "-") print(result, json);
  };
  try_each({print_result, saving(result, pbnobs::Report::Form::page, page_)});
  if (!limit.empty()) report("stopped", limit);
}

pbnobs::ReportOptions page_options(const ModelFiles& model) {
  if (model.path == "-") return {};
  return {.model_name = std::filesystem::path(model.path).filename().string()};
}

}  // namespace cli
