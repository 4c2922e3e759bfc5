#pragma once

#include <cstdint>
#include <vector>

#include <pbnobs/network.hpp>

namespace testing {

/// A rule or an output. Bit i of a state is node i.
struct Table {
  std::vector<std::uint32_t> regulators;
  std::vector<bool> values;
  double probability = 1;

  [[nodiscard]] std::size_t row(std::uint32_t state) const;
  bool operator()(std::uint32_t state) const;
};

/// A network as plain truth tables, which can be edited.
struct Recipe {
  /// By subnetwork, then by node.
  std::vector<std::vector<std::vector<Table>>> rules;
  std::vector<double> weights;
  std::vector<Table> outputs;

  [[nodiscard]] std::size_t nodes() const { return rules[0].size(); }
};

/// A small network, and its transitions. They come from the recipe, not from the library.
struct Specimen {
  pbnobs::Network network;
  std::size_t nodes = 0;
  /// `next[v][x]`, for each switching value v of positive probability.
  std::vector<std::vector<std::uint32_t>> next{};
  std::vector<double> probability{};
  std::vector<std::uint32_t> output{};
  /// The nodes that keep their value under every rule.
  std::uint32_t inputs = 0;
  /// If a question's variants have rules of their own: one for each.
  std::vector<Specimen> models{};

  [[nodiscard]] const Specimen& variant(std::size_t v) const {
    return models.empty() ? *this : models[v];
  }
};

/// The seed picks the family too: with subnetworks, per-node rules, both or neither; with or
/// without outputs, inputs and rules of probability 0; invertible, nearly so, or not at all.
Recipe random_recipe(std::uint64_t seed, std::size_t most_nodes = 5);
/// Random rules seldom share a steady state. This makes most nodes latches, which read themselves,
/// and edits the rules so that they leave some random states as they are.
void plant_steady_states(Recipe& recipe, std::uint64_t seed);
Specimen specimen_of(const Recipe& recipe);

inline Specimen random_specimen(std::uint64_t seed, std::size_t most_nodes = 5) {
  return specimen_of(random_recipe(seed, most_nodes));
}

}  // namespace testing
