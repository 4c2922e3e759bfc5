// The proof that sensors tell fates apart, without a list of the fates.
//
// A solver looks for two subspaces that differ on a target and hold states with the same readings.
// Its clauses hold for every fate, so if it finds none, the sensors suffice. If what it finds are
// not both fates, it learns a clause that rules out many such subspaces, and looks again.
#include "support/sets.hpp"
#include "verify/fates/snapshots.hpp"
#include "verify/question/counting.hpp"

namespace pbnobs::detail::audit {

void Snapshots::expect(const NodeSet& sensors) {
  Cells& pair = pair_.emplace(book_, traps_ ? &traps_->images() : nullptr, 2, budget_);
  ExpressionGraph& graph = pair.graph;
  std::array<std::vector<Expr>, 2> states;
  std::vector<Expr> differences;
  for (std::uint32_t node = 0; node < book_.nodes; ++node) {
    for (const std::size_t cell : {0U, 1U}) {
      const Rails may = pair.may(cell, node);
      const Expr on = states[cell].emplace_back(may[0] == !may[1] ? may[1] : pair.fresh());
      if (on == may[1]) continue;
      pair.require({on, may[0]});
      pair.require({!on, may[1]});
    }
    differences.push_back(graph.parity(states[0][node], states[1][node]));
    if (given_[node]) pair.require({!differences[node]});
  }
  const Coding& coding = book_.coding;
  for (const auto node : coding.gapped()) {
    for (const auto& state : states)
      pair.require({coding.is_level(graph, node, [&](std::uint32_t bit) { return state[bit]; })});
  }
  std::vector<Expr> outputs;
  while (book_.nodes + outputs.size() < book_.signals()) outputs.push_back(pair.fresh());
  for (const std::size_t cell : {0U, 1U}) {
    Substitution copy(book_.graph, graph, [&](std::uint32_t node) { return states[cell][node]; });
    for (std::size_t j = 0; j < outputs.size(); ++j)
      pair.require_value(cell, book_.nodes + j, copy, outputs[j]);
  }
  ask_for_wrong_pair(pair, differences);

  // The states may differ on as many sensors as may fail. A sensor reads all bits of its node.
  has_sensor_.resize(sensors.size());
  std::vector<Expr> failed;
  for (const auto node : members(sensors)) {
    Expr differs = Expr::constant(false);
    for (auto bit = coding.first_bit(node); bit < coding.first_bit(node + 1); ++bit)
      differs = graph.disjunction(differs, differences[bit]);
    has_sensor_[node] = cohort_.common.spare == 0 ? !differs : pair.fresh();
    failed.push_back(graph.conjunction(has_sensor_[node], differs));
  }
  if (cohort_.common.spare > 0)
    pair.require({!more_than(cohort_.common.spare, failed, graph, budget_)});
}

void Snapshots::ask_for_wrong_pair(Cells& pair, const std::vector<Expr>& differences) const {
  ExpressionGraph& graph = pair.graph;
  // Of two fates that differ on a target, one allows it a value that the other does not. We call
  // that one the first.
  std::vector<Expr> wrong;
  for (const auto node : members(targets_)) {
    for (const bool value : {false, true})
      wrong.push_back(graph.conjunction(pair.may(0, node)[value], !pair.may(1, node)[value]));
  }
  pair.require(wrong);
  if (!traps_) return;
  // What two trap spaces of the same rules share is a trap space too. So two fates of those rules
  // share nothing: both fix some node, to different values.
  std::vector<Expr> apart;
  for (std::uint32_t node = 0; node < book_.nodes; ++node) {
    Expr here = differences[node];
    for (const std::size_t cell : {0U, 1U})
      here = graph.conjunction(
          here, !graph.conjunction(pair.may(cell, node)[0], pair.may(cell, node)[1]));
    apart.push_back(here);
    for (std::size_t v = 0; v < book_.versions(node).size(); ++v)
      apart.push_back(graph.conjunction(pair.versions(0, node)[v], !pair.versions(1, node)[v]));
  }
  pair.require(apart);
}

std::optional<std::array<std::size_t, 2>> Snapshots::confused(const NodeSet& sensors) {
  Cells& pair = pair_.value();
  std::vector<Expr> assumptions;
  for (const auto node : members(sensors)) assumptions.push_back(has_sensor_[node]);
  while (pair.solve(assumptions)) {
    const std::array variants{pair.variant(0), pair.variant(1)};
    const std::array spaces{pair.subspace(0), pair.subspace(1)};
    bool real = true;
    for (std::size_t cell = 0; traps_ && cell < 2; ++cell)
      real &= traps_->confirm(variants[cell], spaces[cell], pair);
    if (real) return std::array{first_ + variants[0], first_ + variants[1]};
  }
  return std::nullopt;
}

}  // namespace pbnobs::detail::audit
