// Tables and calls against the definitions: every fate of every variant, and every state in it.
#include <bit>
#include <map>
#include <random>
#include <set>
#include <thread>
#include <utility>

#include <doctest/doctest.h>
#include <nlohmann/json.hpp>
#include <pbnobs/pbnobs.hpp>

#include "support/oracle.hpp"
#include "support/sanitizers.hpp"

namespace {

using namespace pbnobs;
using testing::mask_of;
using Value = FateCall::Value;
using enum FateCall::Status;

/// A question about a small network, and all that a cell can be under it.
struct Case {
  struct Cell {
    std::size_t variant;
    testing::Subspace fate;
    /// The nodes, and then the outputs from the last to the first.
    std::uint32_t signals;
  };

  /// Spare sensors need nodes that tell the same, so `relays` adds copies of two nodes.
  explicit Case(std::uint64_t seed, std::uint32_t relays = 0) : random(seed) {
    testing::Recipe recipe = testing::random_recipe(seed, relays > 0 ? 2 : 5);
    if (seed % 4 != 0) testing::plant_steady_states(recipe, seed);
    const auto sources = static_cast<std::uint32_t>(recipe.nodes());
    for (auto& rules : recipe.rules) {
      for (std::uint32_t r = 0; r < relays; ++r) rules.push_back({{{r % sources}, {false, true}}});
    }
    specimens.push_back(testing::specimen_of(recipe));
    nodes = specimens[0].nodes;
    question = {.goal = random() % 3 == 0 ? Goal::markers : Goal::fates,
                .measured = random() % 4 == 0 ? one_node() : NodeSet(),
                .targets = some_nodes() | one_node()};
    if (random() % 5 == 0) question.fixed[NodeId{0}] = random() % 2 == 0;
    const std::size_t variants = nodes > 1 && random() % 2 == 0 ? 3 : 0;
    for (std::size_t v = 0; v < variants; ++v) {
      Variant& variant = question.variants.emplace_back();
      if (v == 1) variant.condition[static_cast<NodeId>(nodes - 1)] = random() % 2 == 0;
      if (v == 2) {
        testing::plant_steady_states(recipe, seed + 1);
        if (!recipe.outputs.empty()) {
          for (Level& value : recipe.outputs[0].values) value = 1 - value;
        }
        variant.model = specimens.emplace_back(testing::specimen_of(recipe)).network;
      }
    }
    if (random() % 2 == 0) question.variant = VariantView::hidden;
    for (std::size_t v = 0; v < std::max<std::size_t>(1, variants); ++v) add_cells(v);
  }

  void add_cells(std::size_t v) {
    FixedValues fixed = question.fixed;
    if (v == 1) fixed.merge(FixedValues(question.variants[v].condition));
    const testing::Specimen& specimen = specimens[v == 2 ? 1 : 0];
    for (const testing::Subspace& fate : testing::fates_of(specimen, fixed)) {
      cyclic |= fate.free != 0;
      if (fate.free != 0 && question.goal == Goal::markers) continue;
      for (const std::uint32_t state : fate.states())
        cells.push_back({v, fate, state | specimen.output[state] << nodes});
    }
  }

  NodeSet some_nodes() { return NodeSet(nodes, random()); }
  NodeSet one_node() { return NodeSet(nodes).set(random() % nodes); }
  [[nodiscard]] const Network& network() const { return specimens[0].network; }
  [[nodiscard]] std::size_t signals() const { return nodes + network().output_names().size(); }
  [[nodiscard]] std::uint32_t outputs() const { return (1U << signals()) - (1U << nodes); }
  [[nodiscard]] std::uint32_t fixed() const { return question.fixed.empty() ? 0 : 1; }
  [[nodiscard]] bool known() const {
    return !question.variants.empty() && question.variant == VariantView::known;
  }

  [[nodiscard]] FateCall call(std::size_t variant, std::uint32_t read, std::uint32_t values,
                              std::size_t wrong) const {
    const std::uint32_t trusted = outputs() | (mask_of(question.measured) & ~fixed());
    FateCall call{no_fit, std::vector(question.targets.count(), Value::unknown)};
    for (const Cell& cell : cells) {
      const std::uint32_t errors = (cell.signals ^ values) & read;
      if ((known() && cell.variant != variant) || (errors & trusted) != 0 ||
          std::cmp_greater(std::popcount(errors), wrong))
        continue;
      std::vector<Value> own;
      for (std::size_t node = 0; node < nodes; ++node) {
        if (!question.targets[node]) continue;
        own.push_back((cell.fate.free >> node & 1U) != 0 ? Value::free
                      : (cell.fate.on >> node & 1U) != 0 ? Value::on
                                                         : Value::off);
      }
      if (call.status == no_fit) call = {called, own};
      for (std::size_t t = 0; t < own.size(); ++t) {
        if (call.targets[t] == own[t]) continue;
        call.status = ambiguous;
        call.targets[t] = Value::unknown;
      }
    }
    return call;
  }

