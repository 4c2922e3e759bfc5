// Tables and calls of networks with levels, against fates that are found among all the subspaces.
#include <algorithm>
#include <random>
#include <set>
#include <sstream>

#include <doctest/doctest.h>
#include <pbnobs/pbnobs.hpp>

#include "support/level_states.hpp"
#include "support/sanitizers.hpp"

namespace classify_levels {

using namespace pbnobs;
using Box = std::vector<LevelRange>;
using Ranges = std::vector<std::optional<LevelRange>>;
using Read = std::vector<std::optional<Level>>;

bool holds(const Box& box, const State& state) {
  return std::ranges::equal(box, state.levels, [](LevelRange range, Level level) {
    return range.low <= level && level <= range.high;
  });
}

bool lies_in(const Box& inner, const Box& outer) {
  return std::ranges::equal(
      inner, outer, [](LevelRange a, LevelRange b) { return b.low <= a.low && a.high <= b.high; });
}

/// A state, and the fate that it lies in.
struct Cell {
  std::size_t variant;
  Box fate;
  State state;
};

void add_cells(const Network& network, const FixedLevels& fixed, std::size_t variant, bool steady,
               std::vector<Cell>& cells) {
  std::vector<Box> boxes(1);
  for (std::uint32_t node = 0; node < network.node_count(); ++node) {
    const auto held = fixed.find(NodeId{node});
    std::vector<Box> longer;
    for (const Box& box : boxes) {
      for (Level low = 0; low <= network.top_level(NodeId{node}); ++low) {
        for (Level high = low; high <= network.top_level(NodeId{node}); ++high) {
          if (held == fixed.end() || (low == high && low == held->second))
            longer.emplace_back(box).push_back({low, high});
        }
      }
    }
    boxes = std::move(longer);
  }
  const auto states = testing::all_level_states(network);
  for (const State& state : states) {
    for (const Switching& switching : testing::all_choices(network, 1)) {
      State next = network.next(state, switching);
      for (const auto& [node, level] : fixed) next.levels[index(node)] = level;
      std::erase_if(boxes, [&](const Box& box) { return holds(box, state) && !holds(box, next); });
    }
  }
  for (const Box& box : boxes) {
    if (std::ranges::count_if(boxes, [&](const Box& other) { return lies_in(other, box); }) > 1 ||
        (steady && std::ranges::any_of(box, [](LevelRange r) { return r.low < r.high; })))
      continue;
    for (const State& state : states) {
      if (holds(box, state)) cells.push_back({variant, box, state});
    }
  }
}

struct Case {
  explicit Case(std::uint64_t seed)
      : random(seed),
        network(random_network({.nodes = 3 + seed % 2,
                                .subnetworks = seed % 5 == 0 ? 2U : 1U,
                                .seed = seed,
                                .top_level = seed % 2 == 0 ? 3U : 2U})) {
    question.goal = seed % 3 == 0 ? Goal::markers : Goal::fates;
    if (random() % 2 == 0) question.variant = VariantView::hidden;
    if (random() % 2 == 0) {
      question.variants = {{"as it is"}, {"fixed"}};
      question.variants[1].condition_levels[NodeId{0}] = static_cast<Level>(random() % 3);
    }
    add_cells(network, {}, 0, question.goal == Goal::markers, cells);
    if (!question.variants.empty())
      add_cells(network, question.variants[1].condition_levels, 1, seed % 3 == 0, cells);
  }

  [[nodiscard]] bool known() const {
    return !question.variants.empty() && question.variant == VariantView::known;
  }

  /// What the fates that fit say of each node; nothing if none fits.
  [[nodiscard]] std::optional<Ranges> meaning(const Read& read, std::size_t variant,
                                              std::size_t wrong) const {
    std::optional<Ranges> common;
    for (const Cell& cell : cells) {
      std::size_t errors = 0;
      for (std::size_t node = 0; node < read.size(); ++node)
        errors += read[node] && read[node] != cell.state.levels[node] ? 1U : 0U;
      if (errors > wrong || (known() && cell.variant != variant)) continue;
      if (!common) common.emplace(cell.fate.begin(), cell.fate.end());
      for (std::size_t node = 0; node < cell.fate.size(); ++node) {
        if ((*common)[node] != cell.fate[node]) (*common)[node].reset();
      }
    }
    return common;
  }

