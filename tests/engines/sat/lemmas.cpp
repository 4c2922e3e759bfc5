// Repeated lemmas on paths, rings and short paths, against the naive oracle.

#include <doctest/doctest.h>

#include "engines/sat/searches/rings.hpp"
#include "engines/sat/searches/short_path.hpp"
#include "support/oracle.hpp"
#include "support/parallel.hpp"
#include "support/sets.hpp"

using namespace pbnobs;
using namespace pbnobs::detail;

namespace {

/// Whether two distinct states look alike and are both back after `period` steps.
bool has_period(const testing::Specimen& specimen, std::uint32_t read, std::size_t period) {
  std::set<std::vector<std::uint32_t>> readings;
  for (std::uint32_t start = 0; start < specimen.output.size(); ++start) {
    std::vector<std::uint32_t> seen;
    std::uint32_t state = start;
    for (std::size_t step = 0; step < period; ++step, state = specimen.next[0][state])
      seen.insert(seen.end(), {state & read, specimen.output[state]});
    if (state == start && !readings.insert(seen).second) return true;
  }
  return false;
}

/// Random sensors for reconstructibility, with the oracle's answer.
struct CycleTrial {
  testing::Specimen specimen;
  Question question;
  NodeSet read;
  testing::Answer answer;
};

CycleTrial cycle_trial(std::uint64_t seed) {
  const testing::Specimen specimen = testing::random_specimen(seed, 7);
  const Question question{.goal = Goal::reconstructibility,
                          .inputs = seed % 2 == 0 ? Inputs::held : Inputs::known};
  NodeSet read(specimen.nodes, mix(seed) & mix(seed + 1000));
  if (question.inputs == Inputs::known) read |= specimen.network.inputs();
  const testing::Answer answer = testing::oracle_check(specimen, read, question);
  return {specimen, question, read, answer};
}

}  // namespace

TEST_CASE("a lemma is repeated at every time, and with the copies swapped") {
  const Budget budget;
  Solver solver(budget);
  LemmaBook book;
  Lemmas lemmas(book, false);
  std::array<std::array<int, 4>, 2> copy{};
  for (std::size_t time = 0; time < 4; ++time) {
    for (const std::size_t c : {0U, 1U})
      lemmas.name(copy[c][time] = solver.new_variable(), c, time, true);
  }
  const int unnamed = solver.new_variable();
  solver.add({copy[0][1]});
  solver.add({unnamed});
  REQUIRE(solver.solve() == Solver::Result::satisfiable);
  const auto implied = [&](int literal) {
    return solver.solve(std::array{-literal}) == Solver::Result::unsatisfiable;
  };
  lemmas.repeat(solver, 3);
  for (const std::size_t time : {0U, 1U, 2U})
    CHECK((implied(copy[0][time]) && implied(copy[1][time])));
  CHECK(!implied(copy[1][3]));
  lemmas.repeat(solver, 4);
  CHECK(implied(copy[1][3]));
}

TEST_CASE("repeated lemmas never rule out a cycle, and do end some paths early") {
  const Budget budget;
  std::size_t cycles = 0;
  std::size_t early = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    const CycleTrial trial = cycle_trial(seed);
    const Problem problem(trial.specimen.network, trial.question);
    const Dynamics dynamics(problem, budget);
    const Region unread = members(~trial.read);
    LemmaBook book;
    Miter path = Miter::path(dynamics, unread, budget);
    bool open = true;
    while (open && path.steps() < trial.answer.horizon.value_or(12)) {
      path.extend();
      path.repeat_lemmas(book);
      open = path.solve(unread) == Miter::Result::satisfiable;
    }
    if (trial.answer.horizon != 0U) CHECK(open == !trial.answer.sufficient);
    if (!open) CHECK(path.steps_implied() >= trial.answer.horizon);
    cycles += open ? 1 : 0;
    early += !open && path.steps() < trial.answer.horizon ? 1 : 0;
  }
  CHECK(cycles > 30);
  CHECK(early > 0);
}

