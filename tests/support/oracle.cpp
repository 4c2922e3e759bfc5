#include "support/oracle.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <span>

#include "model/model.hpp"
#include "support/sets.hpp"

namespace testing {
namespace {

using namespace pbnobs;

/// The two copies side by side. Pair (x, y) has the number x * states + y.
class Pairs {
 public:
  Pairs(const Specimen& specimen, const NodeSet& sensors, const Question& question)
      : specimen_(specimen),
        shape_(specimen.shape),
        states_(specimen.states()),
        targets_(question.targets.any() ? mask_of(question.targets) : ~0U),
        hidden_(question.switching == SwitchingView::hidden) {
    const FixedLevels fixed = detail::fixed_of(question);
    std::uint32_t inputs = question.inputs == Inputs::known ? specimen.inputs : 0;
    read_ = mask_of(sensors) | mask_of(question.measured) | inputs;
    FixedLevels at_zero;
    for (const auto node : detail::members<NodeId>(NodeSet(specimen.nodes, inputs)))
      at_zero[node] = 0;
    for (const auto& [node, level] : fixed) {
      read_ |= 1U << index(node);
      inputs &= ~(1U << index(node));
    }
    for (std::uint32_t x = 0; x < states_; ++x) {
      occurs_.push_back(shape_.with(x, fixed) == x);
      before_inputs_.push_back(shape_.with(shape_.with(x, at_zero), fixed));
      if ((shape_.differing(x, 0) & ~inputs) == 0) settings_.push_back(x);
    }
  }

  [[nodiscard]] std::uint32_t count() const { return states_ * states_; }
  [[nodiscard]] bool distinct(std::uint32_t z) const { return z / states_ != z % states_; }
  [[nodiscard]] bool wrong(std::uint32_t z) const {
    return (shape_.differing(z / states_, z % states_) & targets_) != 0;
  }
  /// False too if the pair cannot occur, since it goes against a fixed value.
  [[nodiscard]] bool same_readings(std::uint32_t z) const {
    const auto x = z / states_;
    const auto y = z % states_;
    return occurs_[x] && specimen_.output[x] == specimen_.output[y] &&
           (shape_.differing(x, y) & read_) == 0;
  }

  template <class Test>
  bool any_successor(std::uint32_t z, const Test& test) const {
    for (const auto& f : specimen_.next) {
      for (const auto& g : hidden_ ? std::span(specimen_.next) : std::span(&f, 1)) {
        for (const std::uint32_t u : settings_) {
          const auto x = before_inputs_[f[z / states_]] + u;
          const auto y = before_inputs_[g[z % states_]] + u;
          if (test(x * states_ + y)) return true;
        }
      }
    }
    return false;
  }

  [[nodiscard]] std::vector<bool> look_alike() const {
    std::vector<bool> set(count());
    for (std::uint32_t z = 0; z < count(); ++z) set[z] = same_readings(z);
    return set;
  }

