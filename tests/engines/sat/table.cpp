#include <map>

#include <doctest/doctest.h>
#include <pbnobs/solve.hpp>

#include "support/sanitizers.hpp"
#include "support/specimen.hpp"

TEST_CASE("a table marks the targets that a reading leaves open") {
  std::size_t ambiguous_rows = 0;
  for (std::uint64_t seed = 0; seed < testing::seeds_of(60); ++seed) {
    INFO("seed ", seed);
    testing::Recipe recipe = testing::random_recipe(seed);
    testing::plant_steady_states(recipe, seed);
    const testing::Specimen specimen = testing::specimen_of(recipe);
    const std::uint32_t states = 1U << specimen.nodes;
    const auto sensors = static_cast<std::uint32_t>(seed * 7 % states);
    const auto targets = static_cast<std::uint32_t>(1 + seed * 5 % (states - 1));
    const auto reading = [&](std::uint32_t x) {
      return std::pair(x & sensors, specimen.output[x]);
    };
    std::multimap<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> steady;
    for (std::uint32_t x = 0; x < states; ++x) {
      if (std::ranges::all_of(specimen.next, [&](const auto& next) { return next[x] == x; }))
        steady.emplace(reading(x), x);
    }
    const auto table = pbnobs::marker_table(
        specimen.network, pbnobs::NodeSet(specimen.nodes, sensors),
        {.goal = pbnobs::Goal::markers, .targets = pbnobs::NodeSet(specimen.nodes, targets)});
    REQUIRE(table.ambiguous.size() == table.rows.size());
    std::size_t covered = 0;
    for (std::size_t r = 0; r < table.rows.size(); ++r) {
      const auto shown = static_cast<std::uint32_t>(table.rows[r].values.to_ulong());
      std::uint32_t open = 0;
      for (auto [other, end] = steady.equal_range(reading(shown)); other != end; ++other, ++covered)
        open |= (other->second ^ shown) & targets;
      CHECK(table.ambiguous[r].to_ulong() == open);
      ambiguous_rows += open != 0 ? 1 : 0;
    }
    CHECK(covered == steady.size());
  }
  if (testing::all_seeds) CHECK(ambiguous_rows > 10);
}
