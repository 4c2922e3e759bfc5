#include "cover/branch.hpp"

#include <algorithm>
#include <cassert>
#include <queue>
#include <utility>

#include "cover/relaxation.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {

CoverSearch::CoverSearch(const CoverMatrix& matrix)
    : matrix_(matrix), prices_(matrix.problem().sets.size()) {}

std::optional<Choice> CoverSearch::cheapest(Submatrix part, Cost limit) {
  Choice choice;
  if (!matrix_.reduce(part, choice, CoverMatrix::Keep::one_optimum)) return {};
  auto pieces = matrix_.components(part);
  // What the later pieces must cost is not available to the earlier ones.
  std::vector<Cost> bounds(pieces.size());
  Cost reserved = 0;
  for (std::size_t i = 1; i < pieces.size(); ++i) {
    reserved += bounds[i] = Relaxation(matrix_, pieces[i], prices_).bound();
  }
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    reserved -= bounds[i];
    const auto found = cheapest_connected(std::move(pieces[i]), limit - choice.cost - reserved);
    if (!found) return {};
    choice.add(*found);
  }
  if (choice.cost > limit) return {};
  return choice;
}

std::optional<Choice> CoverSearch::cheapest_connected(Submatrix part, Cost limit) {
  if (limit <= 0) return {};
  std::optional<Choice> best;
  const auto offer = [&](std::optional<Choice> found, const Choice& taken) {
    if (!found || found->cost + taken.cost > limit) return;
    found->add(taken);
    limit = found->cost - 1;
    best = std::move(found);
  };

  Relaxation relaxation(matrix_, part, prices_);
  if (relaxation.bound() > limit) return {};
  offer(relaxation.round(), {});
  // The first relaxation starts from no prices at all; the others inherit good ones.
  constexpr int first_steps = 400, later_steps = 48;
  relaxation.tighten(limit, std::exchange(priced_, true) ? later_steps : first_steps);
  offer(relaxation.round(), {});
  if (relaxation.bound() > limit) return best;

  Choice taken;
  bool narrowed = false;
  for (std::size_t i = 0; i < relaxation.columns().size(); ++i) {
    if (relaxation.bound_with(i) > limit) {
      part.columns.reset(relaxation.columns()[i]);
      narrowed = true;
    } else if (relaxation.bound_without(i) > limit) {
      matrix_.take(relaxation.columns()[i], part, taken);
      narrowed = true;
    }
  }
  if (!narrowed) {
    const std::uint32_t column = relaxation.branching_column();
    Submatrix rest = part;
    Choice with;
    matrix_.take(column, rest, with);
    offer(cheapest(std::move(rest), limit - with.cost), with);
    if (relaxation.bound() > limit) return best;
    part.columns.reset(column);
  }
  offer(cheapest(std::move(part), limit - taken.cost), taken);
  return best;
}

std::vector<Cover> CoverSearch::all_optimal(Submatrix part, const Cover& known, std::size_t most) {
  Choice forced;
  if (!matrix_.reduce(part, forced, CoverMatrix::Keep::every_optimum)) return {};
  std::vector<Cover> covers{set_of(known.size(), forced.columns)};
  for (const Submatrix& piece : matrix_.components(part)) {
    covers = first_unions(covers, all_optimal_connected(piece, known & piece.columns, most), most);
  }
  return covers;
}

std::vector<Cover> CoverSearch::all_optimal_connected(const Submatrix& part, const Cover& known,
                                                      std::size_t most) {
  const Cost optimum = cost_of(matrix_.problem(), known);
  const auto column = static_cast<std::uint32_t>(part.columns.find_first());
  std::vector<Cover> covers;
  for (const bool with : {true, false}) {
    if (covers.size() == most) break;
    Submatrix rest = part;
    Choice taken;
    if (with) matrix_.take(column, rest, taken);
    rest.columns.reset(column);
    Cover example = known & rest.columns;
    if (known[column] != with) {
      const auto found = cheapest(rest, optimum - taken.cost);
      if (!found) continue;
      example = set_of(known.size(), found->columns);
      assert(found->cost + taken.cost == optimum);  // `known` is optimal
    }
    for (Cover& cover : all_optimal(std::move(rest), example, most - covers.size())) {
      covers.push_back(std::move(cover.set(column, with)));
    }
  }
  return covers;
}

std::vector<Cover> first_unions(const std::vector<Cover>& a, const std::vector<Cover>& b,
                                std::size_t most) {
  struct Union {
    Cover cover;
    std::size_t i, j;
    bool operator<(const Union& other) const { return precedes(other.cover, cover); }
  };
  std::priority_queue<Union> queue;
  const auto push = [&](std::size_t i, std::size_t j) {
    if (i < a.size() && j < b.size()) queue.push({a[i] | b[j], i, j});
  };
  std::vector<Cover> unions;
  for (push(0, 0); !queue.empty() && unions.size() < most;) {
    const auto [cover, i, j] = queue.top();
    queue.pop();
    unions.push_back(cover);
    push(i, j + 1);
    if (j == 0) push(i + 1, 0);
  }
  assert(std::is_sorted(unions.begin(), unions.end(), precedes));
  return unions;
}

}  // namespace pbnobs::detail
