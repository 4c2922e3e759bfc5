// The replay of an obstruction. The proof that a set suffices is in confusion.cpp.
#include "verify/fates/snapshots.hpp"

#include <algorithm>

#include "evidence/refuted.hpp"
#include "model/model.hpp"
#include "support/sets.hpp"
#include "support/words.hpp"

namespace pbnobs::detail::audit {
namespace {

std::vector<const Cohort::Member*> members_with(const Cohort& cohort, std::size_t variant) {
  if (!cohort.hidden) return {&cohort[variant]};
  std::vector<const Cohort::Member*> all;
  for (std::size_t v = 0; v < cohort.size(); ++v) all.push_back(&cohort[v]);
  return all;
}

}  // namespace

Snapshots::Snapshots(const Cohort& cohort, std::size_t variant, const Budget& budget)
    : cohort_(cohort),
      budget_(budget),
      first_(variant),
      book_(members_with(cohort, variant), budget),
      given_(book_.coding.in_bits(
          cohort.hidden ? cohort.given
                        : Terms(cohort[variant].network, cohort[variant].question).given)),
      targets_(book_.coding.in_bits(cohort.common.targets)) {
  if (cohort.common.fates) traps_.emplace(book_, budget);
}

std::string Snapshots::named(std::size_t node) const {
  return in_quotes(cohort_.common.network.node_names()[book_.coding.node_of(node)]);
}

void Snapshots::check_form(const Witness& witness) const {
  if (witness.kind != (traps_ ? Witness::Kind::fates : Witness::Kind::steady)) {
    throw Refuted(traps_ ? "pairs of fates are the only obstructions to this goal"
                         : "steady states are the obstructions to markers, and the only ones");
  }
  if (!witness.steps.empty() || witness.stem || !witness.tail.empty())
    throw Refuted("an obstruction of its kind has no steps");
  if (witness.free.size() != (traps_ ? 2 : 0))
    throw Refuted("it does not list the free nodes of two fates");
  for (const NodeId node : witness.nodes) {
    if (given_[index(node)]) throw Refuted(named(index(node)) + " is read already");
  }
  const NodeSet unlisted =
      set_of(book_.nodes, witness.differing) - set_of(book_.nodes, witness.nodes);
  if (unlisted.any()) throw Refuted(named(unlisted.find_first()) + " differs but is not listed");
}

void Snapshots::check_fate(std::size_t variant, const Subspace& space, const std::string& which) {
  const std::string where = cohort_.where(first_ + variant);
  if (const auto node = traps_.value().leak(variant, space)) {
    throw Refuted("its " + which + " subspace is no trap space" + where + ": a rule can change " +
                  named(*node));
  }
  const auto inner = traps_.value().smaller(variant, space);
  if (!inner) return;
  std::size_t node = 0;
  while (inner->agrees(space, node)) ++node;
  throw Refuted(
      "its " + which + " trap space is not minimal" + where +
      (book_.coding.has_levels() ? ": one inside it narrows " : ": one inside it fixes ") +
      named(node));
}

void Snapshots::replay(const Witness& witness) {
  witness.levels ? replay_bits(book_.coding.in_bits(witness)) : replay_bits(witness);
}

void Snapshots::replay_bits(const Witness& witness) {
  budget_.check();
  check_form(witness);
  const std::array<std::size_t, 2> variants{witness.variant - first_,
                                            witness.other_variant - first_};
  // Bit 0 of a word is for the first cell, and bit 1 for the second.
  std::vector<std::uint64_t> states(book_.nodes);
  for (const NodeId node : witness.on) states[index(node)] = 3;
  for (const NodeId node : witness.differing) states[index(node)] ^= 2U;
  std::vector<std::uint64_t> gates;
  book_.graph.evaluate(states, gates);
  const auto value = [&](std::size_t cell, Expr e) {
    return (word_of(gates, e) >> cell & 1U) != 0;
  };

  for (std::size_t output = book_.nodes; output < book_.signals(); ++output) {
    if (value(0, book_.rules(variants[0], output)[0]) ==
        value(1, book_.rules(variants[1], output)[0]))
      continue;
    throw Refuted("the output " +
                  in_quotes(cohort_.common.network.output_names()[output - book_.nodes]) +
                  " differs");
  }
  // Each subspace is made from its state, which therefore lies in it.
  std::array spaces{Subspace(book_.nodes), Subspace(book_.nodes)};
  for (const std::size_t cell : {0U, 1U}) {
    for (std::uint32_t node = 0; node < book_.nodes; ++node) {
      const bool on = value(cell, book_.variables[node]);
      spaces[cell].fix({node, on});
      const auto changes = [&](Expr rule) { return value(cell, rule) != on; };
      if (!traps_ && std::ranges::any_of(book_.rules(variants[cell], node), changes))
        throw Refuted("a rule changes " + named(node) + cohort_.where(first_ + variants[cell]));
    }
    if (!traps_) continue;
    for (const NodeId node : witness.free[cell]) spaces[cell].release(index(node));
    check_fate(variants[cell], spaces[cell], cell == 0 ? "first" : "second");
  }
  if (std::ranges::all_of(members(targets_),
                          [&](auto node) { return spaces[0].agrees(spaces[1], node); }))
    throw Refuted(traps_ ? "its two fates agree on the targets"
                         : "its two states agree on the targets");
}

}  // namespace pbnobs::detail::audit
