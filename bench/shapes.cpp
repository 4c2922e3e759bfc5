// Plain shapes, which real models are made of, at one size and at ten times that size. The time is
// that of the whole command, so a step that grows with the square shows wherever it is.

#include <algorithm>
#include <cmath>
#include <fstream>

#include "measure.hpp"
#include "networks.hpp"

namespace bench {
namespace {

constexpr int shape_limit = 10;

std::string var(std::size_t i) { return 'x' + std::to_string(i); }
std::string literal(std::size_t i, bool negated) { return (negated ? "!" : "") + var(i); }

/// The rule of node `i`, in a network of `n` nodes.
using Shape = std::string (*)(std::size_t i, std::size_t n);

std::string toggles(std::size_t i, std::size_t /*n*/) { return literal(i ^ 1U, true); }

std::string inputs(std::size_t i, std::size_t /*n*/) { return var(i); }

std::string chain(std::size_t i, std::size_t /*n*/) {
  return i == 0 ? var(0) : literal(i - 1, i % 3 == 0);
}

std::string star(std::size_t i, std::size_t /*n*/) { return literal(0, i % 2 == 1); }

/// The last node is one AND, or one OR, of all the others.
template <char operation>
std::string wide_gate(std::size_t i, std::size_t n) {
  if (i + 1 < n) return var(i);
  std::string rule = var(0);
  for (std::size_t input = 1; input < i; ++input) (rule += operation) += var(input);
  return rule;
}

std::string gated_chain(std::size_t i, std::size_t /*n*/) {
  return i < 2 ? var(i) : var(i - 1) + " | x0";
}

std::string ring(std::size_t i, std::size_t n) { return literal((i + n - 1) % n, i % 5 < 2); }

/// A signal fans out from one input.
std::string copy_tree(std::size_t i, std::size_t /*n*/) {
  return i == 0 ? var(0) : literal((i - 1) / 2, i % 3 == 0);
}

/// Half of the nodes are inputs, which ANDs and ORs gather into one.
std::string gate_tree(std::size_t i, std::size_t n) {
  if (2 * i + 2 >= n) return var(i);
  return var(2 * i + 1) + (i % 3 == 0 ? " | " : " & ") + var(2 * i + 2);
}

/// A square whose first row and column are inputs. Each other node reads two neighbours.
std::string grid(std::size_t i, std::size_t n) {
  const auto side = static_cast<std::size_t>(std::sqrt(n));
  if (i < side || i % side == 0) return var(i);
  return var(i - 1) + (i % 3 == 0 ? " | " : " & ") + var(i - side);
}

/// Each stage of four nodes passes a signal on, and has a switch that it can set and then keeps.
std::string cascade(std::size_t i, std::size_t /*n*/) {
  if (i == 0) return var(0);
  if (i % 4 == 0) return var(i - 4) + " & !" + var(i - 1);
  if (i % 4 == 1) return var(i + 1) + " | " + var(i - 1) + " & " + var(i + 2);
  return var(i - 1);
}

/// Toggles that all need one input.
std::string gated_toggles(std::size_t i, std::size_t /*n*/) {
  return i < 2 ? var(i) : "(x0 | x1) & " + literal(i ^ 1U, true);
}

/// Copies of a model of ten nodes, with two inputs, a switch, and a negative loop.
std::string modules(std::size_t i, std::size_t /*n*/) {
  const std::vector<std::string> rules{"0",          "1",          "0 & !6", "1 & !4", "3 & !2",
                                       "2 | 5 & !1", "6 | 4 & !5", "5 & !4", "4",      "7 | 8"};
  std::string rule;
  for (const char c : rules[i % 10])
    rule +=
        c >= '0' && c <= '9' ? var(i - i % 10 + static_cast<std::size_t>(c - '0')) : std::string{c};
  return rule;
}

/// The slower of the text and the JSON, each at its best of three runs. A run that meets the limit
/// counts as that.
double time_shape(Shape shape, std::size_t n, const std::string& goal, bool& finished) {
  const ScratchFile model("shape.bnet");
  std::ofstream out(model.path());
  for (std::size_t i = 0; i < n; ++i) out << var(i) << ", " << shape(i, n) << '\n';
  out.close();
  const auto solve = [&](bool json) {
    std::vector<std::string> words{PBNOBS_COMMAND,
                                   "solve",
                                   model.path(),
                                   "--goal",
                                   goal,
                                   "--time-limit",
                                   std::to_string(shape_limit)};
    if (json) words.emplace_back("--json");
    const ProcessRun run = run_process(words);
    expect(run.status == 0 || run.seconds >= shape_limit, "the shape is solved");
    finished &= run.seconds < shape_limit;
  };
  return std::ranges::max(fastest({[&] { solve(false); }, [&] { solve(true); }}, 3, 1));
}

void add_shape(const std::string& name, Shape shape, const std::string& goal, std::size_t n) {
  add_comparison("shape/" + name + '/' + goal + '/' + std::to_string(n), [=](auto& counters) {
    bool finished = true;
    const double small = counters["small_s"] = time_shape(shape, n, goal, finished);
    const double large = counters["large_s"] = time_shape(shape, 10 * n, goal, finished);
    counters["ratio"] = large / small;
    counters["finished"] = finished ? 1 : 0;
  });
}

std::vector<std::pair<std::string, Shape>> named_shapes() {
  return {{"toggles", toggles},
          {"inputs", inputs},
          {"chain", chain},
          {"star", star},
          {"ring", ring},
          {"copy_tree", copy_tree},
          {"gate_tree", gate_tree},
          {"wide_and", wide_gate<'&'>},
          {"gated_chain", gated_chain},
          {"grid", grid},
          {"cascade", cascade},
          {"gated_toggles", gated_toggles},
          {"modules", modules}};
}

}  // namespace

pbnobs::Network shape_network(const std::string& name, std::size_t nodes) {
  pbnobs::NetworkBuilder builder;
  for (const auto& [its_name, shape] : named_shapes()) {
    for (std::size_t i = 0; its_name == name && i < nodes; ++i)
      builder.rule(var(i), shape(i, nodes));
  }
  return builder.build();
}

void add_shape_benchmarks() {
  for (const std::size_t scale : {1U, 10U}) {
    for (const auto& [name, shape] : named_shapes()) {
      for (const char* goal : {"markers", "fates"}) add_shape(name, shape, goal, 1000 * scale);
    }
    add_shape("wide_and", wide_gate<'&'>, "observability", 300 * scale);
    add_shape("wide_or", wide_gate<'|'>, "observability", 300 * scale);
    add_shape("chain", chain, "observability", 300 * scale);
    add_shape("gated_chain", gated_chain, "reconstructibility", 50 * scale);
  }
}

}  // namespace bench
