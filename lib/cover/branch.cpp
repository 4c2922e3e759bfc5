// Branch and bound for minimum covers. At each node of the search it reduces the matrix, splits it
// into independent pieces, and bounds each by Lagrangian relaxation. It then takes one column, and
// afterwards leaves it out.

#include "cover/branch.hpp"

#include <algorithm>
#include <atomic>
#include <cassert>
#include <queue>
#include <utility>

#include "cover/relaxation.hpp"
#include "support/parallel.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {

namespace {

/// The first relaxation starts from no prices at all; the others inherit good ones.
constexpr int first_steps = 400, later_steps = 48;
/// A smaller part is solved sooner than another thread starts on it.
constexpr std::size_t rows_worth_a_task = 24;
/// A task takes much of the stack, and by this depth there are tasks enough.
constexpr unsigned deepest_task = 64;

/// A branch that is searched before its turn, on the guess that the one before it finds nothing.
/// If that does find a cover, the branch is searched again with the lower limit. So the result is
/// the one that a single thread gets, and in a proof, where nothing is found, no work is lost.
struct Guess {
  const Guess* outer = nullptr;
  std::atomic<bool> wrong = false;

  [[nodiscard]] bool any_wrong() const {
    const Guess* guess = this;
    while (guess != nullptr && !guess->wrong.load(std::memory_order_relaxed)) guess = guess->outer;
    return guess != nullptr;
  }
};

/// What the search of a submatrix inherits from the branches above it.
struct Terms {
  /// Dearer covers are of no use.
  Cost limit;
  /// No cover is cheaper than this, so the search may stop at one that costs it.
  Cost enough;
  const Prices& prices;
  /// Once one of these is wrong, the result is thrown away.
  const Guess& guess;
  unsigned depth = 0;

  [[nodiscard]] Terms after(Cost spent) const {
    return {limit - spent, enough - spent, prices, guess, depth};
  }
};

class CoverSearch {
 public:
  explicit CoverSearch(const CoverMatrix& matrix) : matrix_(matrix) {}

  [[nodiscard]] std::optional<Choice> cheapest(Submatrix part, Terms terms) const {
    Choice choice;
    if (terms.guess.any_wrong() || !matrix_.reduce(part, choice, CoverMatrix::Keep::one_optimum))
      return {};
    auto pieces = matrix_.components(part);
    // What the later pieces must cost is not available to the earlier ones.
    std::vector<Cost> bounds(pieces.size());
    Cost reserved = 0;
    for (std::size_t i = 1; i < pieces.size(); ++i)
      reserved += bounds[i] = Relaxation(matrix_, pieces[i], terms.prices).bound();
    for (std::size_t i = 0; i < pieces.size(); ++i) {
      reserved -= bounds[i];
      Terms own = terms.after(choice.cost + reserved);
      if (i + 1 < pieces.size()) own.enough = 0;
      const auto found = cheapest_connected(std::move(pieces[i]), own);
      if (!found) return {};
      choice.add(*found);
    }
    if (choice.cost > terms.limit) return {};
    return choice;
  }

  [[nodiscard]] std::vector<Cover> all_optimal(Submatrix part, const Cover& known,
                                               std::size_t most) const {
    Choice forced;
    if (!matrix_.reduce(part, forced, CoverMatrix::Keep::every_optimum)) return {};
    std::vector<Cover> covers{set_of(known.size(), forced.columns)};
    for (const Submatrix& piece : matrix_.components(part))
      covers = first_unions(covers, all_optimal_connected(piece, known & piece.columns, most), most,
                            matrix_.budget());
    return covers;
  }

