#include "verify/sufficiency/deepening.hpp"

#include <algorithm>

#include "support/sets.hpp"

namespace pbnobs::detail::audit {
namespace {

/// Adding this many gates takes about as long as a conflict.
constexpr double gates_per_conflict = 64;
/// Most horizons are short, so only a long wait raises the doubt that there is one.
constexpr std::size_t doubtful_depth = 32;
constexpr int conflicts_per_doubt = 10'000;

}  // namespace

Deepening::Deepening(const Wiring& wiring, const Claim& claim)
    : wiring_(wiring), claim_(claim), unrolling_(wiring), solver_(unrolling_.graph, wiring.budget) {
  Frame frame;
  for (std::size_t node = 0; node < wiring.model.size(); ++node) {
    frame.values.push_back(unrolling_.fresh());
    frame.differences.push_back(claim.read[node] ? Expr::constant(false) : unrolling_.fresh());
  }
  initially_wrong_ = wrong(frame);
  if (wiring.at_rest()) {
    const auto first = [&](std::uint32_t node) { return frame.values[node]; };
    const auto second = [&](std::uint32_t node) {
      return unrolling_.graph.parity(first(node), frame.differences[node]);
    };
    solver_.add({solver_.literal(unrolling_.steady(first))});
    solver_.add({solver_.literal(unrolling_.steady(second))});
  }
  add_readings(std::move(frame));
  if (claim.horizon.value_or(0) > 0 && !wiring.at_rest())
    probe_ = std::min<std::size_t>(*claim.horizon - 1, first_probe);
}

void Deepening::add_readings(Frame frame) {
  for (std::size_t node = 0; node < frame.values.size(); ++node) {
    if (!claim_.read[node]) continue;
    solver_.add({solver_.literal(!frame.differences[node])});
    frame.differences[node] = Expr::constant(false);
  }
  const Unrolling::Nodes values = [&](std::uint32_t node) { return frame.values[node]; };
  const Unrolling::Nodes differences = [&](std::uint32_t node) { return frame.differences[node]; };
  for (const Expr output : wiring_.model.outputs) {
    solver_.add({solver_.literal(!unrolling_.difference(output, values, differences))});
  }
  if (claim_.horizon) frames_.clear();
  frames_.push_back(std::move(frame));
}

void Deepening::add_step() {
  const Frame& last = frames_.back();
  const Unrolling::Nodes values = [&](std::uint32_t node) { return last.values[node]; };
  const Unrolling::Nodes differences = [&](std::uint32_t node) { return last.differences[node]; };
  Frame next = last;
  for (std::uint32_t node = 0; node < next.values.size(); ++node) {
    if (wiring_.inputs[node]) {
      next.values[node] = unrolling_.fresh();
    } else {
      next.values[node] = unrolling_.next(node, depth_, Unrolling::Copy::first, values);
      next.differences[node] = unrolling_.next_difference(node, depth_, values, differences);
    }
  }
  ++depth_;
  add_readings(std::move(next));
}

Expr Deepening::wrong(const Frame& frame) {
  std::vector<Expr> ways;
  for (const auto node : members(wiring_.targets)) ways.push_back(frame.differences[node]);
  return unrolling_.any_of(std::move(ways));
}

Solver::Result Deepening::solve(Expr also, int conflicts) {
  const Expr confused = wiring_.initial() ? initially_wrong_ : wrong(frames_.back());
  const std::vector<int> assumptions{solver_.literal(confused), solver_.literal(also)};
  return solver_.solve(assumptions, conflicts);
}

Expr Deepening::endless() {
  // A run from a wrong pair ends in its cycle, and a run to a wrong pair starts in it.
  const Frame& anchor = wiring_.initial() || wiring_.plain() ? frames_.back() : frames_.front();
  std::vector<Expr> ways{!unrolling_.any_of(anchor.differences)};
  for (const Frame& other : frames_) {
    if (&other == &anchor) continue;
    wiring_.budget.check();
    std::vector<Expr> changes;
    for (std::size_t node = 0; node < anchor.values.size(); ++node) {
      changes.push_back(unrolling_.graph.parity(other.values[node], anchor.values[node]));
      changes.push_back(unrolling_.graph.parity(other.differences[node], anchor.differences[node]));
    }
    ways.push_back(!unrolling_.any_of(std::move(changes)));
  }
  // Equal states need not have an endless past.
  if (&anchor == &frames_.front()) ways[0] = Expr::constant(false);
  return unrolling_.any_of(std::move(ways));
}

Finding Deepening::check(int conflicts) {
  while (true) {
    while (depth_ < probe_) {
      const auto size = static_cast<double>(unrolling_.graph.size() + depth_);
      if (conflicts != Solver::no_limit && size > gates_per_conflict * conflicts)
        return Finding::undecided;
      add_step();
    }
    const Solver::Result result = solve(Expr::constant(true), conflicts);
    if (result == Solver::Result::unknown) return Finding::undecided;
    if (result == Solver::Result::unsatisfiable) return compare(claim_, depth_);
    if (claim_.horizon == depth_ || wiring_.at_rest()) return Finding::insufficient;
    if (claim_.horizon) {
      probe_ = std::max(depth_ + 1, std::min(2 * depth_, *claim_.horizon - 1));
      continue;
    }
    if (depth_ >= doubtful_depth &&
        solve(endless(), conflicts_per_doubt) == Solver::Result::satisfiable)
      return Finding::insufficient;
    probe_ = depth_ + 1 + depth_ / 2;
  }
}

}  // namespace pbnobs::detail::audit
