#include "cover/cover.hpp"

#include <algorithm>
#include <limits>

#include <doctest/doctest.h>

#include "cover/branch.hpp"
#include "support/random.hpp"
#include "support/sanitizers.hpp"
#include "support/sets.hpp"

using namespace pbnobs;
using namespace pbnobs::detail;

namespace {

std::vector<Cover> optimal_covers(const CoverProblem& problem, std::size_t most,
                                  const Budget& budget) {
  return CoverLister().list(problem, optimal_cover(problem, {}, budget), most, budget);
}

CoverProblem random_problem(std::uint64_t seed) {
  Random random(seed);
  CoverProblem problem;
  const Cost scale = seed % 5 == 0 ? 1'000'000'000'000'000 : 1;
  for (auto n = 1 + random.below(13); n > 0; --n) {
    const auto cost = static_cast<Cost>(1 + random.below(1 + seed % 4));
    problem.costs.push_back(cost * scale + (scale > 1 && random.bit() ? 1 : 0));
  }
  const auto width = 2 + random.below(4);
  for (auto sets = random.below(40); sets > 0; --sets) {
    auto& set = problem.sets.emplace_back();
    while (set.size() < width) {
      set.push_back(static_cast<std::uint32_t>(random.below(problem.costs.size())));
    }
    sort_unique(set);
  }
  if (seed % 3 == 0) problem.take(static_cast<std::uint32_t>(random.below(problem.costs.size())));
  return problem;
}

/// Connected, and with a gap between the relaxation and the optimum, so that it needs branching.
CoverProblem hard_problem(std::uint64_t seed, std::size_t elements) {
  Random random(seed);
  CoverProblem problem;
  while (problem.costs.size() < elements)
    problem.costs.push_back(static_cast<Cost>(1 + random.below(1 + seed % 3)));
  while (problem.sets.size() < 5 * elements) {
    auto& set = problem.sets.emplace_back(4);
    for (auto& element : set) element = static_cast<std::uint32_t>(random.below(elements));
    sort_unique(set);
  }
  return problem;
}

bool covers(const CoverProblem& problem, const Cover& cover) {
  return (problem.taken.empty() || problem.taken.is_subset_of(cover)) &&
         std::all_of(problem.sets.begin(), problem.sets.end(),
                     [&](const auto& set) { return hits(cover, set); });
}

std::vector<Cover> exhaustive(const CoverProblem& problem) {
  std::vector<Cover> best;
  Cost least = std::numeric_limits<Cost>::max();
  for (unsigned long mask = 0; mask >> problem.costs.size() == 0; ++mask) {
    const Cover cover(problem.costs.size(), mask);
    if (!covers(problem, cover) || cost_of(problem, cover) > least) continue;
    if (cost_of(problem, cover) < least) best.clear();
    least = cost_of(problem, cover);
    best.push_back(cover);
  }
  std::sort(best.begin(), best.end(),
            [](const Cover& a, const Cover& b) { return members(a) < members(b); });
  return best;
}

}  // namespace

