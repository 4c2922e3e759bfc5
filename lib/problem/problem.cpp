// The one place where the search's side decodes a question. No switch here has a default, so the
// compiler points to each when an enumerator is added.
#include "problem/problem.hpp"

#include <pbnobs/error.hpp>

namespace pbnobs::detail {

Problem::Problem(const Network& source, const Question& question)
    : network(source), inputs(source.node_count()) {
  switch (question.goal) {
    case Goal::observability:
      merges = true;
      break;
    case Goal::reconstructibility:
      traits[Trait::harmless_merges] = "goal reconstructibility";
  }
  switch (question.inputs) {
    case Inputs::held:
      break;
    case Inputs::known:
      inputs = network.inputs();
      traits[Trait::free_inputs] = "known inputs";
  }
  switch (question.switching) {
    case SwitchingView::known:
      break;
    case SwitchingView::hidden:
      independent = true;
      traits[Trait::independent_copies] = "hidden switching";
  }
  const auto refuse = [&](Trait first, Trait second) {
    if (!traits.contains(first) || !traits.contains(second)) return;
    throw Error(traits[first] + " together with " + traits[second] + " is not supported");
  };
  refuse(Trait::harmless_merges, Trait::independent_copies);
  switch (question.guarantee) {
    case Guarantee::finite_time:
      cycles = true;
      break;
    case Guarantee::asymptotic:
      closed_pairs = true;
      has_horizon = false;
      traits[Trait::closed_pairs] = "the guarantee asymptotic";
      break;
    case Guarantee::possible:
      closed_pairs = true;
      merges = false;
      traits[Trait::closed_pairs] = "the guarantee possible";
  }
  refuse(Trait::closed_pairs, Trait::harmless_merges);
  refuse(Trait::closed_pairs, Trait::independent_copies);
  if (inputs.any()) refuse(Trait::closed_pairs, Trait::free_inputs);
  given = inputs | sized(question.measured, network.model(), "the set of measured nodes");
}

}  // namespace pbnobs::detail
