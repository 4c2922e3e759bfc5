#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engines/sat/rules/diagram.hpp"
#include "model/program.hpp"
#include "support/solver.hpp"

namespace pbnobs::detail {

/// Local reasoning tries all cases if they fill at most 16 words. Beyond that a few are sampled,
/// and the solver does the rest.
constexpr std::size_t most_exhaustive_bits = 10;

/// Whether a rule has too many inputs for that, beside the one that is flipped.
[[nodiscard]] constexpr bool is_wide_rule(std::size_t inputs) {
  return inputs > 1 + most_exhaustive_bits;
}

/// A Boolean function, as a short circuit and as clauses. Rules that differ only in which nodes
/// they read share one.
struct Function {
  /// The inputs of the rule as written that matter; these are the inputs of what follows.
  std::vector<std::uint32_t> used;
  Program program;
  /// Clauses, each ended by 0. Variable 1 is the value, 2 + i is input i, and `extras` follow.
  std::vector<int> clauses;
  int extras = 0;
  /// Its `masks_of`, if it is wide.
  std::vector<Cube> masks;

  /// Adds the clauses, each with the literals of `guards` joined to it. `literals[v]` is the
  /// solver's literal for variable v; those of the extras are appended here.
  void add_to(Solver& solver, std::vector<int>& literals, std::vector<int>& guards) const;
};

/// A `thorough` search for a short form pays where a rule is unrolled for many steps.
enum class Care { quick, thorough };

[[nodiscard]] Function simplify(const Program& written, Care care, const Budget& budget);

/// A *mask* gives a few inputs values that decide the result, whatever the other inputs are. This
/// finds up to two. They share no input, so with two, every input is hidden by one of them.
[[nodiscard]] std::vector<Cube> masks_of(const Program& program);

/// A small decision diagram of the program, unless that takes too long to find.
[[nodiscard]] std::optional<Decisions> decisions_of(const Program& program, const Budget& budget);

}  // namespace pbnobs::detail
