#include "engines/sat/function.hpp"

#include <utility>

#include <doctest/doctest.h>

#include "support/random.hpp"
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

}  // namespace

TEST_CASE("a simplified rule and its clauses have the rule's values") {
  const Budget budget;
  int with_extras = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const auto inputs = static_cast<std::uint32_t>(seed % 50 == 0 ? 150 : 1 + seed % 30);
    ExpressionGraph graph;
    const Expr root = random_expression(graph, inputs, random);
    std::vector<std::uint32_t> variables;
    const Function function = simplify(ProgramCutter(graph).cut({&root, 1}, variables));
    with_extras += function.extras > 0 ? 1 : 0;

    std::vector<std::uint64_t> words(inputs), gates, slots{0};
    for (auto& word : words) word = random.word();
    graph.evaluate(words, gates);
    for (const auto input : function.used) slots.push_back(words[variables[input]]);
    REQUIRE(function.program.run(slots) == word_of(gates, root));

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
  }
  CHECK(with_extras > 10);
  CHECK(with_extras < 190);
}
