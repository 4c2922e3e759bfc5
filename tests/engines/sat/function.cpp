#include "engines/sat/rules/function.hpp"

#include <bit>
#include <numeric>
#include <utility>

#include <doctest/doctest.h>

#include "engines/sat/rules/diagram.hpp"
#include "support/random.hpp"
#include "support/sanitizers.hpp"
#include "support/solver.hpp"

using namespace pbnobs::detail;

namespace {

Expr random_expression(ExpressionGraph& graph, std::uint32_t inputs, Random& random) {
  std::vector<Expr> pool;
  for (std::uint32_t i = 0; i < inputs; ++i) pool.push_back(graph.variable(i));
  while (pool.size() > 1) {
    std::swap(pool.back(), pool[random.below(pool.size())]);
    const Expr a = pool.back().negated_if(random.bit());
    pool.pop_back();
    Expr& b = pool[random.below(pool.size())];
    const Expr c = graph.variable(static_cast<std::uint32_t>(random.below(inputs)));
    b = random.below(4) == 0 ? graph.parity(a, b)
        : random.bit()       ? graph.choice(c, a, b)
                             : graph.conjunction(a, !b);
  }
  return pool[0];
}

/// Checks the short form and the clauses against the rule, on random values.
Function checked_simplification(const ExpressionGraph& graph, Expr root, std::uint32_t inputs,
                                Care care) {
  Random random(root.code);
  std::vector<std::uint32_t> variables;
  Function function = simplify(ProgramCutter(graph).cut({&root, 1}, variables), care, Budget());

  std::vector<std::uint64_t> words(inputs), gates, slots{0};
  for (auto& word : words) word = random.word();
  graph.evaluate(words, gates);
  for (const auto input : function.used) slots.push_back(words[variables[input]]);
  REQUIRE(function.program.run(slots) == word_of(gates, root));

  const Budget budget;
  Solver solver(budget);
  const auto shifted = [](int literal) { return literal + (literal < 0 ? -1 : 1); };
  std::vector<int> clause;
  for (const int literal : function.clauses) {
    if (literal != 0) clause.push_back(shifted(literal));
    if (literal == 0) solver.add(std::exchange(clause, {}));
  }
  for (unsigned bit = 0; bit < 16; ++bit) {
    const auto literal = [&](std::size_t variable, std::uint64_t word) {
      return shifted(static_cast<int>(variable)) * ((word >> bit & 1U) != 0 ? 1 : -1);
    };
    std::vector<int> values{literal(1, word_of(gates, root))};
    for (std::size_t i = 0; i < function.used.size(); ++i)
      values.push_back(literal(2 + i, slots[1 + i]));
    CHECK(solver.solve(values) == Solver::Result::satisfiable);
    values[0] = -values[0];
    CHECK(solver.solve(values) == Solver::Result::unsatisfiable);
  }
  return function;
}

}  // namespace

TEST_CASE("a simplified rule and its clauses have the rule's values") {
  int with_extras = 0;
  for (std::uint64_t seed = 0; seed < testing::seeds_of(200); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const auto inputs = static_cast<std::uint32_t>(seed % 50 == 0 ? 150 : 1 + seed % 30);
    ExpressionGraph graph;
    const Expr root = random_expression(graph, inputs, random);
    with_extras += checked_simplification(graph, root, inputs, Care::quick).extras > 0 ? 1 : 0;
  }
  if (testing::all_seeds) {
    CHECK(with_extras > 10);
    CHECK(with_extras < 190);
  }
}

TEST_CASE("a rule gets a short form whatever the order of its inputs") {
  // In the order of their numbers, x0 & x9 | x1 & x10 | ... has a diagram of a thousand nodes.
  constexpr std::uint32_t pairs = 9;
  for (const Care care : {Care::quick, Care::thorough}) {
    for (const bool parity : {false, true}) {
      ExpressionGraph graph;
      Expr rule = Expr::constant(false);
      // It is written out as one product for each set of pairs, so that it has to be simplified.
      for (std::uint32_t set = 1; set < 1U << pairs; ++set) {
        Expr product = Expr::constant(!parity || std::popcount(set) % 2 == 1);
        for (std::uint32_t i = 0; i < pairs; ++i) {
          const Expr both = graph.conjunction(graph.variable(i), graph.variable(pairs + i));
          product = graph.conjunction(product, both.negated_if((set >> i & 1U) == 0));
        }
        rule = graph.disjunction(rule, product);
      }
      const Function function = checked_simplification(graph, rule, 2 * pairs, care);
      if (care == Care::thorough) CHECK(function.program.gates.size() < 10 * pairs);
    }
  }
}

TEST_CASE("sifting keeps a diagram's function, and mostly makes it smaller") {
  std::size_t smaller = 0;
  for (std::uint64_t seed = 0; seed < testing::seeds_of(100); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const auto inputs = static_cast<std::uint32_t>(1 + seed % 10);
    ExpressionGraph graph;
    const Expr root = random_expression(graph, inputs, random);
    std::vector<std::uint32_t> order(inputs);
    std::iota(order.rbegin(), order.rend(), 0U);
    const Budget budget;
    Diagram diagram = Diagram::of(graph, root, order, 1'000'000, budget).value();
    const Decisions sifted = diagram.reordered(seed % 4 == 0 ? 10 : 1'000'000).decisions();
    // Sifting counts a function and its negation apart, and the diagram shares them.
    CHECK(sifted.nodes.size() <= 2 * diagram.decisions().nodes.size());
    smaller += sifted.nodes.size() < diagram.decisions().nodes.size() ? 1U : 0U;

    std::vector<std::uint64_t> words(inputs), gates;
    for (std::size_t block = 0; block < 16; ++block) {
      for (std::size_t i = 0; i < inputs; ++i) words[i] = counting_word(i, block);
      graph.evaluate(words, gates);
      std::vector<std::uint64_t> values{0};
      for (const DiagramNode& node : sifted.nodes) {
        const std::uint64_t x = WordLogic::negated_if(words[node.variable], node.negated);
        const std::uint64_t low = word_of(values, node.low), high = word_of(values, node.high);
        CHECK((!node.monotone || (low & ~high) == 0));
        values.push_back((x & high) | (~x & low));
      }
      CHECK(word_of(values, sifted.result) == word_of(gates, root));
    }
  }
  if (testing::all_seeds) CHECK(smaller > 30);
}
