// Decides whether a pair is closed, which means that no switching tells it apart. Widening the pair
// to a pattern that no step leaves proves that it is, and a random walk often shows that it is not.
// Failing both, every pair that it can reach is visited.

#include "engines/sat/searches/experiments.hpp"

#include <algorithm>
#include <map>

#include "engines/sat/simulate/simulator.hpp"
#include "engines/sat/unroll/effort.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

using namespace cases;

/// The random walks and the visited successors, for each step that a path may have at this effort.
/// Either then takes about as long as solving that path.
constexpr std::size_t walks_per_step = 4, successors_per_step = 512;
constexpr std::size_t longest_walk = 64;

Witness closed_pair(const Simulator& simulator, const Pattern& start, const Pattern& seen) {
  return {.kind = Witness::Kind::closed,
          .nodes = simulator.may_differ(seen),
          .on = simulator.surely(start, first_true),
          .differing = simulator.surely(start, unequal)};
}

/// Widens `start` by all that any step can do. It is closed if the differences stay in the region.
std::optional<Witness> closed_pattern(const Dynamics& dynamics, const Region& region,
                                      Simulator& simulator, const Pattern& start) {
  Pattern pattern = start;
  for (bool widened = true; std::exchange(widened, false);) {
    if (!simulator.outputs_agree(pattern)) return {};
    for (std::size_t i = 0;
         i < simulator.signals().size() && !dynamics.is_output(simulator.signals()[i]); ++i) {
      const Signal node = simulator.signals()[i];
      Cases value = pattern[i];
      for (std::size_t mode = 0; mode < dynamics.modes(node); ++mode) {
        for (std::uint32_t b = 0; b < dynamics.branches(node, mode).size(); ++b)
          value |= simulator.fire(i, mode, b, pattern);
      }
      if (!within(value, equal) && !holds(region, node)) return {};
      widened |= std::exchange(pattern[i], coarse(value)) != coarse(value);
    }
  }
  return closed_pair(simulator, start, pattern);
}

/// Visits every pair that one can reach, breadth first, with a simulator that is exact.
class Reachable {
 public:
  Reachable(const Dynamics& dynamics, Simulator& simulator, const Pattern& start)
      : dynamics_(dynamics), simulator_(simulator), seen_(start) {
    reach(start, 0, {});
  }

  TestResult run(std::size_t most_successors) {
    for (std::size_t v = 0; v < visits_.size(); ++v) {
      for (std::size_t mode = 0; mode < dynamics_.modes(); ++mode) {
        const auto choices = distinct_branches(visits_[v].pair, mode);
        std::vector<std::size_t> digits(choices.size());
        for (bool more = true; more;) {
          if (most_successors-- == 0) return {};
          TraceStep step{{mode, mode}};
          for (std::size_t i = 0; i < choices.size(); ++i)
            step.branch[0][choices[i].first] = choices[i].second[digits[i]];
          Pattern next = visits_[v].pair;
          if (simulator_.advance(next, step) != Simulator::Health::fine)
            return {.experiment = way_through(v, step)};
          reach(next, v, step);
          std::size_t carry = 0;
          while (carry < digits.size() && ++digits[carry] == choices[carry].second.size())
            digits[carry++] = 0;
          more = carry < digits.size();
        }
      }
    }
    return {closed_pair(simulator_, visits_[0].pair, seen_)};
  }

 private:
  struct Visit {
    Pattern pair;
    std::size_t parent;
    TraceStep step;
  };

  /// The nodes that can go more than one way, with a branch for each way.
  std::vector<std::pair<Signal, std::vector<std::uint32_t>>> distinct_branches(const Pattern& pair,
                                                                               std::size_t mode) {
    std::vector<std::pair<Signal, std::vector<std::uint32_t>>> choices;
    for (std::size_t i = 0; i < simulator_.signals().size(); ++i) {
      std::vector<std::uint32_t> ways;
      Cases met = 0;
      for (std::uint32_t b = 0; b < dynamics_.branches(simulator_.signals()[i], mode).size(); ++b) {
        const Cases value = simulator_.fire(i, mode, b, pair);
        if (!within(value, met)) ways.push_back(b);
        met |= value;
      }
      if (ways.size() > 1) choices.emplace_back(simulator_.signals()[i], std::move(ways));
    }
    return choices;
  }

  /// Looking alike is transitive, so a pair within one class needs no visit (Hopcroft and Karp).
  void reach(const Pattern& pair, std::size_t parent, const TraceStep& step) {
    const auto number = [&](Cases is_true) {
      const auto [entry, added] = numbers_.try_emplace(simulator_.surely(pair, is_true));
      return added ? entry->second = classes_.add() : entry->second;
    };
    if (!classes_.unite(number(first_true), number(second_true))) return;
    for (std::size_t i = 0; i < pair.size(); ++i) seen_[i] |= pair[i];
    visits_.push_back({pair, parent, step});
  }

  [[nodiscard]] Experiment way_through(std::size_t visit, const TraceStep& last) const {
    Experiment steps{last};
    for (; visit != 0; visit = visits_[visit].parent) steps.push_back(visits_[visit].step);
    std::ranges::reverse(steps);
    return steps;
  }

  const Dynamics& dynamics_;
  Simulator& simulator_;
  Pattern seen_;
  std::vector<Visit> visits_;
  std::map<std::vector<NodeId>, std::uint32_t> numbers_;
  Partition classes_{0};
};

}  // namespace

TestResult test_pair(const Dynamics& dynamics, const Region& region, const Trace& pair,
                     Effort effort, Random& random, const Budget& budget) {
  TestResult result;
  const std::size_t work = depth_limit(effort);
  for_each_simulator(dynamics, region, budget, [&](Simulator& simulator) {
    const Pattern start = simulator.start(pair);
    result.closed = closed_pattern(dynamics, region, simulator, start);
    if (result.closed) return false;
    const bool exact =
        dynamics.upstream(simulator.signals(), 1).size() == simulator.signals().size();
    // Short experiments make the smallest formulas, so the walks start short.
    for (std::size_t walk = 0; walk < walks_per_step * work; ++walk) {
      Pattern pattern = start;
      Experiment steps;
      auto health = Simulator::Health::fine;
      while (health == Simulator::Health::fine && steps.size() <= std::min(walk, longest_walk)) {
        health = simulator.advance(
            pattern, steps.emplace_back(random_step(dynamics, simulator.signals(), random)));
      }
      if (health == Simulator::Health::broken) result.experiment = std::move(steps);
      // A pair that has settled widens to a sharper pattern. Its differences may be others.
      if (exact && health == Simulator::Health::fine && walk + 1 == walks_per_step * work) {
        result.closed = closed_pattern(dynamics, region, simulator, pattern);
      }
      if (result.experiment || result.closed) return false;
    }
    if (exact) result = Reachable(dynamics, simulator, start).run(successors_per_step * work);
    return !exact;
  });
  return result;
}

}  // namespace pbnobs::detail
