#include <numeric>

#include <doctest/doctest.h>
#include <pbnobs/algebra.hpp>
#include <pbnobs/error.hpp>
#include <pbnobs/generate.hpp>
#include <pbnobs/io.hpp>

#include "support/oracle.hpp"
#include "support/random.hpp"

using namespace pbnobs;

namespace {

using Dense = std::vector<std::vector<int>>;

Dense dense(const LogicalMatrix& matrix) {
  Dense result(matrix.rows(), std::vector<int>(matrix.columns()));
  for (std::size_t c = 0; c < matrix.columns(); ++c) result[matrix[c]][c] = 1;
  return result;
}

Dense tensor(const Dense& a, const Dense& b) {
  Dense result(a.size() * b.size());
  for (std::size_t i = 0; i < result.size(); ++i) {
    for (const int x : a[i / b.size()]) {
      for (const int y : b[i % b.size()]) result[i].push_back(x * y);
    }
  }
  return result;
}

Dense product(const Dense& a, const Dense& b) {
  Dense result(a.size(), std::vector<int>(b[0].size()));
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t k = 0; k < b.size(); ++k) {
      for (std::size_t j = 0; j < b[0].size(); ++j) result[i][j] += a[i][k] * b[k][j];
    }
  }
  return result;
}

LogicalMatrix random_matrix(detail::Random& random, std::size_t columns) {
  const std::size_t rows = 1 + random.below(6);
  std::vector<std::uint32_t> ones(columns);
  for (auto& one : ones) one = static_cast<std::uint32_t>(random.below(rows));
  return {rows, ones};
}

/// The number in δ order of the specimen's state, in which bit i is node i.
std::uint32_t in_delta_order(std::uint32_t state, std::size_t nodes) {
  std::uint32_t number = 0;
  for (std::size_t i = 0; i < nodes; ++i) number = 2 * number + (~state >> i & 1U);
  return number;
}

}  // namespace

TEST_CASE("the products of logical matrices follow their definitions") {
  detail::Random random(1);
  for (int round = 0; round < 200; ++round) {
    const auto a = random_matrix(random, 1 + random.below(6));
    const auto b = random_matrix(random, 1 + random.below(6));
    CHECK(dense(kronecker(a, b)) == tensor(dense(a), dense(b)));
    const std::size_t common = std::lcm(a.columns(), b.rows());
    CHECK(dense(semi_tensor(a, b)) ==
          product(tensor(dense(a), dense(identity_matrix(common / a.columns()))),
                  tensor(dense(b), dense(identity_matrix(common / b.rows())))));
    const auto c = random_matrix(random, a.columns());
    for (std::size_t j = 0; j < a.columns(); ++j) {
      CHECK(khatri_rao(a, c)[j] == kronecker({a.rows(), {a[j]}}, {c.rows(), {c[j]}})[0]);
    }
  }
}

TEST_CASE("structure matrices put true first") {
  const auto implies = structure_matrix({{"a", "b"}, {true, true, false, true}});
  CHECK(to_string(implies) == "δ2[1 2 1 1]");
  CHECK(semi_tensor(semi_tensor(implies, delta(2, {1})), delta(2, {2})) == delta(2, {2}));
  const Network network = parse_network("a, a -> b\nb, !a\n");
  CHECK(structure_matrix(network, NodeId{0}) == implies);
  CHECK(khatri_rao(implies, structure_matrix(network, NodeId{1})) == algebraic_form(network).L[0]);
}

TEST_CASE("the paper's example has the paper's matrices") {
  const auto form = algebraic_form(read_network(PBNOBS_SOURCE_DIR "/examples/apoptosis.pbn"));
  CHECK(form.L ==
        std::vector{delta(8, {7, 7, 4, 4, 7, 5, 4, 2}), delta(8, {5, 5, 4, 4, 5, 5, 4, 4}),
                    delta(8, {3, 3, 4, 4, 7, 5, 8, 6}), delta(8, {1, 1, 4, 4, 5, 5, 8, 8})});
  CHECK(form.H == delta(2, {2, 1, 1, 2, 2, 1, 2, 1}));
  CHECK(form.p[2] == doctest::Approx(0.63));
}

