#include <doctest/doctest.h>
#include <pbnobs/pbnobs.hpp>
#include <sys/wait.h>
#include <unistd.h>

#include "support/parallel.hpp"

using namespace pbnobs;

TEST_CASE("a child that is forked after parallel work gets the same answer, on one thread") {
  const Network network = random_network({.nodes = 11, .subnetworks = 2, .invertible = true});
  const SolveOptions options{.all = true, .engine = Engine::bitset, .limits = {.threads = 2}};
  for (int round = 0; round < 5; ++round) {
    const Solution before = minimum_sensors(network, options);
    const pid_t child = fork();
    REQUIRE(child >= 0);
    if (child == 0) {
      alarm(60);
      const bool same = minimum_sensors(network, options).sensor_sets == before.sensor_sets;
      _exit(same && pbnobs::detail::available_threads(0) == 1 ? 0 : 1);
    }
    int status = -1;
    REQUIRE(waitpid(child, &status, 0) == child);
    CHECK(status == 0);
  }
}