 private:
  [[nodiscard]] std::optional<Choice> cheapest_connected(Submatrix part, const Terms& given) const {
    if (given.limit <= 0) return {};
    Relaxation relaxation(matrix_, part, given.prices);
    Prices prices;
    Terms terms{given.limit, given.enough, prices, given.guess, given.depth + 1};
    std::optional<Choice> best;
    const auto done = [&] { return std::max(relaxation.bound(), terms.enough) > terms.limit; };
    const auto offer = [&](std::optional<Choice> found, const Choice& taken) {
      if (!found || found->cost + taken.cost > terms.limit) return;
      found->add(taken);
      terms.limit = found->cost - 1;
      best = std::move(found);
    };

    if (given.prices.empty()) offer(relaxation.round(), {});
    relaxation.tighten(terms.limit, given.prices.empty() ? first_steps : later_steps);
    if (!done()) offer(relaxation.round(), {});
    if (done()) return best;
    prices = relaxation.prices();

    Choice taken;
    for (std::size_t i = 0; i < relaxation.columns().size(); ++i) {
      if (relaxation.bound_with(i) > terms.limit) {
        part.columns.reset(relaxation.columns()[i]);
      } else if (relaxation.bound_without(i) > terms.limit) {
        matrix_.take(relaxation.columns()[i], part, taken);
      }
    }
    const auto column = relaxation.branching_column(part.columns);
    if (!column) {
      if (part.rows.none()) offer(Choice(), taken);
      return best;
    }

    Submatrix with = part;
    Choice taken_with = taken;
    matrix_.take(*column, with, taken_with);
    part.columns.reset(*column);
    Guess guess{&given.guess};
    std::optional<Choice> first, second;
    const auto search = [&](std::size_t branch) {
      if (branch == 0) {
        first = cheapest(std::move(with), terms.after(taken_with.cost));
        guess.wrong = first.has_value();
      } else {
        second = cheapest(
            part, Terms{terms.limit, terms.enough, prices, guess, terms.depth}.after(taken.cost));
      }
    };
    if (terms.depth <= deepest_task && part.rows.count() >= rows_worth_a_task) {
      parallel_tasks(2, search);
    } else {
      search(0);
      search(1);
    }
    offer(std::move(first), taken_with);
    if (guess.wrong)
      second = done() ? std::nullopt : cheapest(std::move(part), terms.after(taken.cost));
    offer(std::move(second), taken);
    return best;
  }

  /// Branches on the first column, which lists the covers in lexicographic order. `known` is an
  /// optimal cover, and saves the search for one on its own side of the branch.
  [[nodiscard]] std::vector<Cover> all_optimal_connected(const Submatrix& part, const Cover& known,
                                                         std::size_t most) const {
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
        const auto found = cheapest(rest, Terms{optimum, optimum, {}, {}}.after(taken.cost));
        if (!found) continue;
        example = set_of(known.size(), found->columns);
        assert(found->cost + taken.cost == optimum);  // `known` is optimal
      }
      for (Cover& cover : all_optimal(std::move(rest), example, most - covers.size()))
        covers.push_back(std::move(cover.set(column, with)));
    }
    return covers;
  }

  const CoverMatrix& matrix_;
};

}  // namespace

std::optional<Choice> cheapest_cover(const CoverMatrix& matrix, Cost limit) {
  return CoverSearch(matrix).cheapest(matrix.whole(), {limit, 0, {}, {}});
}

std::vector<Cover> first_optimal_covers(const CoverMatrix& matrix, const Cover& known,
                                        std::size_t most) {
  return CoverSearch(matrix).all_optimal(matrix.whole(), known, most);
}

std::vector<Cover> optimal_covers_from(const CoverMatrix& matrix, const Cover& start,
                                       std::size_t most) {
  const CoverProblem& problem = matrix.problem();
  const CoverSearch search(matrix);
  const Cost optimum = cost_of(problem, start);
  std::vector<Cover> covers;
  if (std::ranges::all_of(problem.sets, [&](const auto& set) { return hits(start, set); }))
    covers.push_back(start);
  // A later cover agrees with `start` up to one of start's columns, and lacks that column. The
  // later that column is, the earlier the cover comes.
  for (auto shared = members(start); !shared.empty() && covers.size() < most;) {
    Submatrix rest = matrix.whole();
    rest.columns.reset(0, shared.back() + 1);
    shared.pop_back();
    Choice taken;
    for (const auto column : shared) matrix.take(column, rest, taken);
    const auto found = search.cheapest(rest, Terms{optimum, optimum, {}, {}}.after(taken.cost));
    if (!found) continue;
    for (const Cover& cover :
         search.all_optimal(rest, set_of(start.size(), found->columns), most - covers.size()))
      covers.push_back(cover | set_of(start.size(), shared));
  }
  return covers;
}

std::vector<Cover> first_unions(const std::vector<Cover>& a, const std::vector<Cover>& b,
                                std::size_t most, const Budget& budget) {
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
    budget.check();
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
