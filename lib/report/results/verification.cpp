// What `verify` found.
#include <algorithm>

#include <pbnobs/names.hpp>

#include "evidence/format.hpp"
#include "report/results/parts.hpp"
#include "report/words.hpp"

namespace pbnobs {
namespace {

using namespace detail;

class VerificationDescription final : public Description {
 public:
  VerificationDescription(const Network& network, Verification verification)
      : Description(verification.network.value_or(network)), found_(std::move(verification)) {}

  [[nodiscard]] std::string headline() const override {
    if (valid()) return "The evidence is valid.";
    return (invalid() ? "The evidence is invalid: " : "The evidence is not verified: ") +
           found_.reason + '.';
  }

  void tell(Page& page) const override {
    page.headline(headline());
    if (!valid()) return;
    tell_question(page);
    const auto& [result, reason, options, solution, network] = found_;
    const std::string shown = ", by " + counted(solution.obstructions.size(), "obstruction") + '.';
    if (solution.status == Status::infeasible)
      return page.sentence("No allowed set suffices" + shown);
    const std::size_t sets = solution.sensor_sets.size();
    if (sets > 0) {
      page.sentence(counted(sets, "set") + " of cost " + options.costs.format(solution.cost) +
                    (sets == 1 ? " suffices" : " suffice") +
                    (solution.complete ? ", and no other." : "."));
    }
    page.sentence("No sufficient set costs less than " +
                  options.costs.format(solution.lower_bound) + shown);
    if (solution.lower_bound != solution.cost || sets == 0)
      page.sentence("The search stopped at a limit, so the optimum is still open.");
  }

  void write_json(ResultWriter& json) const override {
    json["result"].value(valid() ? "valid" : invalid() ? "invalid" : "limit");
    json["valid"].value(valid());
    if (!valid()) return json["reason"].value(found_.reason);
    json["question"].object([&] { json.question_members(found_.options.question); });
    json["forbidden"].names(found_.options.forbidden);
    json["costs"].object([&] {
      for (const auto& [name, cost] : prices()) json[name].verbatim(cost);
    });
    write_claims(json, network_, found_.options.costs, found_.solution);
    json["obstructions"].value(found_.solution.obstructions.size());
  }

 private:
  [[nodiscard]] bool valid() const { return found_.result == Verification::Result::valid; }
  [[nodiscard]] bool invalid() const { return found_.result == Verification::Result::invalid; }

  /// The question comes from the file, so all of it is shown for the user to check.
  void tell_question(Page& page) const {
    const auto& [goal, inputs, guarantee, switching, measured, targets, values, variants, variant,
                 spare, levels] = found_.options.question;
    const FixedLevels fixed = all_fixed(values, levels);
    page.field("Question", in_words(network_, found_.options.question));
    for (const auto& [name, expression] : network_.model().phenotypes)
      page.field("Phenotype", std::string(name).append(" = ").append(expression));
    if (targets.any()) page.field("Targets", listed(network_, targets));
    if (!fixed.empty()) page.field("Fixed", listed(network_, fixed));
    if (measured.any()) page.field("Measured", listed(network_, measured));
    if (const NodeSet& forbidden = found_.options.forbidden; forbidden.any())
      page.field("Forbidden", listed(network_, forbidden));
    std::string costs;
    for (const auto& [name, cost] : prices()) costs.append(name).append(" ").append(cost) += ", ";
    if (!costs.empty()) page.field("Costs", costs + "any other node 1");
    if (spare > 0) page.field("Spare", "any " + counted(spare, "sensor") + " may fail");
    if (variants.empty()) return;
    page.field("Variants", std::to_string(variants.size()) + ", " + std::string(name_of(variant)));
    const auto numbers = model_numbers(network_.model(), variants);
    const bool several = std::ranges::max(numbers) > 1;
    // The name is only the file's word for it, so the model and the condition are always shown.
    for (std::size_t v = 0; v < variants.size(); ++v) {
      const FixedLevels condition = condition_of(variants[v]);
      page.field("Variant " + std::to_string(v + 1),
                 (several ? "model " + std::to_string(numbers[v]) + ", " : "") +
                     (condition.empty() ? "no condition" : listed(network_, condition)) +
                     (variants[v].name.empty() ? "" : " (" + variants[v].name + ')'));
    }
  }

  /// The nodes that do not cost 1, with their costs.
  [[nodiscard]] std::vector<std::pair<std::string, std::string>> prices() const {
    const Costs& costs = found_.options.costs;
    std::vector<std::pair<std::string, std::string>> list;
    for (std::size_t node = 0; node < costs.units.size(); ++node) {
      std::string cost = costs.format(costs.units[node]);
      if (cost != "1") list.emplace_back(network_.node_names().at(node), std::move(cost));
    }
    return list;
  }

  Verification found_;
};

}  // namespace

Report describe(const Network& network, Verification verification) {
  return Report(std::make_shared<VerificationDescription>(network, std::move(verification)));
}

}  // namespace pbnobs
