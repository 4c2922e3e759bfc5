#include <iostream>

#include <pbnobs/pbnobs.hpp>

/// Prints the minimum sensor sets of a model, one to a line.
int main(int argc, char** argv) try {
  if (argc != 2) return 2;
  const auto network = pbnobs::read_network(argv[1]);
  for (const auto& sensors : pbnobs::minimum_sensors(network, {.all = true}).sensor_sets) {
    for (const auto& name : network.names(sensors)) std::cout << name << ' ';
    std::cout << '\n';
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
