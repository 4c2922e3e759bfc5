#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include <pbnobs/paper.hpp>

#include "algebra/tables.hpp"

namespace pbnobs::detail {

/// What a `PairSystem` holds. Here a pair is the plain number of its `PairIndex`.
struct PairSpace {
  /// Throws `Interrupted` unless the sets of the whole procedure fit.
  PairSpace(const Network& source, const NodeSet& measured, const Budget& budget);

  Network network;
  StateTables tables;
  std::vector<std::uint32_t> readings;
  /// The distinct tables of `tables.next`: all that the structure of Q depends on.
  std::vector<std::vector<std::uint32_t>> maps;

  [[nodiscard]] std::size_t size() const { return std::size_t{1} << (2 * tables.nodes); }
  [[nodiscard]] std::uint32_t first(std::uint32_t z) const { return z >> tables.nodes; }
  [[nodiscard]] std::uint32_t second(std::uint32_t z) const { return z & (tables.states() - 1); }
  /// ξ, as the bits of a state.
  [[nodiscard]] std::uint32_t difference(std::uint32_t z) const { return first(z) ^ second(z); }
  [[nodiscard]] std::uint32_t folded(std::uint32_t x, std::uint32_t y) const {
    return std::min(x, y) << tables.nodes | std::max(x, y);
  }
  [[nodiscard]] std::uint32_t successor(const std::vector<std::uint32_t>& map,
                                        std::uint32_t z) const {
    return folded(map[first(z)], map[second(z)]);
  }
};

// The steps of paper.hpp, under a budget.

[[nodiscard]] PairClasses classify_pairs(const PairSpace& space,
                                         const std::vector<std::uint32_t>& readings,
                                         const Budget& budget);
[[nodiscard]] Reach reach_surely(const PairSpace& space, const PairSet& target,
                                 const Budget& budget);
[[nodiscard]] PairSet merging_pairs(const PairSpace& space, const PairSet& pairs,
                                    const Budget& budget);
[[nodiscard]] PairSet fixed_pairs(const PairSpace& space, const PairSet& pairs,
                                  const Budget& budget);
[[nodiscard]] PairSet maximum_invariant_set(const PairSpace& space, const PairSet& pairs,
                                            const Budget& budget);

/// Fills in `steps` up to N''.
void find_sets(Explanation& steps, const Budget& budget);

}  // namespace pbnobs::detail
