#include "support/oracle.hpp"

#include <algorithm>
#include <limits>
#include <set>
#include <span>

#include "model/model.hpp"
#include "support/sets.hpp"

namespace testing {
namespace {

using namespace pbnobs;

std::uint32_t mask_of(const NodeSet& set) { return static_cast<std::uint32_t>(set.to_ulong()); }

/// The two copies side by side. Pair (x, y) has the number x * states + y.
class Pairs {
 public:
  Pairs(const Specimen& specimen, const NodeSet& sensors, const Question& question)
      : specimen_(specimen),
        states_(1U << specimen.nodes),
        inputs_(question.inputs == Inputs::known ? specimen.inputs : 0),
        read_(mask_of(sensors) | mask_of(question.measured) | inputs_),
        hidden_(question.switching == SwitchingView::hidden) {}

  [[nodiscard]] std::uint32_t count() const { return states_ * states_; }
  [[nodiscard]] bool distinct(std::uint32_t z) const { return z / states_ != z % states_; }
  [[nodiscard]] bool same_readings(std::uint32_t z) const {
    const auto x = z / states_;
    const auto y = z % states_;
    return ((x ^ y) & read_) == 0 && specimen_.output[x] == specimen_.output[y];
  }

  template <class Test>
  bool any_successor(std::uint32_t z, const Test& test) const {
    for (const auto& f : specimen_.next) {
      for (const auto& g : hidden_ ? std::span(specimen_.next) : std::span(&f, 1)) {
        for (std::uint32_t u = inputs_;; u = (u - 1) & inputs_) {
          const auto x = (f[z / states_] & ~inputs_) | u;
          const auto y = (g[z % states_] & ~inputs_) | u;
          if (test(x * states_ + y)) return true;
          if (u == 0) break;
        }
      }
    }
    return false;
  }

 private:
  const Specimen& specimen_;
  std::uint32_t states_, inputs_, read_;
  bool hidden_;
};

/// `lasting[z]` at step T: from z, the readings y(0..T) can agree (for `possible`: must agree),
/// and for reconstructibility the states at T are distinct too.
Answer follow(const Pairs& pairs, const Question& question, std::vector<bool>& lasting) {
  lasting.assign(pairs.count(), false);
  for (std::uint32_t z = 0; z < pairs.count(); ++z) {
    lasting[z] =
        pairs.same_readings(z) && (question.goal == Goal::observability || pairs.distinct(z));
  }
  for (std::size_t step = 0;; ++step) {
    bool confused = false;
    for (std::uint32_t z = 0; z < pairs.count(); ++z) confused |= lasting[z] && pairs.distinct(z);
    if (!confused) return {true, step};
    auto longer = lasting;
    for (std::uint32_t z = 0; z < pairs.count(); ++z) {
      if (!lasting[z]) continue;
      longer[z] = question.guarantee == Guarantee::finite_time
                      ? pairs.any_successor(z, [&](std::uint32_t w) { return lasting[w]; })
                      : !pairs.any_successor(z, [&](std::uint32_t w) { return !lasting[w]; });
    }
    if (longer == lasting) return {};
    lasting = longer;
  }
}

}  // namespace

Answer oracle_check(const Specimen& specimen, const NodeSet& sensors, const Question& question) {
  const Pairs pairs(specimen, sensors, question);
  std::vector<bool> trapped;
  const Answer answer = follow(pairs, question, trapped);
  if (question.guarantee != Guarantee::asymptotic) return answer;
  if (!answer.sufficient) return {};
  // A finite Markov chain is absorbed with probability 1 unless it can reach a trap. What
  // `follow` left are the equal pairs, and they are traps.
  trapped.assign(pairs.count(), false);
  for (std::uint32_t z = 0; z < pairs.count(); ++z) trapped[z] = !pairs.distinct(z);
  for (std::uint32_t z = 0; z < pairs.count(); ++z) {
    if (pairs.distinct(z) && pairs.same_readings(z) &&
        pairs.any_successor(z, [&](std::uint32_t w) { return trapped[w]; })) {
      return {};
    }
  }
  return {true};
}

std::vector<NodeSet> oracle_minimum(const Specimen& specimen, const Question& question,
                                    const NodeSet& forbidden, const std::vector<Cost>& costs) {
  std::vector<NodeSet> best;
  Cost least = std::numeric_limits<Cost>::max();
  for (std::uint32_t mask = 0; mask >> specimen.nodes == 0; ++mask) {
    const NodeSet sensors(specimen.nodes, mask);
    Cost cost = 0;
    for (const auto node : detail::members(sensors)) cost += costs.empty() ? 1 : costs[node];
    if (cost > least || (mask & mask_of(forbidden)) != 0) continue;
    if (!oracle_check(specimen, sensors, question).sufficient) continue;
    if (cost < least) best.clear();
    least = cost;
    best.push_back(sensors);
  }
  std::sort(best.begin(), best.end(), [](const NodeSet& a, const NodeSet& b) {
    return detail::members(a) < detail::members(b);
  });
  return best;
}

bool witness_holds(const Network& network, const Witness& witness, const Question& question) {
  const std::size_t n = network.node_count();
  const NodeSet nodes = detail::set_of(n, witness.nodes);
  const NodeSet inputs = question.inputs == Inputs::known ? network.inputs() : NodeSet(n);
  State x{detail::set_of(n, witness.on)};
  State y{x.values ^ detail::set_of(n, witness.differing)};
  const auto look_alike = [&] {
    return (x.values ^ y.values).is_subset_of(nodes - inputs) &&
           network.outputs(x) == network.outputs(y);
  };
  if (x == y || !look_alike()) return false;
  if (witness.kind == Witness::Kind::closed) {
    const auto switchings = detail::all_switchings(network.model());
    std::set<std::pair<NodeSet, NodeSet>> seen{{x.values, y.values}};
    for (std::vector open{std::pair(x, y)}; !open.empty();) {
      std::tie(x, y) = open.back();
      open.pop_back();
      if (!look_alike()) return false;
      for (const auto& [switching, probability] : switchings) {
        const std::pair next(network.next(x, switching), network.next(y, switching));
        if (seen.emplace(next.first.values, next.second.values).second) open.push_back(next);
      }
    }
    return question.guarantee != Guarantee::finite_time;
  }

  const bool merge = witness.kind == Witness::Kind::merge;
  if (witness.steps.empty() || (merge && question.goal != Goal::observability)) return false;
  for (int lap = 0; lap < (merge ? 1 : 8); ++lap) {
    for (const Witness::Step& step : witness.steps) {
      if (step.other_switching && question.switching == SwitchingView::known) return false;
      const NodeSet set = detail::set_of(n, step.inputs_on);
      x.values = (network.next(x, step.switching).values - inputs) | set;
      y.values =
          (network.next(y, step.other_switching.value_or(step.switching)).values - inputs) | set;
      if (!look_alike() || (x == y) != merge) return false;
    }
  }
  return true;
}

}  // namespace testing
