// Cycles that differ on thousands of nodes, such as all those below an input or all those of a
// ring. A run takes as many steps to fall into one, and so the other searches pay the square of its
// size. Here one node of a loop is flipped, and the nodes are updated one after the other, in the
// order of the wiring, which spreads the difference in a single pass. That is no run of the
// network, only a guess. It is then widened until it fits itself after a real step, which makes it
// a cycle: in a ring that never rests, every value becomes unknown, but every node still differs.

#include "engines/sat/simulate/settling.hpp"

#include <algorithm>
#include <deque>
#include <optional>

#include "engines/sat/simulate/simulator.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

/// With more loops there are mostly small cycles, and those tell the cover more.
constexpr std::size_t few_loops = 8;
/// Each loop is tried on so many backgrounds: all false, all true, and the rest at random.
constexpr std::size_t backgrounds = 6;
/// It pays only where the region is a good part of what must be simulated.
constexpr std::size_t settled_cone_per_node = 8;

class Settling {
 public:
  Settling(const Dynamics& dynamics, const Region& region, const Region& cone, const Budget& budget)
      : dynamics_(dynamics),
        region_(region),
        cone_(cone),
        budget_(budget),
        simulator_(dynamics, cone, region, budget),
        operands_(regulators_within(dynamics, cone)),
        order_(settling_order(operands_)) {}

  /// The places of the region's nodes that are read before their turn. Each loop has one.
  [[nodiscard]] std::vector<std::uint32_t> loop_ends() const {
    std::vector<std::uint32_t> ends;
    std::vector<bool> done(cone_.size());
    for (const auto place : order_) {
      for (const auto operand : operands_[place]) {
        if (!done[operand] && holds(region_, cone_[operand]) && holds(region_, cone_[place]))
          ends.push_back(operand);
      }
      done[place] = true;
    }
    sort_unique(ends);
    return ends;
  }

  std::optional<Witness> flip(std::size_t place, std::size_t background, bool on_target) {
    Random random(background);
    step_ = random_step(dynamics_, cone_, random);
    Pattern pattern(cone_.size() + 1, cases::equal);
    for (std::size_t i = 0; i < cone_.size() && !dynamics_.is_output(cone_[i]); ++i) {
      const bool on = background < 2 ? background == 1 : random.bit();
      pattern[i] = on ? cases::both_true : cases::both_false;
    }
    update_in_order(pattern);
    pattern[place] = cases::unequal &
                     (pattern[place] == cases::both_true ? cases::first_true : cases::first_false);
    // The first pass takes the difference round its loop, and the second to all that is below.
    update_in_order(pattern);
    update_in_order(pattern);
    if (!widen(pattern) || !simulator_.outputs_agree(pattern)) return {};
    Witness cycle = simulator_.cycle_at(pattern);
    cycle.nodes = simulator_.may_differ(pattern);
    cycle.steps = {witness_step(dynamics_, step_)};
    const auto counts = [&](NodeId node) {
      return !on_target || dynamics_.problem.targets[index(node)];
    };
    if (std::ranges::none_of(cycle.differing, counts)) return {};
    return cycle;
  }

 private:
  void update_in_order(Pattern& pattern) {
    for (const auto place : order_) {
      budget_.check();
      if (!dynamics_.is_output(cone_[place]))
        pattern[place] = simulator_.evaluate(place, pattern, step_);
    }
  }

  /// Adds to each node the values that its rule may give, until there are no more. False if a node
  /// outside the region may then differ.
  bool widen(Pattern& pattern) {
    std::deque<std::size_t> queue(order_.begin(), order_.end());
    std::vector<bool> queued(cone_.size(), true);
    for (; !queue.empty(); queue.pop_front()) {
      budget_.check();
      const std::size_t place = queue.front();
      queued[place] = false;
      if (dynamics_.is_output(cone_[place])) continue;
      const Cases wider =
          cases::coarse(pattern[place] | simulator_.evaluate(place, pattern, step_));
      if (!cases::within(wider, cases::equal) && !holds(region_, cone_[place])) return false;
      if (std::exchange(pattern[place], wider) == wider) continue;
      for (const Signal reader : dynamics_.readers(cone_[place])) {
        const std::size_t at = place_in(cone_, reader);
        if (at < cone_.size() && !queued[at]) queued[queue.emplace_back(at)] = true;
      }
    }
    return true;
  }

  const Dynamics& dynamics_;
  const Region& region_;
  const Region& cone_;
  const Budget& budget_;
  Simulator simulator_;
  Lists<std::uint32_t> operands_;
  std::vector<std::uint32_t> order_;
  TraceStep step_;
};

}  // namespace

Lists<std::uint32_t> regulators_within(const Dynamics& dynamics, const Region& signals) {
  Lists<std::uint32_t> places;
  for (const Signal signal : signals) {
    for (const Signal regulator : dynamics.regulators(signal)) {
      if (const std::size_t place = place_in(signals, regulator); place < signals.size())
        places.items.push_back(static_cast<std::uint32_t>(place));
    }
    places.end_list();
  }
  return places;
}

std::vector<std::uint32_t> settling_order(const Lists<std::uint32_t>& operands) {
  std::vector<std::uint32_t> order;
  std::vector<std::size_t> visited(operands.size());  // 1 + the operands that were followed
  std::vector<std::uint32_t> stack;
  const auto visit = [&](std::uint32_t place) {
    if (visited[place] == 0) visited[stack.emplace_back(place)] = 1;
  };
  for (std::uint32_t root = 0; root < operands.size(); ++root) {
    for (visit(root); !stack.empty();) {
      const std::uint32_t place = stack.back();
      if (visited[place] <= operands[place].size()) {
        visit(operands[place][visited[place]++ - 1]);
      } else {
        order.push_back(place);
        stack.pop_back();
      }
    }
  }
  return order;
}

std::vector<Witness> settled_cycles(const Dynamics& dynamics, Sought sought, const Region& region,
                                    const Budget& budget) {
  auto timer = dynamics.statistics.time("sat/settling");
  const Region cone = dynamics.cone(region, settled_cone_per_node * region.size());
  if (cone.empty()) return {};
  Settling settling(dynamics, region, cone, budget);
  const auto ends = settling.loop_ends();
  if (ends.size() > few_loops) return {};
  std::vector<Witness> cycles;
  for (const auto place : ends) {
    std::optional<Witness> smallest;
    for (std::size_t background = 0; background < backgrounds; ++background) {
      auto cycle = settling.flip(place, background, sought != Sought::cycle);
      if (cycle && (!smallest || cycle->nodes.size() < smallest->nodes.size()))
        smallest = std::move(cycle);
    }
    if (smallest) cycles.push_back(std::move(*smallest));
  }
  timer.found(cycles.size());
  return cycles;
}

}  // namespace pbnobs::detail
