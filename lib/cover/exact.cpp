#include <algorithm>
#include <cassert>
#include <map>
#include <numeric>

#include "cover/branch.hpp"
#include "cover/cover.hpp"
#include "support/parallel.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

/// A connected piece of a problem, with its own numbering and the costs in lowest terms.
struct Piece {
  std::vector<std::uint32_t> elements;
  CoverProblem problem;
};

/// Takes the one-element sets and splits the rest, on lists: only the pieces become bitsets.
std::vector<Piece> split(const CoverProblem& problem, Cover& forced) {
  const std::size_t size = problem.costs.size();
  forced.resize(size);
  for (const auto& set : problem.sets) {
    if (set.size() == 1) forced.set(set[0]);
  }
  Partition linked(size);
  std::vector<const std::vector<std::uint32_t>*> open;
  for (const auto& set : problem.sets) {
    if (hits(forced, set)) continue;
    open.push_back(&set);
    for (const auto element : set) linked.unite(element, set[0]);
  }
  std::map<std::uint32_t, Piece> by_root;
  for (const auto* set : open) {
    Piece& piece = by_root[linked.find(set->front())];
    piece.problem.sets.push_back(*set);
    piece.elements.insert(piece.elements.end(), set->begin(), set->end());
  }
  std::vector<Piece> pieces;
  std::vector<std::uint32_t> local(size);
  for (auto& [root, piece] : by_root) {
    sort_unique(piece.elements);
    Cost unit = 0;
    for (const auto element : piece.elements) unit = std::gcd(unit, problem.costs[element]);
    for (const auto element : piece.elements) {
      local[element] = static_cast<std::uint32_t>(piece.problem.costs.size());
      piece.problem.costs.push_back(problem.costs[element] / unit);
    }
    for (auto& set : piece.problem.sets) {
      for (auto& element : set) element = local[element];
    }
    pieces.push_back(std::move(piece));
  }
  return pieces;
}

/// One optimal cover of each piece; with `most` above 0, the first `most` instead.
std::vector<std::vector<Cover>> solve(const std::vector<Piece>& pieces, const Cover& hint,
                                      std::size_t most, const Budget& budget) {
  std::vector<std::vector<Cover>> covers(pieces.size());
  const auto solve_piece = [&](std::size_t p) {
    const Piece& piece = pieces[p];
    Cover best(piece.elements.size());
    for (std::size_t i = 0; i < best.size(); ++i) {
      best[i] = piece.elements[i] < hint.size() && hint[piece.elements[i]];
    }
    best = greedy_cover(piece.problem, best);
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
  const auto pieces = split(problem, cover);
  const auto covers = solve(pieces, hint, 0, budget);
  for (std::size_t p = 0; p < pieces.size(); ++p) {
    for (const auto i : members(covers[p][0])) cover.set(pieces[p].elements[i]);
  }
  assert(std::all_of(problem.sets.begin(), problem.sets.end(),
                     [&](const auto& set) { return hits(cover, set); }));
  assert(cost_of(problem, cover) >= cover_lower_bound(problem));
  return cover;
}

std::vector<Cover> optimal_covers(const CoverProblem& problem, std::size_t most,
                                  const Budget& budget) {
  if (most == 0) return {};
  Cover forced;
  const auto pieces = split(problem, forced);
  const auto covers = solve(pieces, {}, most, budget);

  // The unions are formed over the elements of the pieces alone, which are usually few.
  std::vector<std::uint32_t> open;
  for (const Piece& piece : pieces) {
    open.insert(open.end(), piece.elements.begin(), piece.elements.end());
  }
  std::sort(open.begin(), open.end());
  std::vector<Cover> unions{Cover(open.size())};
  for (std::size_t p = 0; p < pieces.size(); ++p) {
    budget.check();
    std::vector<Cover> widened;
    for (const Cover& cover : covers[p]) {
      Cover& wide = widened.emplace_back(open.size());
      for (const auto i : members(cover)) {
        const auto place = std::lower_bound(open.begin(), open.end(), pieces[p].elements[i]);
        wide.set(static_cast<std::size_t>(place - open.begin()));
      }
    }
    unions = first_unions(unions, widened, most);
  }
  for (Cover& cover : unions) {
    budget.check();
    Cover whole = forced;
    for (const auto i : members(cover)) whole.set(open[i]);
    cover = std::move(whole);
  }
  return unions;
}

}  // namespace pbnobs::detail