TEST_CASE("L, P and Q agree with the tables of random networks, and lead back to them") {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    const auto specimen = testing::random_specimen(seed, seed % 8 == 0 ? 7 : 4);
    const auto form = algebraic_form(specimen.network);
    const auto number = [&](std::uint32_t x) { return in_delta_order(x, specimen.nodes); };
    const auto states = static_cast<std::uint32_t>(specimen.output.size());
    const auto p = transition_matrix(form);
    const auto q = pair_matrix(form);
    REQUIRE(form.L.size() == specimen.next.size());
    REQUIRE(q.size() == states * states);
    for (std::uint32_t x = 0; x < states; ++x) {
      CHECK(form.H[number(x)] == form.H.rows() - 1 - specimen.output[x]);
      const std::uint32_t y = (5 * x + 1) % states;
      std::map<std::uint32_t, double> single, both;
      for (std::size_t v = 0; v < form.L.size(); ++v) {
        const auto& next = specimen.next[v];
        CHECK(form.L[v][number(x)] == number(next[x]));
        single[number(next[x])] += specimen.probability[v];
        both[number(next[x]) * states + number(next[y])] += specimen.probability[v];
      }
      const std::size_t z = number(x) * states + number(y);
      CHECK(p.rows(number(x)).size() == single.size());
      CHECK(q.rows(z).size() == both.size());
      for (const auto& e : single) CHECK(p.at(e.first, number(x)) == doctest::Approx(e.second));
      for (const auto& e : both) CHECK(q.at(e.first, z) == doctest::Approx(e.second));
    }
    const auto again = algebraic_form(from_matrices(form));
    CHECK(again.L == form.L);
    CHECK(again.H == form.H);
  }
}

TEST_CASE("H may have any number of rows, and H and p may be missing") {
  const auto swap = delta(4, {1, 3, 2, 4});
  CHECK(from_matrices({{swap}}).output_names().empty());
  CHECK(algebraic_form(from_matrices({{swap}, delta(3, {3, 1, 2, 3})})).H ==
        delta(4, {3, 1, 2, 3}));
}

TEST_CASE("malformed matrices are refused") {
  const auto swap = delta(2, {2, 1});
  CHECK_THROWS_AS((void)delta(2, {0}), Error);
  CHECK_THROWS_AS((void)delta(2, {3}), Error);
  CHECK_THROWS_AS((void)khatri_rao(swap, delta(2, {1})), Error);
  CHECK_THROWS_AS((void)structure_matrix({{"a"}, {true}}), Error);
  for (const AlgebraicForm& form : {AlgebraicForm{},
                                    {{delta(3, {1, 2, 3})}},
                                    {{delta(2, {1})}},
                                    {{swap}, delta(2, {1})},
                                    {{swap, swap}},
                                    {{swap, swap}, {}, {0.5, 0.6}},
                                    {{swap, swap}, {}, {1.5, -0.5}}}) {
    CHECK_THROWS_AS((void)from_matrices(form), Error);
    CHECK_THROWS_AS((void)pair_matrix(form), Error);
  }
}

TEST_CASE("matrices that would not fit are refused") {
  const auto large = identity_matrix(1U << 17U);
  CHECK_THROWS_AS((void)kronecker(large, large), TooLarge);
  CHECK_THROWS_AS((void)pair_matrix({{large}}), TooLarge);
  CHECK_THROWS_AS((void)algebraic_form(random_network({.nodes = 64})), TooLarge);
  CHECK_THROWS_AS((void)algebraic_form(random_network({.nodes = 24, .rules_per_node = 3})),
                  TooLarge);
  CHECK_THROWS_AS((void)algebraic_form(random_network({.nodes = 2, .outputs = 33})), TooLarge);
}
