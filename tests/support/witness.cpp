#include <set>

#include "model/model.hpp"
#include "support/oracle.hpp"
#include "support/sets.hpp"

namespace testing {
namespace {

using namespace pbnobs;

/// Two concrete runs, which may differ only on a witness's nodes.
class Runs {
 public:
  Runs(const Network& network, const Witness& witness, const Question& question)
      : network_(&network),
        question_(&question),
        inputs_(question.inputs == Inputs::known ? network.inputs() : set_of({})),
        nodes_(set_of(witness.nodes)),
        x_{set_of(witness.stem ? witness.stem->on : witness.on)},
        y_{x_.values ^ set_of(witness.stem ? witness.stem->differing : witness.differing)} {}

  [[nodiscard]] bool look_alike() const {
    return x_ == with_fixed(x_) && y_ == with_fixed(y_) &&
           (x_.values ^ y_.values).is_subset_of(nodes_ - inputs_) &&
           network_->outputs(x_) == network_->outputs(y_);
  }
  [[nodiscard]] bool wrong() const {
    const NodeSet& targets = question_->targets;
    return targets.any() ? targets.intersects(x_.values ^ y_.values) : x_ != y_;
  }
  [[nodiscard]] std::pair<NodeSet, NodeSet> states() const { return {x_.values, y_.values}; }

  void take(const Switching& first, const Switching& second) {
    x_ = with_fixed(network_->next(x_, first));
    y_ = with_fixed(network_->next(y_, second));
  }

  /// False unless the runs look alike after each step.
  bool take(const std::vector<Witness::Step>& steps) {
    for (const Witness::Step& step : steps) {
      if (step.other_switching && question_->switching == SwitchingView::known) return false;
      take(step.switching, step.other_switching.value_or(step.switching));
      for (State* state : {&x_, &y_})
        *state = with_fixed({(state->values - inputs_) | set_of(step.inputs_on)});
      if (!look_alike()) return false;
    }
    return true;
  }

 private:
  [[nodiscard]] NodeSet set_of(const std::vector<NodeId>& nodes) const {
    return detail::set_of(network_->node_count(), nodes);
  }
  [[nodiscard]] State with_fixed(State state) const {
    for (const auto& [node, value] : question_->fixed) state.values[index(node)] = value;
    return state;
  }

  const Network* network_;
  const Question* question_;
  NodeSet inputs_, nodes_;
  State x_, y_;
};

/// The number of pairs that any switching leads to, or 0 unless they all look alike.
std::size_t look_alike_closure(const Network& network, const Runs& start) {
  const auto switchings = detail::all_switchings(network.model());
  std::set seen{start.states()};
  for (std::vector open{start}; !open.empty();) {
    const Runs runs = open.back();
    open.pop_back();
    if (!runs.look_alike()) return 0;
    for (const auto& value : switchings) {
      Runs next = runs;
      next.take(value.switching, value.switching);
      if (seen.insert(next.states()).second) open.push_back(next);
    }
  }
  return seen.size();
}

bool cycle_holds(Runs runs, const Witness& witness, bool forwards) {
  if (witness.steps.empty() || (forwards ? witness.stem.has_value() : !witness.tail.empty()))
    return false;
  if (witness.stem && !runs.take(witness.stem->steps)) return false;
  for (std::size_t lap = 0; lap < 8 * witness.laps; ++lap) {
    if (Runs parted = runs;
        forwards && lap % witness.laps == 0 && !(parted.take(witness.tail) && parted.wrong()))
      return false;
    if (!runs.take(witness.steps)) return false;
  }
  return true;
}

}  // namespace

bool witness_holds(const Network& network, const Witness& witness, const Question& question) {
  Runs runs(network, witness, question);
  const bool forwards = question.goal == Goal::reconstructibility;
  if (!runs.look_alike() || (!forwards && !runs.wrong())) return false;
  if ((witness.kind == Witness::Kind::steady) != (question.goal == Goal::markers)) return false;
  switch (witness.kind) {
    case Witness::Kind::fates:
      return false;
    case Witness::Kind::steady:
      return look_alike_closure(network, runs) == 1;
    case Witness::Kind::closed:
      return question.guarantee != Guarantee::finite_time && look_alike_closure(network, runs) > 0;
    case Witness::Kind::merge:
      return !forwards && runs.take(witness.steps) && runs.states().first == runs.states().second;
    case Witness::Kind::cycle:
      break;
  }
  return cycle_holds(runs, witness, forwards);
}

}  // namespace testing
