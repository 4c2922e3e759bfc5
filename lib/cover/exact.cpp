#include <algorithm>
#include <cassert>
#include <map>
#include <numeric>
#include <utility>

#include "cover/branch.hpp"
#include "cover/cover.hpp"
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
  std::map<std::uint32_t, std::vector<std::vector<std::uint32_t>>> by_root;
  for (const auto& set : problem.sets) by_root[linked.find(set[0])].push_back(set);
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

/// One optimal cover of each piece; with `most` above 0, the first `most` instead.
std::vector<std::vector<Cover>> solve(const std::vector<CoverPart>& pieces, const Cover& hint,
                                      std::size_t most, const Budget& budget) {
  std::vector<std::vector<Cover>> covers(pieces.size());
  const auto solve_piece = [&](std::size_t p) {
    const CoverPart& piece = pieces[p];
    Cover best = greedy_cover(piece.problem, within(piece, hint));
    const CoverMatrix matrix(piece.problem, budget);
    CoverSearch search(matrix);
    if (const auto better = search.cheapest(matrix.whole(), cost_of(piece.problem, best) - 1)) {
      best = set_of(best.size(), better->columns);
    }
    covers[p] = most == 0 ? std::vector{best} : search.all_optimal(matrix.whole(), best, most);
  };
  parallel_for(pieces.size(), solve_piece);
  return covers;
}

}  // namespace

Cover optimal_cover(const CoverProblem& problem, const Cover& hint, const Budget& budget) {
  Cover cover;
  const CoverPart open = open_part(problem, cover);
  const auto pieces = split(open.problem);
  const auto covers = solve(pieces, within(open, hint), 0, budget);
  Cover rest(open.elements.size());
  for (std::size_t p = 0; p < pieces.size(); ++p) pieces[p].add_to(rest, covers[p][0]);
  open.add_to(cover, rest);
  assert(std::all_of(problem.sets.begin(), problem.sets.end(),
                     [&](const auto& set) { return hits(cover, set); }));
  assert(cost_of(problem, cover) >= cover_lower_bound(problem));
  return cover;
}

std::vector<Cover> optimal_covers(const CoverProblem& problem, std::size_t most,
                                  const Budget& budget) {
  if (most == 0) return {};
  Cover forced;
  const CoverPart open = open_part(problem, forced);
  const auto pieces = split(open.problem);
  const auto covers = solve(pieces, {}, most, budget);
  std::vector<Cover> unions{Cover(open.elements.size())};
  for (std::size_t p = 0; p < pieces.size(); ++p) {
    budget.check();
    std::vector<Cover> widened;
    for (const Cover& cover : covers[p])
      pieces[p].add_to(widened.emplace_back(open.elements.size()), cover);
    unions = first_unions(unions, widened, most);
  }
  for (Cover& cover : unions) {
    budget.check();
    const Cover rest = std::exchange(cover, forced);
    open.add_to(cover, rest);
  }
  return unions;
}

}  // namespace pbnobs::detail
