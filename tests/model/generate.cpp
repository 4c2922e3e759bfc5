#include <set>

#include <doctest/doctest.h>
#include <pbnobs/pbnobs.hpp>

using namespace pbnobs;

TEST_CASE("a seed gives the same network on every platform") {
  const auto form =
      algebraic_form(random_network({.nodes = 3, .subnetworks = 2, .outputs = 1, .seed = 7}));
  CHECK(to_string(form.L[0]) == "δ8[5 7 2 4 6 8 1 3]");
  CHECK(to_string(form.L[1]) == "δ8[5 6 4 4 3 4 4 4]");
  CHECK(to_string(form.H) == "δ2[1 1 2 2 2 2 1 1]");
}

TEST_CASE("every switching value of an invertible network permutes the states") {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    const auto form = algebraic_form(random_network(
        {.nodes = 5, .subnetworks = 2, .rules_per_node = 2, .invertible = true, .seed = seed}));
    CHECK(form.L.size() == 2 * 32);
    for (const LogicalMatrix& next : form.L) {
      CHECK(std::set(next.ones().begin(), next.ones().end()).size() == 32);
    }
  }
}

TEST_CASE("an impossible random network is refused") {
  CHECK_THROWS_AS((void)random_network({.nodes = 0}), Error);
  CHECK_THROWS_AS((void)random_network({.in_degree = 17}), Error);
  CHECK_THROWS_AS((void)random_network({.nodes = ~std::size_t{0}}), Error);
}
