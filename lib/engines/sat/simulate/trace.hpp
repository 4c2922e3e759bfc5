#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <vector>

#include <pbnobs/witness.hpp>

#include "engines/sat/rules/dynamics.hpp"
#include "support/random.hpp"

namespace pbnobs::detail {

/// What is chosen in one step, for each of the two copies.
struct TraceStep {
  std::array<std::size_t, 2> mode{};
  /// A place in `Dynamics::branches`; 0 for a node that is not listed.
  std::array<std::map<Signal, std::uint32_t>, 2> branch{};
  Region inputs_on{};

  [[nodiscard]] std::uint32_t branch_of(Signal node, std::size_t copy) const {
    const auto found = branch[copy].find(node);
    return found == branch[copy].end() ? 0 : found->second;
  }
  bool operator==(const TraceStep&) const = default;
};

/// A run of the two copies. The first starts with `on` true, and every other node false.
struct Trace {
  Region on;
  /// Where the copies differ, at the start and after each step.
  std::vector<Region> differing;
  std::vector<TraceStep> steps;
  /// The steps that are to be repeated.
  std::size_t loop_start = 0, loop_end = steps.size();

  [[nodiscard]] Region ever_differing() const;
};

/// The same for both copies, and at random for these signals.
[[nodiscard]] TraceStep random_step(const Dynamics& dynamics, const Region& signals,
                                    Random& random);
[[nodiscard]] Witness::Step witness_step(const Dynamics& dynamics, const TraceStep& step);

}  // namespace pbnobs::detail
