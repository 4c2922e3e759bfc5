#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "model/model.hpp"
#include "support/random.hpp"

// States and rules by level. All of this serves Boolean networks too, whose levels are 0 and 1.

namespace pbnobs::detail {

/// "'A' has the levels 0 to 2", for messages.
[[nodiscard]] std::string levels_in_words(const Model& model, std::size_t node);
/// Throws `Error`, with `place`, unless the node has this level.
void check_level(const Model& model, std::size_t node, std::uint64_t level, Place place = {});

/// "2", "1..2", or "*" for all the levels of a node with this top.
[[nodiscard]] std::string range_text(LevelRange range, Level top);

/// The level of each node. Throws `Error` unless the state is of the model's kind and size.
[[nodiscard]] std::vector<Level> levels_of(const Model& model, const State& state);
/// The reverse.
[[nodiscard]] State state_of(const Model& model, std::vector<Level> levels);

[[nodiscard]] constexpr Level one_step_towards(Level level, Level target) {
  return target > level ? level + 1 : target < level ? level - 1 : level;
}

/// An expression for each level of one node, from level 1 up. Those past its top are false.
using ByLevel = std::array<Expr, max_level>;

/// One step of a node, in a circuit. `now` says "at least k" for each k, and so does
/// the result; `conditions` are those of the rule that fires.
[[nodiscard]] ByLevel stepped(ExpressionGraph& graph, std::span<const Expr> now,
                              const ByLevel& conditions);

/// Numbers the thresholds node by node. Node i has those from entry i up to entry i + 1.
[[nodiscard]] std::vector<std::uint32_t> first_thresholds(const Model& model);

/// A uniformly random level up to `top`.
[[nodiscard]] inline Level random_level(Random& random, Level top) {
  return top == 1 ? Level{random.bit()} : static_cast<Level>(random.below(top + 1));
}

/// The level that every rule of the node gives, if that is a constant.
[[nodiscard]] std::optional<Level> constant_level(const Model& model, std::size_t node);

/// The rules and outputs of a model in one state after another.
class Evaluation {
 public:
  explicit Evaluation(const Model& model) : model_(model) {}

  void set_state(std::span<const Level> levels);
  [[nodiscard]] bool holds(Expr expr) const { return (word_of(gates_, expr) & 1U) != 0; }
  /// The level that one of the node's rules gives.
  [[nodiscard]] Level target(std::size_t node, const Rule& rule) const {
    Level level = model_.top(node);
    while (level > 0 && !holds(model_.condition(rule, level))) --level;
    return level;
  }

 private:
  const Model& model_;
  std::vector<std::uint64_t> gates_;
};

}  // namespace pbnobs::detail
