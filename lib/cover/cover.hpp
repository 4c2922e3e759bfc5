#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include <boost/dynamic_bitset.hpp>
#include <pbnobs/question.hpp>

#include "support/budget.hpp"
#include "support/lists.hpp"

namespace pbnobs::detail {

using Cover = boost::dynamic_bitset<>;

/// Choose elements, as cheaply as possible, so that every set holds a chosen one.
struct CoverProblem {
  /// One for each element, all positive.
  std::vector<Cost> costs;
  /// Each ascending and not empty.
  std::vector<std::vector<std::uint32_t>> sets;
  /// Elements that every cover holds, and their cost. They may be nearly all of a million elements,
  /// so the work on a problem depends only on the rest.
  Cover taken{};
  Cost taken_cost = 0;
  /// How many of its elements each set asks for, at most all. If this is empty, each asks for one.
  std::vector<std::uint32_t> demands{};

  void take(std::uint32_t element);
  void add(std::vector<std::uint32_t> set, std::uint32_t count);
  [[nodiscard]] std::uint32_t demand(std::size_t set) const {
    return demands.empty() ? 1 : demands[set];
  }
  /// Whether `cover` meets the demands of the sets from the `first` on.
  [[nodiscard]] bool is_met(const Cover& cover, std::size_t first = 0) const;
};

/// What is left of a problem, with its own numbering and nothing taken.
struct CoverPart {
  /// Ascending: the whole problem's number for each element.
  std::vector<std::uint32_t> elements;
  CoverProblem problem;

  /// Adds the elements of `cover`, a cover of this part, to `whole`.
  void add_to(Cover& whole, const Cover& cover) const;
};

/// The part that has just the sets of `some`, whose elements are those of `problem`.
[[nodiscard]] CoverPart part_with(const CoverProblem& problem, CoverProblem some);
/// Adds to `chosen` what every cover holds, and gives the sets that it then misses.
[[nodiscard]] CoverPart open_part(const CoverProblem& problem, Cover& chosen);

[[nodiscard]] Lists<std::uint32_t> sets_by_element(const CoverProblem& problem);
[[nodiscard]] Cost cost_of(const CoverProblem& problem, const Cover& cover);
[[nodiscard]] bool hits(const Cover& cover, const std::vector<std::uint32_t>& set);

/// A cover that holds `start`, and no other element that it could do without. Near-linear time.
[[nodiscard]] Cover greedy_cover(const CoverProblem& whole, const Cover& start);

/// No cover is cheaper than this. Near-linear time.
[[nodiscard]] Cost cover_lower_bound(const CoverProblem& whole);

/// A cover that is mostly optimal, in a small part of the time that a proof takes. It is sought
/// near `hint`, and the search ends once it is no dearer than that.
[[nodiscard]] Cover good_cover(const CoverProblem& problem, const Cover& hint,
                               const Budget& budget);

/// One optimal cover, by branch and bound; the same one on any number of threads. `hint` may be any
/// set of elements: the nearer it is to an optimal cover, the sooner the search ends.
[[nodiscard]] Cover optimal_cover(const CoverProblem& problem, const Cover& hint,
                                  const Budget& budget);

/// Lists the first `most` optimal covers in the order of `precedes`, again and again, for one
/// problem that gains sets in between.
class CoverLister {
 public:
  /// `optimal` is any one of them.
  [[nodiscard]] std::vector<Cover> list(const CoverProblem& problem, const Cover& optimal,
                                        std::size_t most, const Budget& budget);

 private:
  Cover first_, forced_;  // at the last call
};

/// Lexicographic order: the least element that is in only one of the two is in `a`.
[[nodiscard]] bool precedes(const Cover& a, const Cover& b);

/// A cover at least as cheap as `cover`, by a seeded local search. It stops at one that costs at
/// most `enough`. No element of `problem` is taken.
[[nodiscard]] Cover improved_cover(const CoverProblem& problem, const Cover& cover, Cost enough,
                                   const Budget& budget);

}  // namespace pbnobs::detail
