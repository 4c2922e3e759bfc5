#pragma once

#include <cstdint>
#include <vector>

#include <pbnobs/network.hpp>

namespace testing {

/// The level of each node.
using Levels = std::vector<pbnobs::Level>;

/// Numbers the states. Node i is digit i, in the base of its number of levels. So in a Boolean
/// network, bit i of a state is node i.
struct Shape {
  /// Each node's top level. It is empty if all of those are 1.
  Levels tops{};

  [[nodiscard]] pbnobs::Level top(std::size_t node) const { return tops.empty() ? 1 : tops[node]; }
  /// What one level of the node adds to a state's number. Past the last node, that is the number of
  /// states.
  [[nodiscard]] std::uint32_t unit(std::size_t node) const;
  [[nodiscard]] pbnobs::Level level(std::uint32_t state, std::size_t node) const {
    return state / unit(node) % (top(node) + 1);
  }
  [[nodiscard]] std::uint32_t with(std::uint32_t state, const pbnobs::FixedLevels& levels) const;
  /// Bit i is set if the states differ on node i.
  [[nodiscard]] std::uint32_t differing(std::uint32_t x, std::uint32_t y) const;
};

/// A rule or an output, with a row for all levels of its regulators. The first changes slowest.
struct Table {
  std::vector<std::uint32_t> regulators;
  /// The level that it gives in each row.
  Levels values;
  double probability = 1;

  [[nodiscard]] std::size_t row(const Shape& shape, std::uint32_t state) const;
  /// The levels of the regulators in that row.
  [[nodiscard]] Levels levels_in(const Shape& shape, std::size_t row) const;
  [[nodiscard]] std::size_t rows(const Shape& shape) const;
};

/// A network as plain truth tables, which can be edited.
struct Recipe {
  /// By subnetwork, then by node.
  std::vector<std::vector<std::vector<Table>>> rules;
  std::vector<double> weights;
  std::vector<Table> outputs;
  Shape shape{};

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
  Shape shape{};

  [[nodiscard]] std::uint32_t states() const { return shape.unit(nodes); }
  [[nodiscard]] const Specimen& variant(std::size_t v) const {
    return models.empty() ? *this : models[v];
  }
};

/// The seed picks the family too: with subnetworks, per-node rules, both or neither; with or
/// without outputs, inputs and rules of probability 0; invertible, nearly so, or not at all.
Recipe random_recipe(std::uint64_t seed, std::size_t most_nodes = 5);
/// Gives some nodes more levels, one at least, as far as `most_states` allows. The wiring, the
/// switching and the inputs stay, and the tables are drawn anew.
void add_levels(Recipe& recipe, std::uint64_t seed, std::uint32_t most_states);
/// Random rules seldom share a steady state. This makes most nodes latches, which read themselves,
/// and edits the rules so that they leave some random states as they are.
void plant_steady_states(Recipe& recipe, std::uint64_t seed);
Specimen specimen_of(const Recipe& recipe);

inline Specimen random_specimen(std::uint64_t seed, std::size_t most_nodes = 5) {
  return specimen_of(random_recipe(seed, most_nodes));
}

}  // namespace testing
