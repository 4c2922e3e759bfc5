#pragma once

#include <map>
#include <optional>
#include <vector>

#include "engines/sat/unroll/miter.hpp"

namespace pbnobs::detail {

/// Looks for cycles with *rings*: formulas for two runs that return to their start after a fixed
/// period. The periods take turns in slices of work, and each keeps its solver. A ring's conflicts
/// cost far less than a long path's, but it may need thousands of them.
class Rings {
 public:
  Rings(const Dynamics& dynamics, const Region& region, const Budget& budget)
      : dynamics_(dynamics), region_(region), budget_(budget) {}

  /// Every period up to this one is worth a search at this effort.
  [[nodiscard]] static std::size_t longest_period(Effort effort) { return 1 + 2 * effort; }
  /// Admits those periods.
  void widen(Effort effort);
  /// Whether some admitted period is not yet ruled out.
  [[nodiscard]] bool open() const;
  /// Does a slice of work on one of those, and gives the disjoint cycles that it found.
  [[nodiscard]] std::vector<Witness> search();
  /// The slices so far, each counted by its period.
  [[nodiscard]] std::size_t work() const { return work_; }

 private:
  struct Ring {
    std::optional<Miter> miter;
    std::size_t slices = 0;
    bool ruled_out = false;
  };

  const Dynamics& dynamics_;
  const Region& region_;
  const Budget& budget_;
  std::map<std::size_t, Ring> rings_;  // by period
  std::size_t work_ = 0;
};

}  // namespace pbnobs::detail
