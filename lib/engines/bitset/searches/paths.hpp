#pragma once

#include <cstdint>

#include "engines/bitset/bulk/explorer.hpp"
#include "engines/bitset/searches/searches.hpp"
#include "support/parallel.hpp"

namespace pbnobs::detail {

/// Follows every path of distinct look-alike pairs. A path that merges just ends.
class PathSearch {
 public:
  /// A chunk is one thread's share of work at a time. By default, it and what it splits into stay
  /// in the first cache.
  PathSearch(const StateSpace& space, const Kernels& kernels, const Budget& budget,
             std::size_t chunk_points = 2048)
      : space_(space), kernels_(kernels), budget_(budget), chunk_points_(chunk_points) {}

  /// A cycle, or the longest path's number of pairs. It is faster if some path is known to have
  /// `known_length` pairs. Several threads may call this at once.
  [[nodiscard]] Outcome run(Mask sensors, std::uint64_t known_length);

 private:
  const StateSpace& space_;
  const Kernels& kernels_;
  const Budget& budget_;
  std::size_t chunk_points_;
  PerThread<Workspace> workspaces_{[] { return Workspace{}; }};
};

/// Follows paths from pairs that differ on one or two nodes, for about `steps` steps. It may miss
/// a cycle, and its horizon is a lower bound.
[[nodiscard]] Outcome sample_paths(const StateSpace& space, Mask sensors, std::uint64_t steps,
                                   const Budget& budget);

}  // namespace pbnobs::detail
