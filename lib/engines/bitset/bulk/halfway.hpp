#pragma once

#include <map>

#include "engines/bitset/bulk/pass.hpp"

namespace pbnobs::detail {

/// The pairs at which one thread's paths got halfway. A pass from least steps sees only one side of
/// each path, so the longest path is found again from these.
class HalfwayPairs {
 public:
  /// Paths of this length end in these pairs. Nothing is kept once the pass has no room.
  void keep(Pass& pass, std::uint64_t length, const Pairs& pairs) {
    if (pass.take_room(pairs.size)) kept_[length].append(pairs);
  }
  bool keep(Pass& pass, std::uint64_t length, Point a, Point b) {
    if (!pass.take_room(1)) return false;
    kept_[length].push(a, b);
    return true;
  }

  /// Call this after the pass. It appends a pair from each path that got halfway in the pass, and
  /// that may be longer than any seen so far.
  void take_candidates(const Pass& pass, Pairs& out);

 private:
  bool advance(const Pass& pass, const Pairs& pairs, Direction direction, std::uint64_t steps,
               std::size_t most, Pairs& out);

  std::map<std::uint64_t, Pairs> kept_;  // by the length of their paths
  Pairs now_, next_;
};

}  // namespace pbnobs::detail
