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

/// Elements that lie in just the same sets are twins. A cover holds no more of them than a set
/// demands, and may swap each for a twin that is cheaper, or as cheap and earlier. So the first
/// `most` optimal covers use only the best few, and this drops the rest, but for those in `keep`.
/// Ten thousand copies of one node would otherwise make as many columns.
void drop_twins(CoverPart& part, std::size_t most, const Cover& keep) {
  CoverProblem& problem = part.problem;
  const auto sets_of = sets_by_element(problem);
  const std::size_t demand = problem.demands.empty() ? 1 : std::ranges::max(problem.demands);
  std::vector<std::uint32_t> order(part.elements.size());
  std::iota(order.begin(), order.end(), 0U);
  const auto twins = [&](std::uint32_t a, std::uint32_t b) {
    return std::ranges::equal(sets_of[a], sets_of[b]);
  };
  std::sort(order.begin(), order.end(), [&](std::uint32_t a, std::uint32_t b) {
    return twins(a, b) ? std::pair(problem.costs[a], a) < std::pair(problem.costs[b], b)
                       : std::ranges::lexicographical_compare(sets_of[a], sets_of[b]);
  });
  Cover dropped(order.size());
  for (std::size_t i = 1, better = 0; i < order.size(); ++i) {
    better = twins(order[i - 1], order[i]) ? better + 1 : 0;
    dropped[order[i]] = better >= demand && better - demand >= most - 1;
  }
  if ((dropped -= within(part, keep)).none()) return;
  for (auto& set : problem.sets) std::erase_if(set, [&](std::uint32_t e) { return dropped[e]; });
  CoverPart rest = part_with(problem, {.costs = {}, .sets = std::move(problem.sets)});
  rest.problem.demands = std::move(problem.demands);
  for (auto& element : rest.elements) element = part.elements[element];
  part = std::move(rest);
}

/// The first `most` ways to take one cover of each piece, whose lists are in order. The first way
/// takes the first of each, and the next ones depart from that at as late an element as they can.
/// So of thousands of pieces, only the last few to offer a choice need a look.
std::vector<Cover> first_combinations(const std::vector<CoverPart>& pieces,
                                      const std::vector<std::vector<Cover>>& covers,
                                      std::size_t size, std::size_t most, const Budget& budget) {
  std::vector<Cover> unions{Cover(size)};
  std::vector<std::pair<std::size_t, std::size_t>> departures;
  for (std::size_t p = 0; p < pieces.size(); ++p) {
    if (covers[p].size() > 1) {
      departures.emplace_back(pieces[p].elements[(covers[p][0] ^ covers[p][1]).find_first()], p);
    } else {
      pieces[p].add_to(unions[0], covers[p].at(0));
    }
  }
  std::sort(departures.begin(), departures.end());
  for (; !departures.empty(); departures.pop_back()) {
    const auto [element, p] = departures.back();
    if (unions.size() == most && (unions.front() ^ unions.back()).find_first() > element) break;
    budget.require(static_cast<double>(covers[p].size() * size) / 8, "the list of optimal sets");
    std::vector<Cover> widened;
    for (const Cover& cover : covers[p]) pieces[p].add_to(widened.emplace_back(size), cover);
    unions = first_unions(unions, widened, most, budget);
  }
  Cover rest(size);
  for (const auto& [element, p] : departures) pieces[p].add_to(rest, covers[p][0]);
  for (Cover& cover : unions) cover |= rest;
  return unions;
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
  CoverPart open = open_part(problem, cover);
  drop_twins(open, 1, hint);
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
  CoverPart open = open_part(problem, forced);
  // If the optimum and the forced elements are as last time, the new sets have only removed optimal
  // covers. So the list goes on from the cover that was first then.
  const bool goes_on = !first_.empty() && problem.demands.empty() && forced == forced_ &&
                       cost_of(problem, first_) == cost_of(problem, optimal);
  drop_twins(open, most, goes_on ? optimal | first_ : optimal);
  const auto pieces = split(open.problem);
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
  auto unions = first_combinations(pieces, covers, open.elements.size(), most, budget);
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
