// The one place where the search's side decodes a question. No switch here has a default, so the
// compiler points to each when an enumerator is added.
#include "problem/problem.hpp"

#include <algorithm>

#include <pbnobs/error.hpp>

namespace pbnobs::detail {
namespace {

void set_member(std::vector<NodeId>& sorted, NodeId node, bool member) {
  const auto place = std::lower_bound(sorted.begin(), sorted.end(), node);
  const bool there = place != sorted.end() && *place == node;
  if (member && !there) sorted.insert(place, node);
  if (!member && there) sorted.erase(place);
}

}  // namespace

Problem::Problem(const Network& source, const Question& question, const NodeSet& forbidden)
    : network(substituted(source, question.fixed)),
      fixed(question.fixed),
      inputs(source.node_count()),
      targets(sized(question.targets, source.model(), "the set of targets")) {
  const Model& model = network.model();
  if (targets.none()) targets.set();
  if (!targets.all()) traits[Trait::some_targets] = "targets";
  decode(source, question);
  refuse_mixtures();
  if (!steady_pairs) require_synchronous(model);
  given = inputs | fixed_nodes(model, fixed) |
          sized(question.measured, model, "the set of measured nodes");
  allowed = ~(given | sized(forbidden, model, "the set of forbidden nodes"));
  simplify();
}

void Problem::decode(const Network& source, const Question& question) {
  switch (question.goal) {
    case Goal::observability:
      stems = true;
      break;
    case Goal::reconstructibility:
      tails = true;
      traits[Trait::harmless_merges] = "goal reconstructibility";
      break;
    case Goal::markers:
      steady_pairs = true;
      traits[Trait::at_rest] = "goal markers";
  }
  switch (question.inputs) {
    case Inputs::held:
      break;
    case Inputs::known:
      // Of the model as written: a latch whose trigger is fixed does not become an input.
      inputs = source.inputs() - fixed_nodes(source.model(), fixed);
      traits[Trait::free_inputs] = "known inputs";
  }
  switch (question.switching) {
    case SwitchingView::known:
      break;
    case SwitchingView::hidden:
      independent = true;
      traits[Trait::independent_copies] = "hidden switching";
  }
  switch (question.guarantee) {
    case Guarantee::finite_time:
      break;
    case Guarantee::asymptotic:
      merges = closed_pairs = true;
      has_horizon = stems = false;
      traits[Trait::almost_surely] = "the guarantee asymptotic";
      break;
    case Guarantee::possible:
      closed_pairs = true;
      stems = false;
      traits[Trait::possibly] = "the guarantee possible";
  }
}

void Problem::refuse_mixtures() const {
  if (!closed_pairs) return;
  const std::string& guarantee = traits.begin()->second;
  for (const auto& [trait, words] : traits) {
    if (&words == &guarantee || (trait == Trait::free_inputs && inputs.none())) continue;
    throw Error(std::string(guarantee).append(" together with ").append(words) +
                (trait == Trait::at_rest ? " makes no sense: markers take one reading"
                                         : " is not supported"));
  }
}

/// Turns to the plainest shapes that give the same answer, since they allow the most pruning.
void Problem::simplify() {
  const bool one_switching =
      (independent || closed_pairs) && count_switchings(network.model()) == 1;
  if (one_switching || steady_pairs) independent = false;
  // With one switching value, what can happen must happen.
  if (one_switching && merges) cycles = std::exchange(closed_pairs, false);
  if (!(targets | given).all()) return;
  // Every look-alike pair is wrong, unless it is equal. So a stem can be left out, and so can a
  // tail, unless equal copies can part again.
  if (stems) merges = cycles = std::exchange(stems, false);
  if (tails && !independent) cycles = std::exchange(tails, false);
}

void Problem::put_in_fixed_values(Witness& witness) const {
  for (const auto& [node, value] : fixed) {
    set_member(witness.on, node, value);
    if (witness.kind == Witness::Kind::cycle) set_member(witness.off, node, !value);
    if (witness.stem) set_member(witness.stem->on, node, value);
  }
}

}  // namespace pbnobs::detail
