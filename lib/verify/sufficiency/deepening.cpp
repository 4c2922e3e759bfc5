#include "verify/sufficiency/deepening.hpp"

#include <algorithm>

#include "support/sets.hpp"

namespace pbnobs::detail::audit {
namespace {

/// Adding this many gates takes about as long as a conflict.
constexpr double gates_per_conflict = 64;
/// Most horizons are short, so we look for an endless run only from this depth on.
constexpr std::size_t doubtful_depth = 32;
constexpr int conflicts_per_doubt = 10'000;

}  // namespace

Deepening::Deepening(const Wiring& wiring, const Claim& claim)
    : wiring_(wiring), claim_(claim), unrolling_(wiring), solver_(unrolling_.graph, wiring.budget) {
  Frame frame = unrolling_.any_pair(claim.read);
  initially_wrong_ = wrong(frame);
  if (wiring.steady) {
    const auto first = [&](std::uint32_t node) { return frame.values[node]; };
    const auto second = [&](std::uint32_t node) {
      return unrolling_.graph.parity(first(node), frame.differences[node]);
    };
    solver_.add({solver_.literal(unrolling_.steady(first))});
    solver_.add({solver_.literal(unrolling_.steady(second))});
  }
  add_readings(std::move(frame));
  if (claim.horizon.value_or(0) > 0 && !wiring.one_reading())
    wanted_depth_ = std::min<std::size_t>(*claim.horizon - 1, first_depth);
}

void Deepening::add_readings(Frame frame) {
  for (std::size_t node = 0; node < frame.values.size(); ++node) {
    if (!claim_.read[node]) continue;
    solver_.add({solver_.literal(!frame.differences[node])});
    frame.differences[node] = Expr::constant(false);
  }
  const auto values = Unrolling::nodes(frame.values);
  const auto differences = Unrolling::nodes(frame.differences);
  for (const Expr output : wiring_.model.outputs) {
    solver_.add({solver_.literal(!unrolling_.difference(output, values, differences))});
  }
  if (claim_.horizon) frames_.clear();
  frames_.push_back(std::move(frame));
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
    while (depth_ < wanted_depth_) {
      const auto size = static_cast<double>(unrolling_.graph.size() + depth_);
      if (conflicts != Solver::no_limit && size > gates_per_conflict * conflicts)
        return Finding::undecided;
      add_readings(unrolling_.next(frames_.back(), depth_++));
    }
    const Solver::Result result = solve(Expr::constant(true), conflicts);
    if (result == Solver::Result::unknown) return Finding::undecided;
    if (result == Solver::Result::unsatisfiable) return compare(claim_, depth_);
    if (claim_.horizon == depth_ || wiring_.one_reading()) return Finding::insufficient;
    if (claim_.horizon) {
      wanted_depth_ = std::max(depth_ + 1, std::min(2 * depth_, *claim_.horizon - 1));
      continue;
    }
    if (depth_ >= doubtful_depth &&
        solve(endless(), conflicts_per_doubt) == Solver::Result::satisfiable)
      return Finding::insufficient;
    wanted_depth_ = depth_ + 1 + depth_ / 2;
  }
}

}  // namespace pbnobs::detail::audit
