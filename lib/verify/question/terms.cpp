#include "verify/question/terms.hpp"

#include <pbnobs/error.hpp>

#include "model/model.hpp"

namespace pbnobs::detail::audit {

Terms::Terms(const Network& source, const Question& question)
    : network(substituted(source, question.fixed)), inputs(source.node_count()) {
  // A new member of `Question` fails to compile here, until the verifier has been taught it.
  const auto& [goal, input_view, guarantee, switching, measured, wanted, values, variants, view,
               spare] = question;
  if (!variants.empty() || spare > 0)
    throw Error("the verifier does not take variants or spare sensors yet");
  fixed = values;
  given = fixed_nodes(source.model(), fixed);
  targets = sized(wanted, source.model(), "the set of targets");
  if (targets.none()) targets.flip();
  switch (goal) {
    case Goal::observability:
      break;
    case Goal::reconstructibility:
      moment = Moment::current;
      break;
    case Goal::fates:
      throw Error("the verifier does not take fates yet");
    case Goal::markers:
      moment = Moment::snapshot;
      steady = any_update_order = true;
  }
  switch (input_view) {
    case Inputs::held:
      break;
    case Inputs::known:
      inputs = source.inputs() - given;
  }
  switch (switching) {
    case SwitchingView::known:
      break;
    case SwitchingView::hidden:
      hidden = true;
  }
  switch (guarantee) {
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
  if (!any_update_order) require_synchronous(source.model());
  given |= inputs | sized(measured, source.model(), "the set of measured nodes");
}

}  // namespace pbnobs::detail::audit