 private:
  const Specimen& specimen_;
  const Shape& shape_;
  std::uint32_t states_, targets_, read_ = 0;
  bool hidden_;
  /// By state: whether it has the fixed levels, and the state with those and the known inputs at 0.
  std::vector<bool> occurs_;
  std::vector<std::uint32_t> before_inputs_;
  /// The states in which all but the known inputs are at 0.
  std::vector<std::uint32_t> settings_;
};

/// `lasting[z]` at step T: two runs whose readings y(0..T) agree can start in z. For `possible`,
/// all runs from z agree. For reconstructibility, two such runs can end in z.
Answer follow(const Pairs& pairs, const Question& question) {
  std::vector<bool> lasting = pairs.look_alike();
  const bool forwards = question.goal == Goal::reconstructibility;
  for (std::size_t step = 0;; ++step) {
    bool confused = false;
    for (std::uint32_t z = 0; z < pairs.count(); ++z) confused |= lasting[z] && pairs.wrong(z);
    if (!confused) return {true, step};
    std::vector<bool> longer(pairs.count());
    for (std::uint32_t z = 0; z < pairs.count(); ++z) {
      if (!lasting[z]) continue;
      if (forwards) {
        pairs.any_successor(z, [&](std::uint32_t w) {
          longer[w] = pairs.same_readings(w);
          return false;
        });
      } else {
        longer[z] = question.guarantee == Guarantee::finite_time
                        ? pairs.any_successor(z, [&](std::uint32_t w) { return lasting[w]; })
                        : !pairs.any_successor(z, [&](std::uint32_t w) { return !lasting[w]; });
      }
    }
    if (longer == lasting) return {};
    lasting = longer;
  }
}

/// With any `spare` sensors gone, one must be left on which the two cells differ.
Answer tell_apart(const std::vector<std::uint32_t>& confused, const NodeSet& sensors,
                  std::size_t spare) {
  for (const std::uint32_t failed : Subspace{0, mask_of(sensors)}.states()) {
    if (static_cast<std::size_t>(std::popcount(failed)) > spare) continue;
    const std::uint32_t working = mask_of(sensors) & ~failed;
    if (std::ranges::any_of(confused, [&](std::uint32_t nodes) { return (nodes & working) == 0; }))
      return {};
  }
  return {true, 0};
}

Answer check_each_variant(const Specimen& specimen, const NodeSet& sensors,
                          const Question& question) {
  Answer all{true};
  for (std::size_t v = 0; v < question.variants.size(); ++v) {
    const Answer answer = oracle_check(specimen.variant(v), sensors, question_in(question, v));
    if (!answer.sufficient) return {};
    all.horizon = std::max(all.horizon, answer.horizon);
  }
  return all;
}

}  // namespace

Question question_in(Question question, std::size_t variant) {
  if (!question.variants.empty()) {
    question.fixed.merge(question.variants.at(variant).condition);
    question.fixed_levels.merge(question.variants.at(variant).condition_levels);
  }
  question.variants.clear();
  return question;
}

Answer oracle_check(const Specimen& specimen, const NodeSet& sensors, const Question& question) {
  if (takes_one_reading(question))
    return tell_apart(confusions(specimen, question), sensors, question.spare);
  if (!question.variants.empty()) return check_each_variant(specimen, sensors, question);
  const Pairs pairs(specimen, sensors, question);
  const Answer answer = follow(pairs, question);
  if (question.guarantee != Guarantee::asymptotic) return answer;
  if (!answer.sufficient) return {};
  // A finite Markov chain is absorbed with probability 1 unless it can reach a trap. After
  // `follow`, the only traps left are the equal pairs.
  for (std::uint32_t z = 0; z < pairs.count(); ++z) {
    if (pairs.distinct(z) && pairs.same_readings(z) &&
        pairs.any_successor(z, [&](std::uint32_t w) { return !pairs.distinct(w); })) {
      return {};
    }
  }
  return {true};
}

std::vector<NodeSet> oracle_minimum(const Specimen& specimen, const Question& question,
                                    const NodeSet& forbidden, const std::vector<Cost>& costs) {
  std::vector<NodeSet> best;
  const bool at_once = takes_one_reading(question);
  const auto confused = at_once ? confusions(specimen, question) : std::vector<std::uint32_t>();
  Cost least = std::numeric_limits<Cost>::max();
  for (std::uint32_t mask = 0; mask >> specimen.nodes == 0; ++mask) {
    const NodeSet sensors(specimen.nodes, mask);
    Cost cost = 0;
    for (const auto node : detail::members(sensors)) cost += costs.empty() ? 1 : costs[node];
    if (cost > least || (mask & mask_of(forbidden)) != 0) continue;
    if (!(at_once ? tell_apart(confused, sensors, question.spare)
                  : oracle_check(specimen, sensors, question))
             .sufficient)
      continue;
    if (cost < least) best.clear();
    least = cost;
    best.push_back(sensors);
  }
  std::sort(best.begin(), best.end(), [](const NodeSet& a, const NodeSet& b) {
    return detail::members(a) < detail::members(b);
  });
  return best;
}

}  // namespace testing
