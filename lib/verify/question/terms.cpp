#include "verify/question/terms.hpp"

#include <pbnobs/error.hpp>

#include "model/model.hpp"

namespace pbnobs::detail::audit {

Terms::Terms(const Network& source, const Question& question)
    : network(substituted(source, question.fixed)),
      fixed(question.fixed),
      targets(sized(question.targets, source.model(), "the set of targets")),
      inputs(source.node_count()),
      given(fixed_nodes(source.model(), fixed)) {
  if (!question.variants.empty() || question.spare > 0)
    throw Error("the verifier does not take variants or spare sensors yet");
  if (targets.none()) targets.flip();
  switch (question.goal) {
    case Goal::observability:
      break;
    case Goal::reconstructibility:
      moment = Moment::current;
      break;
    case Goal::fates:
      throw Error("the verifier does not take fates yet");
    case Goal::markers:
      moment = Moment::at_rest;
  }
  switch (question.inputs) {
    case Inputs::held:
      break;
    case Inputs::known:
      inputs = source.inputs() - given;
  }
  switch (question.switching) {
    case SwitchingView::known:
      break;
    case SwitchingView::hidden:
      hidden = true;
  }
  switch (question.guarantee) {
    case Guarantee::finite_time:
      break;
    case Guarantee::asymptotic:
      almost_surely = true;
      [[fallthrough]];
    case Guarantee::possible:
      finite = false;
  }
  if (!finite && (!initial() || !targets.all() || hidden || inputs.any())) {
    throw Error(
        "this guarantee together with another goal, targets, hidden switching or known inputs is "
        "not supported");
  }
  if (!at_rest()) require_synchronous(source.model());
  given |= inputs | sized(question.measured, source.model(), "the set of measured nodes");
}

}  // namespace pbnobs::detail::audit