TEST_CASE("a lemma goes round a ring, and on to another solver with the same book") {
  const Budget budget;
  for (const bool ring : {false, true}) {
    LemmaBook book;
    const LemmaBook::Lemma stays_true{{7, 0, true}, {7, 1, false}};
    std::vector<const LemmaBook::Lemma*> known;
    CHECK(book.exchange({stays_true}, 5, known) == 5);
    CHECK(book.exchange({stays_true}, 9, known) == 5);
    CHECK(known.size() == 1);

    Solver solver(budget);
    Lemmas lemmas(book, ring);
    std::array<int, 3> x{};
    for (std::size_t time = 0; time < x.size(); ++time)
      lemmas.name(x[time] = solver.new_variable(), 7, time);
    lemmas.repeat(solver, x.size());
    CHECK(lemmas.margin() == 5);
    CHECK(solver.solve(std::array{x[0], -x[2]}) == Solver::Result::unsatisfiable);
    CHECK((solver.solve(std::array{x[2], -x[0]}) == Solver::Result::unsatisfiable) == ring);
  }
}

TEST_CASE("a ring with lemmas has a run exactly if there is a cycle of its period") {
  const Budget budget;
  std::array<std::size_t, 2> answers{};
  std::size_t lemmas = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    testing::Recipe recipe = testing::random_recipe(seed, 10);
    recipe.rules.resize(1);
    recipe.weights = {1};
    for (auto& rules : recipe.rules[0]) {
      rules.resize(1);
      rules[0].probability = 1;
    }
    const testing::Specimen specimen = testing::specimen_of(recipe);
    const NodeSet read(specimen.nodes, mix(seed) & mix(seed + 1000) & mix(seed + 2000));
    const Problem problem(specimen.network, {.goal = Goal::reconstructibility});
    const Dynamics dynamics(problem, budget);
    const Region unread = members(~read);
    for (std::size_t period = 1; period <= 6; ++period) {
      CAPTURE(period);
      LemmaBook book;
      Miter ring = Miter::ring(dynamics, unread, period, budget);
      auto result = Miter::Result::unknown;
      // Even after an answer, since what it learnt on the way must not change that.
      for (int conflicts = 1; result == Miter::Result::unknown || conflicts < 4; ++conflicts) {
        ring.repeat_lemmas(book);
        result = ring.solve(unread, conflicts);
      }
      const bool expected =
          has_period(specimen, static_cast<std::uint32_t>(read.to_ulong()), period);
      CHECK((result == Miter::Result::satisfiable) == expected);
      ++answers[expected ? 1 : 0];
      std::vector<const LemmaBook::Lemma*> known;
      book.exchange({}, 0, known);
      lemmas += expected ? known.size() : 0;
    }
  }
  CHECK(std::min(answers[0], answers[1]) > 100);
  CHECK(lemmas > 300);
}

TEST_CASE("rings find real cycles, and a short path rules out cycles only where there is none") {
  const Budget budget;
  std::size_t cycles = 0;
  std::size_t proofs = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    const CycleTrial trial = cycle_trial(seed);
    const Problem problem(trial.specimen.network, trial.question);
    const Dynamics dynamics(problem, budget);
    const Region unread = members(~trial.read);

    const std::set<std::size_t> known{7};
    Rings rings(dynamics, unread, known, budget);
    rings.widen(2);
    std::vector<Witness> found;
    while (found.empty() && rings.open()) found = rings.search();
    for (const Witness& cycle : found) {
      ++cycles;
      CHECK(testing::witness_holds(trial.specimen.network, cycle, trial.question));
      CHECK(!set_of(trial.specimen.nodes, cycle.nodes).intersects(trial.read));
    }

    LemmaBook book;
    ShortPath short_path(dynamics, unread, book, budget);
    Miter path = Miter::path(dynamics, unread, budget);
    const std::array<Miter*, 2> paths{&short_path.path(), &path};
    std::array<bool, 2> refuted{};
    // They share their lemmas as they go.
    parallel_tasks(2, [&](std::size_t side) {
      while (!refuted[side] && paths[side]->steps() < 12 + trial.answer.horizon.value_or(0)) {
        if (side == 1) {
          path.extend();
          path.repeat_lemmas(book);
        }
        const auto result = side == 0 ? short_path.advance() : path.solve(unread);
        refuted[side] = result == Miter::Result::unsatisfiable;
      }
    });
    for (const std::size_t side : {0U, 1U}) {
      CHECK(refuted[side] == trial.answer.sufficient);
      if (refuted[side]) CHECK(paths[side]->steps_implied() >= trial.answer.horizon);
    }
    proofs += trial.answer.sufficient ? 1 : 0;
  }
  CHECK(cycles > 30);
  CHECK(proofs > 30);
}
