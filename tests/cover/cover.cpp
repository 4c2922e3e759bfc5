#include "cover/cover.hpp"

#include <algorithm>
#include <limits>

#include <doctest/doctest.h>

#include "support/random.hpp"
#include "support/sets.hpp"

using namespace pbnobs;
using namespace pbnobs::detail;

namespace {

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
  return problem;
}

bool covers(const CoverProblem& problem, const Cover& cover) {
  return std::all_of(problem.sets.begin(), problem.sets.end(),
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
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    CAPTURE(seed);
    const CoverProblem problem = random_problem(seed);
    auto expected = exhaustive(problem);
    const Cost optimum = cost_of(problem, expected[0]);
    CHECK(optimal_covers(problem, 100'000, budget) == expected);

    const Cover one = optimal_cover(problem, Cover(problem.costs.size(), seed), budget);
    CHECK(std::count(expected.begin(), expected.end(), one) == 1);
    CHECK(covers(problem, greedy_cover(problem, {})));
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
