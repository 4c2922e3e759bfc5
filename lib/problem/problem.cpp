// The one place where the search's side decodes a question. The question is taken apart whole, and
// no switch has a default, so a new member or enumerator fails to compile until it is handled here.
#include "problem/problem.hpp"

#include <algorithm>

#include <pbnobs/error.hpp>

#include "model/variants.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

void set_member(std::vector<NodeId>& sorted, NodeId node, bool member) {
  const auto place = std::lower_bound(sorted.begin(), sorted.end(), node);
  const bool there = place != sorted.end() && *place == node;
  if (member && !there) sorted.insert(place, node);
  if (!member && there) sorted.erase(place);
}

}  // namespace

Problem::Problem(const Network& source, const Question& question, const NodeSet& forbidden,
                 Statistics* shared)
    : network(substituted(source, fixed_of(question))),
      inputs(source.node_count()),
      statistics(shared != nullptr ? *shared : own_statistics) {
  const auto& [goal, input_view, guarantee, switching, measured, wanted, fixed_values, variant_list,
               variant_view, spare_sensors, fixed_levels] = question;
  const Model& model = network.model();
  fixed = all_fixed(fixed_values, fixed_levels);
  targets = targets_of(source, question);
  if (!targets.all()) traits[Trait::some_targets] = "targets";
  decode(goal);
  decode(guarantee);
  switch (input_view) {
    case Inputs::held:
      break;
    case Inputs::known:
      inputs = common_inputs(source, question);
      traits[Trait::free_inputs] = "known inputs";
  }
  switch (switching) {
    case SwitchingView::known:
      break;
    case SwitchingView::hidden:
      independent = true;
      traits[Trait::independent_copies] = "hidden switching";
  }
  variants = variant_list.size();
  switch (variant_view) {
    case VariantView::known:
      break;
    case VariantView::hidden:
      if (!one_reading) throw Error("a hidden variant goes with goal markers or fates only");
      hidden_variants = variants > 0;
      if (hidden_variants) traits[Trait::hidden_variants] = "a hidden variant";
  }
  spare = std::min(spare_sensors, model.size());
  if (spare > 0) {
    if (!one_reading) throw Error("spare sensors go with goal markers or fates only");
    traits[Trait::spare_sensors] = "spare sensors";
  }
  refuse_mixtures();
  check_phenotypes(question);
  if (!any_update_order) require_synchronous(model);
  given = inputs | fixed_nodes(model, fixed) | sized(measured, model, "the set of measured nodes");
  allowed = ~(given | phenotypes(source) | sized(forbidden, model, "the set of forbidden nodes"));
  simplify();
}

void Problem::decode(Goal goal) {
  switch (goal) {
    case Goal::observability:
      shape = Shape::stems;
      break;
    case Goal::reconstructibility:
      shape = Shape::tails;
      traits[Trait::harmless_merges] = "goal reconstructibility";
      break;
    case Goal::markers:
      shape = Shape::steady_pairs;
      one_reading = steady = any_update_order = true;
      traits[Trait::markers] = "goal markers";
      break;
    case Goal::fates:
      shape = Shape::fate_pairs;
      one_reading = any_update_order = true;
      traits[Trait::fates] = "goal fates";
  }
}

void Problem::decode(Guarantee guarantee) {
  switch (guarantee) {
    case Guarantee::finite_time:
      break;
    case Guarantee::asymptotic:
      shape = Shape::merges_and_closed_pairs;
      has_horizon = false;
      traits[Trait::almost_surely] = "the guarantee asymptotic";
      break;
    case Guarantee::possible:
      shape = Shape::closed_pairs;
      traits[Trait::possibly] = "the guarantee possible";
  }
}

/// The two weaker guarantees go with no other trait. They come first among the traits.
void Problem::refuse_mixtures() const {
  if (!closed_pairs_count()) return;
  const std::string& guarantee = traits.begin()->second;
  for (const auto& [trait, words] : traits) {
    if (&words == &guarantee || (trait == Trait::free_inputs && inputs.none())) continue;
    throw Error(std::string(guarantee).append(" together with ").append(words) +
                (trait == Trait::markers || trait == Trait::fates
                     ? " makes no sense: that takes one reading"
                     : " is not supported"));
  }
}

void Problem::check_phenotypes(const Question& question) const {
  const Model& model = network.model();
  if (model.phenotypes.empty()) return;
  if (!one_reading) throw Error("a phenotype goes with goal markers or fates only");
  NodeSet known =
      fixed_nodes(model, fixed) | sized(question.measured, model, "the set of measured nodes");
  for (const Variant& variant : question.variants)
    known |= fixed_nodes(model, condition_of(variant));
  known &= phenotypes(network);
  if (known.any())
    throw Error("the phenotype " + in_quotes(model.names[known.find_first()]) +
                " can be neither fixed nor measured");
}

/// Turns to the plainest shape that gives the same answer, since that allows the most pruning.
void Problem::simplify() {
  const bool one_switching =
      (independent || closed_pairs_count()) && count_switchings(network.model()) == 1;
  if (one_switching || one_reading) independent = false;
  // With one switching value, "under some switching" and "under every switching" are the same.
  if (one_switching && shape == Shape::merges_and_closed_pairs) shape = Shape::merges_and_cycles;
  if (!(targets | given).all()) return;
  // Every look-alike pair is wrong, unless it is equal. So a stem can be left out, and so can a
  // tail, unless equal copies can part again.
  if (shape == Shape::stems) shape = Shape::merges_and_cycles;
  if (shape == Shape::tails && !independent) shape = Shape::cycles;
}

std::optional<NodeSet> Problem::trivial_completion(const NodeSet& sensors) const {
  if (spare > 0) return std::nullopt;
  switch (shape) {
    case Shape::merges_and_cycles:
    case Shape::cycles:
    case Shape::merges_and_closed_pairs:
    case Shape::closed_pairs:
    case Shape::stems:
    case Shape::tails:
    case Shape::steady_pairs:
      // Each of these holds a wrong pair that looks alike, and reading every target leaves none.
      return targets - sensors;
    case Shape::fate_pairs:
      // A sensor on a target cannot tell a fate that fixes it from one that leaves it free. But two
      // fates of one network never share a state, so reading every node does. A phenotype only
      // follows the other nodes.
      if (!hidden_variants) return ~(sensors | phenotypes(network));
  }
  return std::nullopt;
}

void Problem::put_in_fixed_values(Witness& witness) const {
  // Every fate has the fixed values already, and so has a witness that was decoded from bits.
  if (witness.background || witness.levels) return;
  for (const auto& [node, value] : fixed) {
    set_member(witness.on, node, value != 0);
    if (witness.kind == Witness::Kind::cycle) set_member(witness.off, node, value == 0);
    if (witness.stem) set_member(witness.stem->on, node, value != 0);
  }
}

}  // namespace pbnobs::detail