  /// A column for each signal, with no cells yet.
  [[nodiscard]] CellTable columns() const {
    CellTable table;
    for (std::size_t s = 0; s < signals(); ++s) {
      CellTable::Column& column = table.columns.emplace_back();
      if (s < nodes) column.node = static_cast<NodeId>(s);
      if (s >= nodes) column.output = signals() - 1 - s;
    }
    return table;
  }

  std::mt19937_64 random;
  std::vector<testing::Specimen> specimens;
  std::size_t nodes = 0;
  Question question;
  std::vector<Cell> cells;
  bool cyclic = false;
};

void add_cell(CellTable& table, std::size_t variant, std::uint32_t read, std::uint32_t values) {
  table.variants.push_back(variant);
  for (std::size_t s = 0; s < table.columns.size(); ++s) {
    table.columns[s].values.push_back((read >> s & 1U) != 0 ? std::optional((values >> s & 1U) != 0)
                                                            : std::nullopt);
  }
}

bool same_call(const FateCall& a, const FateCall& b) {
  return a.status == b.status && a.targets == b.targets;
}

}  // namespace

TEST_CASE("each cell is called as the fates that fit it say, on any number of threads") {
  std::map<FateCall::Status, std::size_t> seen;
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    INFO("seed ", seed);
    Case c(seed);
    ClassifyOptions options{c.question, seed % 5 / 2, {.threads = 1}};
    CellTable table = c.columns();
    std::vector<FateCall> expected;
    std::set<std::array<std::size_t, 3>> distinct;
    for (int cell = 0; cell < 40; ++cell) {
      const std::size_t variant = c.known() ? c.random() % 3 : 0;
      const auto read = static_cast<std::uint32_t>(c.random() % (1U << c.signals()));
      const auto values = static_cast<std::uint32_t>(c.random()) & read;
      add_cell(table, variant, read, values);
      distinct.insert({variant, read, values});
      expected.push_back(c.call(variant, read, values, options.wrong));
      ++seen[expected.back().status];
    }
    const Classification found = classify(c.network(), table, options);
    for (std::size_t cell = 0; cell < expected.size(); ++cell)
      CHECK(same_call(found.calls.at(found.cells.at(cell)), expected[cell]));
    for (std::size_t call = 0; call < found.calls.size(); ++call)
      CHECK(found.calls[call].count == std::ranges::count(found.cells, call));
    CHECK(found.solved_readings == distinct.size());
    options.limits.threads = 3;
    const Classification again = classify(c.network(), table, options);
    CHECK((again.calls == found.calls && again.cells == found.cells));
  }
  for (const auto status : {called, ambiguous, no_fit}) CHECK(seen[status] > 300);
}

TEST_CASE("a panel with two spare sensors survives one wrong reading") {
  std::size_t panels = 0;
  for (std::uint64_t seed = 0; seed < testing::seeds_of(100); ++seed) {
    INFO("seed ", seed);
    Case c(seed, 4);
    c.question.spare = 2;
    const Solution solution = minimum_sensors(
        c.network(), {.engine = Engine::sat, .question = c.question, .limits = {.threads = 1}});
    if (solution.sensor_sets.empty() || solution.sensor_sets[0].none()) continue;
    ++panels;
    const std::uint32_t sensors = mask_of(solution.sensor_sets[0]);
    const std::uint32_t read = sensors | mask_of(c.question.measured) | c.outputs();
    CellTable table = c.columns();
    std::vector<FateCall> expected;
    for (const Case::Cell& cell : c.cells) {
      for (std::size_t node = 0; node < c.nodes; ++node) {
        add_cell(table, cell.variant, read, cell.signals ^ (sensors & 1U << node));
        expected.push_back(c.call(cell.variant, read, cell.signals, 0));
      }
    }
    const Classification found = classify(c.network(), table, {c.question, 1});
    for (std::size_t cell = 0; cell < expected.size(); ++cell) {
      CHECK(expected[cell].status == called);
      CHECK(same_call(found.calls[found.cells[cell]], expected[cell]));
    }
  }
  if (testing::all_seeds) CHECK(panels >= 10);
}

