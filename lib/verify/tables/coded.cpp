#include "verify/tables/coded.hpp"

#include <algorithm>
#include <array>

namespace pbnobs::detail::audit {

bool means_levels(const Wiring& wiring, std::uint32_t row) {
  const Coding& coding = wiring.coding;
  return std::ranges::all_of(coding.gapped(), [&](std::uint32_t node) {
    Level code = 0;
    for (auto bit = coding.first_bit(node + 1); bit-- > coding.first_bit(node);)
      code = 2 * code + (~row >> (wiring.model.size() - 1 - bit) & 1U);
    return code <= wiring.by_level.model().top(node);
  });
}

StateTables coded_tables(const Wiring& wiring) {
  const Model& model = wiring.model;
  const Budget& budget = wiring.budget;
  // `tabulate` would let each bit choose a rule on its own, so it is asked only for the outputs.
  Model still = model;
  still.subnetworks = {1};
  for (std::size_t bit = 0; bit < model.size(); ++bit) still.set_rules(bit, std::array{Expr{}});
  StateTables tables = tabulate(still, budget);
  tables.next.clear();
  budget.require(
      wiring.switchings * (4.0 * tables.states() + 48 * static_cast<double>(model.size())),
      "the tables of all states");
  tables.switchings = all_switchings(wiring.by_level.model(), &budget);
  std::vector<Expr> rules(model.size());
  for (WeightedSwitching& value : tables.switchings) {
    value.switching = wiring.coding.in_bits(value.switching);
    for (std::size_t bit = 0; bit < rules.size(); ++bit)
      rules[bit] = model.rule(bit, value.switching);
    tables.next.push_back(tabulate(model, rules, budget));
  }
  // The outputs read every code as some level, so they have no more classes than there are states,
  // and the new numbers stay below the number of rows.
  std::uint32_t last = *std::ranges::max_element(tables.output);
  for (std::uint32_t row = 0; row < tables.states(); ++row) {
    budget.check();
    if (!means_levels(wiring, row)) tables.output[row] = ++last;
  }
  return tables;
}

}  // namespace pbnobs::detail::audit
