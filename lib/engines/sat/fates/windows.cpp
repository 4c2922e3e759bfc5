// A solver pays a pass over its whole network for each pair, and a large connected network may need
// a pair for every other node. But most pairs differ in one small place, and one cell will do for
// the surroundings of them all. So the network is cut into windows, each with a solver of its own.
//
// The nodes around a window are held at that cell's values. A node inside is pinned to its value if
// a rule outside relies on it: with z = a & b outside, and a = b = 0, it is enough to pin a. The
// rules outside then hold as before, so a steady state of the window gives one of the network.
#include "engines/sat/fates/windows.hpp"

#include <algorithm>
#include <iterator>

#include "engines/sat/fates/wiring.hpp"
#include "support/parallel.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

enum class Ternary : std::uint8_t { off, on, free };

struct TernaryLogic {
  using enum Ternary;
  static Ternary negated_if(Ternary a, bool flip) { return flip ? parity(a, on) : a; }
  static Ternary conjunction(Ternary a, Ternary b) {
    return a == off || b == off ? off : std::max(a, b);
  }
  static Ternary parity(Ternary a, Ternary b) {
    return a == free || b == free ? free : a == b ? off : on;
  }
};

/// Adds regulators whose values in `cell` fix the rule's value, or all if its gates show none.
void add_reasons(const Branch& rule, const Fate& cell, std::vector<Signal>& reasons) {
  using enum Ternary;
  const Program& program = rule.function->program;
  std::vector<Ternary> values{off};
  for (const Signal node : rule.regulators)
    values.push_back(cell.free[node] ? free : cell.on[node] ? on : off);
  const bool fixed = program.run(values, TernaryLogic()) != free;
  const auto is_off = [&](Expr e) { return values[e.gate()] == (e.negated() ? on : off); };
  std::vector<bool> needed(values.size());
  needed[program.result.gate()] = true;
  for (std::size_t g = program.gates.size(); g-- > 0;) {
    if (!needed[1 + program.inputs + g]) continue;
    const auto [kind, left, right] = program.gates[g];
    const bool one_decides = kind == Gate::Kind::conjunction && (is_off(left) || is_off(right));
    if (!one_decides || is_off(left)) needed[left.gate()] = true;
    if (!one_decides || !is_off(left)) needed[right.gate()] = true;
  }
  for (std::size_t i = 0; i < rule.regulators.size(); ++i) {
    if (!fixed || needed[1 + i]) reasons.push_back(rule.regulators[i]);
  }
}

/// The nodes on which two cells may still be apart: not read, and with such a regulator.
Region open_nodes(const Fragment& fragment, const Lists<Signal>& readers, const NodeSet& read) {
  NodeSet closed = read;
  std::vector<std::size_t> open_regulators;
  for (Signal node = 0; node < fragment.nodes; ++node) {
    if (open_regulators.emplace_back(fragment.regulators[node].size()) == 0) closed.set(node);
  }
  for (Region next = members(closed); !next.empty();) {
    const Signal node = next.back();
    next.pop_back();
    for (const Signal reader : readers[node]) {
      if (reader < fragment.nodes && --open_regulators[reader] == 0 && !closed.test_set(reader))
        next.push_back(reader);
    }
  }
  return members(~closed);
}

/// Disjoint windows, each grown around open nodes. None takes in a rule that is wider than itself,
/// or grows through a node that more signals read than it has room for.
std::vector<Region> cut_windows(const Fragment& fragment, const NodeSet& read, std::size_t size,
                                std::uint64_t seed) {
  const Lists<Signal> readers = reversed(fragment.regulators);
  Region centres = open_nodes(fragment, readers, read);
  scramble(centres, seed);
  std::vector<Region> windows(1);
  NodeSet taken(fragment.signals());
  for (const Signal centre : centres) {
    if (windows.back().size() >= size) windows.emplace_back();
    Region& window = windows.back();
    const auto take = [&](Signal signal) {
      if (fragment.regulators[signal].size() <= size && !taken.test_set(signal))
        window.push_back(signal);
    };
    std::size_t next = window.size();
    for (take(centre); next < window.size() && window.size() < size; ++next) {
      const Signal signal = window[next];
      std::ranges::for_each(fragment.regulators[signal], take);
      if (readers[signal].size() <= size) std::ranges::for_each(readers[signal], take);
    }
  }
  for (Region& window : windows) std::ranges::sort(window);
  return windows;
}

}  // namespace

void search_windows(const Fragment& fragment, const Background& cell, std::size_t size,
                    std::uint64_t seed, NodeSet& read, std::vector<Witness>& found,
                    const Budget& budget) {
  auto timer = fragment.problem.statistics.time("sat/windows");
  Lists<Signal> reasons;
  for (Signal signal = 0; signal < fragment.signals(); ++signal) {
    budget.check();
    for (const Branch& rule : fragment.rules[signal]) add_reasons(rule, cell.cell, reasons.items);
    reasons.end_list();
  }
  const Lists<Signal> relying = reversed(reasons);
  const std::vector<Region> windows = cut_windows(fragment, read, size, seed);
  std::vector<std::vector<Witness>> pairs(windows.size());
  parallel_for(windows.size(), [&](std::size_t w) {
    budget.check();
    const Fragment window(fragment, windows[w], cell.cell);
    const Background background{window.within(cell.cell), cell.shared};
    NodeSet held(window.nodes);
    NodeSet pinned(window.nodes);
    const auto outside = [&](Signal signal) { return !holds(windows[w], signal); };
    for (Signal node = 0; node < window.nodes; ++node) {
      held[node] = outside(window.places[node]);
      pinned[node] = !held[node] && std::ranges::any_of(relying[window.places[node]], outside);
    }
    // A fate must be minimal too. Free nodes on both sides of the edge might be fixed together,
    // each sustained by the other, which neither side can see. So such a window is left out.
    const NodeSet& free = background.cell.free;
    if ((free.intersects(held) && free.intersects(pinned)) || window.targets.none()) return;
    PairSolver solver(window, budget);
    for (const Signal node : members(pinned)) solver.pin(node, background.cell);
    NodeSet own = window.within(read);
    static_cast<void>(solver.collect(own, 0, SIZE_MAX, background, pairs[w]));
  });
  for (std::vector<Witness>& some : pairs) {
    timer.found(some.size());
    for (Witness& pair : some) {
      for (const NodeId node : pair.nodes) {
        const std::size_t place = place_in(fragment.names, static_cast<Signal>(node));
        read[place] |= fragment.allowed[place];
      }
      found.push_back(std::move(pair));
    }
  }
}

}  // namespace pbnobs::detail
