// Many small solves from Python, against the same loop here. Neither side times making the
// networks.

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <sstream>

#include <pbnobs/pbnobs.hpp>

#include "measure.hpp"

namespace bench {
namespace {

void against_python(pbnobs::RandomOptions family, benchmark::UserCounters& counters) {
  constexpr std::size_t count = 1000;
  const char* const python = std::getenv("PBNOBS_PYTHON");
  expect(python != nullptr, "PBNOBS_PYTHON names a Python that has the package");
  std::vector<pbnobs::Network> networks;
  for (family.seed = 1; family.seed <= count; ++family.seed)
    networks.push_back(pbnobs::random_network(family));
  double here = INFINITY;
  double there = INFINITY;
  for (int round = 0; round < 5; ++round) {
    std::size_t sensors = 0;
    here = std::min(here, seconds([&] {
                      for (const auto& network : networks)
                        sensors += minimum_sensors(network).sensor_sets.at(0).count();
                    }));
    std::istringstream output(
        run_process({python, PBNOBS_SOLVES, std::to_string(count), std::to_string(family.nodes),
                     std::to_string(family.subnetworks), std::to_string(family.outputs)})
            .output);
    double time = 0;
    std::size_t their_sensors = 0;
    expect(output >> time >> their_sensors && their_sensors == sensors,
           "Python needs as many sensors");
    there = std::min(there, time);
  }
  counters["cpp_s"] = here;
  counters["python_s"] = there;
  counters["ratio"] = there / here;
}

}  // namespace

void add_python_benchmarks() {
  for (const std::size_t subnetworks : {1U, 2U, 4U}) {
    add_comparison("python/subnetworks:" + std::to_string(subnetworks), [=](auto& counters) {
      against_python({.nodes = 40, .subnetworks = subnetworks, .outputs = 4}, counters);
    });
  }
}

}  // namespace bench
