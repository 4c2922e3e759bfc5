// Solves a cover problem piece by piece. Sets that share no element, even through other sets, are
// covered apart and in parallel. Each piece gets a greedy cover, then a local search, and then
// branch and bound.

#include <algorithm>
#include <cassert>
#include <map>
#include <numeric>
#include <optional>
#include <utility>

#include "cover/branch.hpp"
#include "cover/cover.hpp"
#include "cover/multicover.hpp"
#include "support/parallel.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

/// The connected pieces of a problem, with their costs in lowest terms. This works on lists: only
/// the pieces become bitsets.
std::vector<CoverPart> split(const CoverProblem& problem) {
  Partition linked(problem.costs.size());
  for (const auto& set : problem.sets) {
    for (const auto element : set) linked.unite(element, set[0]);
  }
  std::map<std::uint32_t, CoverProblem> by_root;
  for (std::size_t s = 0; s < problem.sets.size(); ++s)
    by_root[linked.find(problem.sets[s][0])].add(problem.sets[s], problem.demand(s));
  std::vector<CoverPart> pieces;
  for (auto& [root, sets] : by_root) {
    auto& costs = pieces.emplace_back(part_with(problem, std::move(sets))).problem.costs;
    Cost unit = 0;
    for (const Cost cost : costs) unit = std::gcd(unit, cost);
    for (Cost& cost : costs) cost /= unit;
  }
  return pieces;
}

/// The members of `cover` among the elements of `part`, in its numbering.
Cover within(const CoverPart& part, const Cover& cover) {
  Cover own(part.elements.size());
  for (std::size_t i = 0; i < own.size(); ++i)
    own[i] = part.elements[i] < cover.size() && cover[part.elements[i]];
  return own;
}

/// Branch and bound is done with fewer sets than this before a local search has started.
constexpr std::size_t few_sets = 32;

/// Without an `aim`, the cover is optimal. With one, a large piece gets only a local search, which
/// stops at that cost.
Cover solve_piece(const CoverProblem& piece, const Cover& hint, std::optional<Cost> aim,
                  const Budget& budget) {
  Cover best = greedy_cover(piece, hint);
  if (!piece.demands.empty()) {
    // A hint only grows into a cover, so one from nothing is often cheaper.
    if (Cover fresh = greedy_cover(piece, {}); cost_of(piece, fresh) < cost_of(piece, best))
      best = std::move(fresh);
    return aim ? best : cheapest_multicover(piece, best, budget);
  }
  if (piece.sets.size() >= few_sets) {
    best = improved_cover(piece, best, std::max(aim.value_or(0), cover_lower_bound(piece)), budget);
    if (aim) return best;
  }
  const CoverMatrix matrix(piece, budget);
  const auto better = cheapest_cover(matrix, cost_of(piece, best) - 1);
  return better ? set_of(best.size(), better->columns) : best;
}

Cover solve_pieces(const CoverProblem& problem, const Cover& hint, bool prove,
                   const Budget& budget) {
  Cover cover;
  const CoverPart open = open_part(problem, cover);
  const auto pieces = split(open.problem);
  const Cover open_hint = within(open, hint);
  std::vector<Cover> covers(pieces.size());
  parallel_for(pieces.size(), [&](std::size_t p) {
    const CoverProblem& piece = pieces[p].problem;
    budget.check();
    const Cover near = within(pieces[p], open_hint);
    covers[p] = solve_piece(piece, near, prove ? std::nullopt : std::optional(cost_of(piece, near)),
                            budget);
  });
  Cover rest(open.elements.size());
  for (std::size_t p = 0; p < pieces.size(); ++p) pieces[p].add_to(rest, covers[p]);
  open.add_to(cover, rest);
  assert(problem.is_met(cover));
  assert(cost_of(problem, cover) >= cover_lower_bound(problem));
  return cover;
}

}  // namespace

Cover good_cover(const CoverProblem& problem, const Cover& hint, const Budget& budget) {
  return solve_pieces(problem, hint, false, budget);
}

Cover optimal_cover(const CoverProblem& problem, const Cover& hint, const Budget& budget) {
  return solve_pieces(problem, hint, true, budget);
}

std::vector<Cover> CoverLister::list(const CoverProblem& problem, const Cover& optimal,
                                     std::size_t most, const Budget& budget) {
  if (most == 0) return {};
  Cover forced;
  const CoverPart open = open_part(problem, forced);
  const auto pieces = split(open.problem);
  // If the optimum and the forced elements are as last time, the new sets have only removed optimal
  // covers. So the list goes on from the cover that was first then.
  const bool goes_on = !first_.empty() && problem.demands.empty() && forced == forced_ &&
                       cost_of(problem, first_) == cost_of(problem, optimal);
  const Cover open_optimal = within(open, optimal);
  const Cover known = goes_on ? within(open, first_) : open_optimal;
  std::vector<std::vector<Cover>> covers(pieces.size());
  parallel_for(pieces.size(), [&](std::size_t p) {
    if (!pieces[p].problem.demands.empty()) {
      covers[p] =
          first_multicovers(pieces[p].problem, within(pieces[p], open_optimal), most, budget);
      return;
    }
    const CoverMatrix matrix(pieces[p].problem, budget);
    const Cover own = within(pieces[p], known);
    covers[p] =
        goes_on ? optimal_covers_from(matrix, own, most) : first_optimal_covers(matrix, own, most);
  });
  std::vector<Cover> unions{Cover(open.elements.size())};
  for (std::size_t p = 0; p < pieces.size(); ++p) {
    budget.require(static_cast<double>(covers[p].size() * open.elements.size()) / 8,
                   "the list of optimal sets");
    std::vector<Cover> widened;
    for (const Cover& cover : covers[p])
      pieces[p].add_to(widened.emplace_back(open.elements.size()), cover);
    unions = first_unions(unions, widened, most, budget);
  }
  for (Cover& cover : unions) {
    budget.check();
    const Cover rest = std::exchange(cover, forced);
    open.add_to(cover, rest);
  }
  first_ = unions.front();
  forced_ = std::move(forced);
  return unions;
}

}  // namespace pbnobs::detail