TEST_CASE("covers agree with exhaustive search") {
  const Budget budget;
  for (std::uint64_t seed = 0; seed < testing::seeds_of(600); ++seed) {
    CAPTURE(seed);
    const CoverProblem problem = random_problem(seed);
    auto expected = exhaustive(problem);
    const Cost optimum = cost_of(problem, expected[0]);
    CHECK(optimal_covers(problem, 100'000, budget) == expected);

    const Cover one = optimal_cover(problem, Cover(problem.costs.size(), seed), budget);
    CHECK(std::count(expected.begin(), expected.end(), one) == 1);
    CHECK(covers(problem, greedy_cover(problem, {})));
    CHECK(covers(problem, good_cover(problem, {}, budget)));
    CHECK(cover_lower_bound(problem) <= optimum);

    expected.resize(std::min<std::size_t>(expected.size(), 1 + seed % 3));
    CHECK(optimal_covers(problem, 1 + seed % 3, budget) == expected);
  }
}

TEST_CASE("the edges of many odd rings are covered by just over half of the elements") {
  constexpr std::uint32_t rings = 40;
  constexpr std::uint32_t length = 71;
  CoverProblem problem{std::vector<Cost>(std::size_t{rings} * length, 1), {}};
  for (std::uint32_t first = 0; first < rings * length; first += length) {
    problem.sets.push_back({first, first + length - 1});
    for (std::uint32_t i = first + 1; i < first + length; ++i) problem.sets.push_back({i - 1, i});
  }
  const auto found = optimal_covers(problem, 5, Budget());
  REQUIRE(found.size() == 5);
  CHECK(std::is_sorted(found.begin(), found.end(), precedes));
  for (const Cover& cover : found) {
    CHECK(covers(problem, cover));
    CHECK(cover.count() == rings * (length + 1) / 2);
  }
}

TEST_CASE("a lister that goes on from its last list agrees with exhaustive search") {
  const Budget budget;
  for (std::uint64_t seed = 0; seed < testing::seeds_of(100); ++seed) {
    CAPTURE(seed);
    const CoverProblem whole = random_problem(seed);
    CoverProblem problem{whole.costs, {}};
    CoverLister lister;
    for (const auto& set : whole.sets) {
      problem.sets.push_back(set);
      auto expected = exhaustive(problem);
      const Cover last = expected.back();
      expected.resize(std::min<std::size_t>(expected.size(), 1 + seed % 4));
      CHECK(lister.list(problem, last, 1 + seed % 4, budget) == expected);
    }
  }
}

TEST_CASE("local search and branching each reach the optimum that exhaustive search gives") {
  const Budget budget;
  for (std::uint64_t seed = 0; seed < testing::seeds_of(20); ++seed) {
    CAPTURE(seed);
    const CoverProblem problem = hard_problem(seed, 14);
    const Cost optimum = cost_of(problem, exhaustive(problem).at(0));
    const Cover improved = improved_cover(problem, ~Cover(14), 0, budget);
    CHECK(covers(problem, improved));
    CHECK(cost_of(problem, improved) == optimum);
    const CoverMatrix matrix(problem, budget);
    CHECK(cheapest_cover(matrix, 1000).value().cost == optimum);
    CHECK(!cheapest_cover(matrix, optimum - 1));
  }
}

TEST_CASE("branching gives the same cover on any number of threads") {
  for (std::uint64_t seed = 0; seed < testing::seeds_of(6); ++seed) {
    CAPTURE(seed);
    const CoverProblem problem = hard_problem(seed, 40);
    std::vector<Cover> found;
    for (const unsigned threads : {1U, 2U, 8U}) {
      const Budget budget({.threads = threads});
      // With no hint, better covers keep turning up, so branches that were begun early are redone.
      budget.run([&] {
        found.push_back(
            set_of(40, cheapest_cover(CoverMatrix(problem, budget), 1000).value().columns));
      });
      CHECK(found.back() == found.front());
    }
    CHECK(covers(problem, found[0]));
    CHECK(cost_of(problem, found[0]) == cost_of(problem, optimal_cover(problem, {}, Budget())));
  }
}

TEST_CASE("covers with demands are those that trying every subset finds") {
  const Budget budget;
  for (std::uint64_t seed = 0; seed < testing::seeds_of(300); ++seed) {
    INFO("seed ", seed);
    Random random(seed);
    CoverProblem problem = random_problem(seed);
    const std::size_t n = problem.costs.size();
    problem.sets.clear();
    for (auto count = 1 + random.below(12); count > 0; --count) {
      const auto set = members(Cover(n, random.word()).set(random.below(n)));
      problem.add(set, static_cast<std::uint32_t>(
                           1 + random.below(std::min<std::size_t>(3, set.size() / 2 + 1))));
    }
    std::vector<Cover> expected;
    for (unsigned long mask = 0; mask >> n == 0; ++mask) {
      const Cover cover(n, mask);
      bool meets = problem.taken.empty() || problem.taken.is_subset_of(cover);
      for (std::size_t s = 0; meets && s < problem.sets.size(); ++s)
        meets = (cover & set_of(n, problem.sets[s])).count() >= problem.demand(s);
      if (!meets) continue;
      if (!expected.empty() && cost_of(problem, cover) < cost_of(problem, expected[0]))
        expected.clear();
      if (expected.empty() || cost_of(problem, cover) == cost_of(problem, expected[0]))
        expected.push_back(cover);
    }
    std::ranges::sort(expected, precedes);
    CHECK(optimal_covers(problem, 100'000, budget) == expected);
    CHECK(cover_lower_bound(problem) <= cost_of(problem, expected.at(0)));
    CHECK(problem.is_met(greedy_cover(problem, {})));
  }
}
