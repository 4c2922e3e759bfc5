// What `check_sensors` found.
#include <array>
#include <charconv>

#include <pbnobs/drawing.hpp>
#include <pbnobs/names.hpp>

#include "report/results/panel.hpp"
#include "report/results/parts.hpp"
#include "report/results/sheet.hpp"
#include "report/words.hpp"

namespace pbnobs {
namespace {

using namespace detail;

class VerdictDescription final : public Description {
 public:
  VerdictDescription(const Network& network, const NodeSet& sensors, const Question& question,
                     Verdict verdict, const ReportOptions& report)
      : Description(network),
        sensors_(sensors),
        question_(question),
        verdict_(std::move(verdict)),
        report_(report),
        panel_(network, question, verdict_.sufficient ? &sensors : nullptr, report) {}

  [[nodiscard]] std::string headline() const override {
    const std::string horizon = horizon_in_words(verdict_.horizon, verdict_.horizon_bound);
    return (verdict_.sufficient ? "Sufficient for "
            : verdict_.witness  ? "Not sufficient for "
                                : "Undecided for ") +
           in_words(network_, question_) + (horizon.empty() ? "." : ", with " + horizon + '.');
  }

  void tell(Page& page) const override {
    page.headline(headline());
    tell_limit(page, verdict_.limit);
    if (verdict_.witness) tell_witness(page, network_, question_, *verdict_.witness, &sensors_);
    tell_chances(page);
    // Sensors that fail with known switching fail with hidden switching too.
    if (verdict_.sufficient) tell_assumption(page, network_, question_);
    panel_.tell(page);
    if (report_.stats) page.table(stats_table(verdict_.stats));
  }

  void write_json(ResultWriter& json) const override {
    const bool decided = verdict_.sufficient || verdict_.witness;
    json["sufficient"].value(decided ? std::optional(verdict_.sufficient) : std::nullopt);
    if (verdict_.sufficient) json["horizon"].value(verdict_.horizon);
    if (verdict_.witness) write_witness(json, network_, question_, *verdict_.witness, &sensors_);
    if (!report_.probabilities.empty()) json["probabilities"].value(report_.probabilities);
    json["engine"].value(name_of(verdict_.engine));
    if (!verdict_.limit.empty()) {
      json["limit"].value(verdict_.limit);
      if (verdict_.sufficient) json["horizon_bound"].value(verdict_.horizon_bound);
    }
    panel_.write_json(json);
    if (report_.stats) write_stats(json, verdict_.stats);
  }

  bool write(std::ostream& out, Report::Form form) const override {
    if (form == Report::Form::dot) write_dot(out, network_, sensors_, question_, verdict_);
    if (form == Report::Form::stats) text_page(out)->table(stats_table(verdict_.stats));
    if (form == Report::Form::page) write_page(out);
    return form == Report::Form::page || form == Report::Form::dot || form == Report::Form::stats;
  }

 private:
  void tell_chances(Page& page) const {
    Table chances{{"step", "probability that the worst pair is told apart"}, {}, 1, ""};
    for (const double chance : report_.probabilities) {
      std::array<char, 32> text{};
      std::to_chars(text.data(), &text.back(), chance, std::chars_format::general, 9);
      chances.rows.push_back({std::to_string(chances.rows.size()), text.data()});
    }
    if (!chances.rows.empty()) page.table(chances);
  }

  void write_page(std::ostream& out) const {
    Sheet sheet(out, network_, question_, report_);
    WebPage& page = sheet.page();
    page.headline(headline());
    tell_limit(page, verdict_.limit);
    sheet.tell_panel(sensors_);
    tell_chances(page);
    if (verdict_.witness) {
      page.section("What it confuses");
      tell_witness(page, network_, question_, *verdict_.witness, &sensors_);
    }
    if (verdict_.sufficient) sheet.tell_table(sensors_);
    sheet.finish({}, sketch_of(network_, sensors_, question_, verdict_));
  }

  NodeSet sensors_;
  Question question_;
  Verdict verdict_;
  ReportOptions report_;
  Panel panel_;
};

}  // namespace

Report describe(const Network& network, const NodeSet& sensors, const Question& question,
                Verdict verdict, const ReportOptions& report) {
  return Report(
      std::make_shared<VerdictDescription>(network, sensors, question, std::move(verdict), report));
}

}  // namespace pbnobs
