#include "verify/question/terms.hpp"

#include <algorithm>
#include <stdexcept>

#include <pbnobs/error.hpp>

#include "model/model.hpp"

namespace pbnobs::detail::audit {

Terms::Terms(const Network& source, const Question& question)
    : network(substituted(source, fixed_of(question))), inputs(source.node_count()) {
  // A new member of `Question` fails to compile here, until the verifier has been taught it.
  const auto& [goal, input_view, guarantee, switching, measured, wanted, values, variants,
               variant_view, spare_sensors, levels] = question;
  if (!variants.empty()) throw std::logic_error("variants must be taken one by one, by `Cohort`");
  spare = std::min(spare_sensors, source.node_count());
  phenotypes = NodeSet(source.node_count() - source.model().phenotypes.size());
  phenotypes.resize(source.node_count(), true);
  fixed = all_fixed(values, levels);
  given = fixed_nodes(source.model(), fixed);
  targets = sized(wanted, source.model(), "the set of targets") | phenotypes;
  if (targets.none()) targets.flip();
  switch (goal) {
    case Goal::observability:
      break;
    case Goal::reconstructibility:
      moment = Moment::current;
      break;
    case Goal::markers:
      moment = Moment::snapshot;
      steady = any_update_order = true;
      break;
    case Goal::fates:
      moment = Moment::snapshot;
      fates = any_update_order = true;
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
  if (!one_reading() && (phenotypes.any() || spare > 0 || variant_view == VariantView::hidden))
    throw Error("phenotypes, spare sensors and hidden variants go with goal markers or fates only");
  if (!any_update_order) require_synchronous(source.model());
  given |= inputs | sized(measured, source.model(), "the set of measured nodes");
  if (given.intersects(phenotypes)) throw Error("a phenotype can be neither fixed nor measured");
}

}  // namespace pbnobs::detail::audit