  std::mt19937_64 random;
  Network network;
  Question question;
  std::vector<Cell> cells;
};

TEST_CASE("cells with levels get the call that the definition gives") {
  std::size_t partial_ranges = 0;
  for (std::uint64_t seed = 1; seed <= testing::seeds_of(60); ++seed) {
    CAPTURE(seed);
    Case each(seed);
    CellTable table;
    std::vector<Read> reads(12);
    for (std::uint32_t node = 0; node < each.network.node_count(); ++node) {
      CellTable::Column& column = table.columns.emplace_back();
      column.node = NodeId{node};
      const Level top = each.network.top_level(NodeId{node});
      for (Read& read : reads) {
        const auto level = static_cast<Level>(each.random() % (top + 2));
        column.levels.push_back(read.emplace_back(level > top ? Read::value_type() : level));
      }
    }
    for (std::size_t c = 0; c < reads.size(); ++c) table.variants.push_back(c % 2);
    const std::size_t wrong = seed % 4 == 0 ? 0 : 1;
    const Classification found = classify(each.network, table, {each.question, wrong});
    for (std::size_t c = 0; c < reads.size(); ++c) {
      const FateCall& call = found.calls[found.cells[c]];
      const auto due = each.meaning(reads[c], c % 2, wrong);
      CHECK(call.targets.empty());
      REQUIRE((call.status == FateCall::Status::no_fit) == !due);
      if (!due) continue;
      CHECK(call.ranges == *due);
      CHECK((call.status == FateCall::Status::called) ==
            std::ranges::all_of(*due, [](const auto& range) { return range.has_value(); }));
      partial_ranges += due->front() == LevelRange{1, 2} ? 1U : 0U;
    }
  }
  CHECK((partial_ranges > 0 || !testing::all_seeds));
}

TEST_CASE("a table has a row for each reading of levels, and no more") {
  for (std::uint64_t seed = 101; seed <= 100 + testing::seeds_of(60); ++seed) {
    CAPTURE(seed);
    const Case each(seed);
    std::set<std::array<std::size_t, 3>> due;
    for (const Cell& cell : each.cells)
      due.insert({each.known() ? cell.variant : 0, cell.state.levels[0], cell.state.levels[1]});
    const NodeSet sensors = each.network.nodes({"x1", "x2"});
    const MarkerTable table = marker_table(each.network, sensors, each.question, due.size());
    REQUIRE(table.complete);
    REQUIRE(table.rows.size() == due.size());
    auto reading = due.begin();
    for (std::size_t r = 0; r < due.size(); ++r, ++reading) {
      const std::vector<Level>& levels = table.rows[r].levels;
      CHECK(*reading ==
            std::array<std::size_t, 3>{each.known() ? table.variants[r] : 0, levels[0], levels[1]});
      const Ranges meaning = each.meaning({levels[0], levels[1]}, (*reading)[0], 0).value();
      for (std::uint32_t node = 0; node < meaning.size(); ++node) {
        REQUIRE(table.ambiguous[r][node] == !meaning[node]);
        const bool free = !table.free.empty() && table.free[r][node];
        if (meaning[node]) {
          CHECK(meaning[node] ==
                (free ? table.ranges[r].at(NodeId{node}) : LevelRange{levels[node], levels[node]}));
        }
      }
    }
    if (!due.empty())
      CHECK(!marker_table(each.network, sensors, each.question, due.size() - 1).complete);
  }
}

TEST_CASE("a cell's level must be one of its node's") {
  const Network network = random_network({.nodes = 2, .top_level = 2});
  const Question fates{.goal = Goal::fates};
  std::istringstream good("x1,note\n2,a\n1.0,b\n,c\n");
  CHECK(read_cells(network, fates, good, "cells").columns[0].levels == Read{2, 1, std::nullopt});
  std::istringstream bad("x1\n2\n3\n");
  CHECK_THROWS_WITH_AS(static_cast<void>(read_cells(network, fates, bad, "cells")),
                       "cells:3:1: cell 2, column 'x1': a reading of this node is a level from 0 "
                       "to 2, or blank, not '3'",
                       Error);
  CellTable table{{{.title = "x1", .node = NodeId{0}, .levels = {3}}}};
  CHECK_THROWS_AS(static_cast<void>(classify(network, table)), Error);
  table.columns[0] = {.title = "x1", .node = NodeId{0}, .values = {true}};
  CHECK_THROWS_AS(static_cast<void>(classify(network, table)), Error);
}

}  // namespace classify_levels