TEST_CASE("a table has each reading that a fate gives, with what it means") {
  std::size_t ambiguous_rows = 0;
  std::size_t free_targets = 0;
  for (std::uint64_t seed = 0; seed < testing::seeds_of(150); ++seed) {
    INFO("seed ", seed);
    Case c(seed);
    const NodeSet sensors = c.some_nodes();
    const std::uint32_t read =
        ((mask_of(sensors) | mask_of(c.question.measured)) & ~c.fixed()) | c.outputs();
    // The rows as the CSV has them, which sort in the table's order.
    std::set<std::string> rows;
    for (const Case::Cell& cell : c.cells) {
      std::string row = c.known() ? "variant " + std::to_string(cell.variant + 1) + ',' : "";
      for (std::size_t column = 0; column < c.signals(); ++column) {
        const std::size_t s = column < c.nodes ? column : c.signals() - 1 - column + c.nodes;
        if ((read >> s & 1U) != 0) row += (cell.signals >> s & 1U) != 0 ? "1," : "0,";
      }
      const FateCall call = c.call(cell.variant, read, cell.signals, 0);
      for (const Value value : call.targets) row += {"01*?"[static_cast<int>(value)], ','};
      rows.insert(row + (call.status == called ? "called\n" : "ambiguous\n"));
    }
    std::string expected;
    for (const std::string& row : rows) expected += row;
    const auto csv = whole_table(c.network(), sensors, c.question).str(Report::Form::csv);
    CHECK(csv.substr(csv.find('\n') + 1) == expected);
    ambiguous_rows += expected.find('?') < expected.size() ? 1U : 0U;
    free_targets += expected.find('*') < expected.size() ? 1U : 0U;

    // An answer takes its sensors to suffice, and has room for a given number of rows.
    const auto answer = [&](std::size_t room) {
      return nlohmann::json::parse(
          describe(c.network(), sensors, c.question, {.sufficient = true}, {.table_rows = room})
              .str(Report::Form::json));
    };
    const auto roomy = answer(std::max<std::size_t>(1, rows.size()));
    CHECK(roomy["table"].size() == rows.size());
    if (rows.size() > 1) CHECK(answer(rows.size() - 1)["table"].is_null());
    if (c.question.goal != Goal::markers) continue;
    std::set<std::pair<std::size_t, std::uint32_t>> steady;
    for (const Case::Cell& cell : c.cells)
      steady.emplace(c.known() ? cell.variant : 0, cell.fate.on);
    CHECK(roomy["steady_states"] == (steady.empty()       ? "none"
                                     : steady.size() == 1 ? "one"
                                                          : "several"));
    CHECK(roomy["cyclic_fate"] == c.cyclic);
  }
  if (testing::all_seeds) {
    CHECK(ambiguous_rows > 10);
    CHECK(free_targets > 10);
  }
}

TEST_CASE("at a limit, the calls that were made are kept") {
  const Network network = parse_network("x, a & b & c & d & e\n");
  CellTable table;
  for (std::uint32_t node = 0; node < 6; ++node) table.columns.push_back({.node = NodeId{node}});
  for (std::uint32_t cell = 0; cell < 128; ++cell) add_cell(table, 0, 63, cell);
  std::stop_source stop;
  std::size_t done = 0;
  ClassifyOptions options{.limits = {.threads = 1, .stop = stop.get_token()}};
  options.progress = [&](const Progress& progress) {
    CHECK(progress.cells == 128);
    done = progress.cells_done;
    if (done < 20) return;
    stop.request_stop();
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
  };
  const Classification cut = classify(network, table, options);
  const Classification whole = classify(network, table);
  CHECK(cut.limit == "interrupted");
  REQUIRE(cut.calls.back().status == undecided);
  CHECK(done >= 20);
  CHECK(cut.calls.back().count == 128 - done);
  for (std::size_t cell = 0; cell < 128; ++cell) {
    const FateCall& call = cut.calls[cut.cells[cell]];
    CHECK((call.status == undecided || same_call(call, whole.calls[whole.cells[cell]])));
  }
  CHECK(classify(network, table, {.limits = options.limits}).calls.at(0).count == 128);

  table.columns[1].values.pop_back();
  CHECK_THROWS_AS(static_cast<void>(classify(network, table)), Error);
}
