#include <algorithm>
#include <array>
#include <set>

#include "model/levels.hpp"
#include "support/oracle.hpp"
#include "support/sets.hpp"

namespace testing {
namespace {

using namespace pbnobs;
using StatePair = std::array<Levels, 2>;

StatePair start_of(const Witness& witness, std::size_t nodes) {
  StatePair pair{Levels(nodes), Levels(nodes)};
  for (const std::size_t copy : {0U, 1U}) {
    for (const NodeId node : witness.stem ? witness.stem->on : witness.on)
      pair[copy][index(node)] = 1;
    if (!witness.levels) continue;
    for (const auto& [node, level] : witness.levels->states[copy]) pair[copy][index(node)] = level;
  }
  for (const NodeId node : witness.stem ? witness.stem->differing : witness.differing)
    pair[1][index(node)] ^= 1U;
  return pair;
}

/// Two concrete runs, which may differ only on a witness's nodes.
class Runs {
 public:
  Runs(const Network& network, const Witness& witness, const Question& question)
      : pair(start_of(witness, network.node_count())),
        network_(&network),
        witness_(&witness),
        question_(&question),
        fixed_(detail::fixed_of(question)),
        inputs_(question.inputs == Inputs::known ? network.inputs() : set_of({})),
        nodes_(set_of(witness.nodes)) {}

  [[nodiscard]] bool look_alike() const {
    return pair[0] == with_fixed(pair[0]) && pair[1] == with_fixed(pair[1]) &&
           differing().is_subset_of(nodes_ - inputs_) &&
           network_->outputs(state(0)) == network_->outputs(state(1));
  }
  [[nodiscard]] bool wrong() const {
    const NodeSet& targets = question_->targets;
    return targets.any() ? targets.intersects(differing()) : pair[0] != pair[1];
  }

  void take(const Switching& first, const Switching& second) {
    for (const std::size_t copy : {0U, 1U}) {
      const State next = network_->next(state(copy), copy == 0 ? first : second);
      pair[copy] = with_fixed(detail::levels_of(network_->model(), next));
    }
  }

  /// Takes the witness's stem, steps or tail. False unless the runs look alike after each step.
  bool take(const std::vector<Witness::Step>& steps) {
    const bool stem = witness_->stem && &steps == &witness_->stem->steps;
    std::size_t place = (witness_->stem && !stem ? witness_->stem->steps.size() : 0) +
                        (&steps == &witness_->tail ? witness_->steps.size() : 0);
    for (const Witness::Step& step : steps) {
      if (step.other_switching && question_->switching == SwitchingView::known) return false;
      take(step.switching, step.other_switching.value_or(step.switching));
      set_inputs(step, place++);
      if (!look_alike()) return false;
    }
    return true;
  }

  /// The pairs of levels that the witness's pattern allows a node.
  [[nodiscard]] std::vector<Witness::Levels::Pair> allowed(NodeId node) const {
    const auto& pattern = witness_->levels->pattern;
    if (pattern.contains(node)) return pattern.at(node);
    if (fixed_.contains(node)) return {{fixed_.at(node), fixed_.at(node)}};
    std::vector<Witness::Levels::Pair> equal;
    for (Level level = 0; level <= network_->top_level(node); ++level)
      equal.push_back({level, level});
    return equal;
  }
  [[nodiscard]] bool fits() const {
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      if (std::ranges::count(allowed(detail::node_id(i)), std::array{pair[0][i], pair[1][i]}) == 0)
        return false;
    }
    return true;
  }

  StatePair pair;

 private:
  [[nodiscard]] NodeSet set_of(const std::vector<NodeId>& nodes) const {
    return detail::set_of(network_->node_count(), nodes);
  }
  [[nodiscard]] State state(std::size_t copy) const {
    return detail::state_of(network_->model(), pair[copy]);
  }
  [[nodiscard]] NodeSet differing() const {
    NodeSet nodes(nodes_.size());
    for (std::size_t i = 0; i < nodes.size(); ++i) nodes[i] = pair[0][i] != pair[1][i];
    return nodes;
  }
  [[nodiscard]] Levels with_fixed(Levels state) const {
    for (const auto& [node, level] : fixed_) state[index(node)] = level;
    return state;
  }
  void set_inputs(const Witness::Step& step, std::size_t place) {
    FixedLevels inputs;
    if (witness_->levels && place < witness_->levels->inputs.size())
      inputs = witness_->levels->inputs[place];
    for (const NodeId node : step.inputs_on) inputs[node] = 1;
    for (const NodeId node : detail::members<NodeId>(inputs_)) inputs.emplace(node, 0);
    for (Levels& state : pair) {
      for (const auto& [node, level] : inputs) state[index(node)] = level;
      state = with_fixed(state);
    }
  }

  const Network* network_;
  const Witness* witness_;
  const Question* question_;
  FixedLevels fixed_;
  NodeSet inputs_, nodes_;
};

/// The number of pairs that any switching leads to, or 0 unless they all look alike.
std::size_t look_alike_closure(const Network& network, const Runs& start) {
  const auto switchings = detail::all_switchings(network.model());
  std::set seen{start.pair};
  for (std::vector open{start}; !open.empty();) {
    const Runs runs = open.back();
    open.pop_back();
    if (!runs.look_alike()) return 0;
    for (const auto& value : switchings) {
      Runs next = runs;
      next.take(value.switching, value.switching);
      if (seen.insert(next.pair).second) open.push_back(next);
    }
  }
  return seen.size();
}

/// The pairs that fit a pattern of levels, or just `runs` if there are too many to try.
std::vector<Runs> all_that_fit(const Runs& runs) {
  constexpr std::size_t most_pairs = 1000;
  std::vector all{runs};
  for (std::size_t node = 0; node < runs.pair[0].size(); ++node) {
    std::vector<Runs> more;
    for (const auto& [one, other] : runs.allowed(detail::node_id(node))) {
      for (const Runs& each : all) {
        StatePair& pair = more.emplace_back(each).pair;
        pair[0][node] = one;
        pair[1][node] = other;
      }
    }
    if (more.size() > most_pairs) return {runs};
    all = std::move(more);
  }
  return all;
}

bool pattern_holds(const Runs& start, const Witness& witness, bool forwards) {
  if (!start.fits()) return false;
  for (Runs runs : all_that_fit(start)) {
    if (!runs.look_alike()) return false;
    if (Runs parted = runs; forwards && !(parted.take(witness.tail) && parted.wrong()))
      return false;
    for (std::size_t lap = 0; lap < witness.laps; ++lap) {
      if (!runs.take(witness.steps)) return false;
    }
    if (!runs.fits()) return false;
  }
  return true;
}

bool cycle_holds(Runs runs, const Witness& witness, bool forwards) {
  if (witness.steps.empty() || (forwards ? witness.stem.has_value() : !witness.tail.empty()))
    return false;
  if (witness.stem && !runs.take(witness.stem->steps)) return false;
  if (witness.levels) return pattern_holds(runs, witness, forwards);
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
  if (network.has_levels() != (witness.levels != nullptr)) return false;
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
      return !forwards && runs.take(witness.steps) && runs.pair[0] == runs.pair[1];
    case Witness::Kind::cycle:
      break;
  }
  return cycle_holds(runs, witness, forwards);
}

}  // namespace testing
