#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "engines/sat/unroll/miter.hpp"

namespace pbnobs::detail {

/// Asks outright for the cycles of one period after another. The periods take turns in slices of
/// work, and each keeps its solver: a ring's conflicts cost far less than a long path's, but one
/// may need thousands of them.
class Rings {
 public:
  /// Cycles of the `known` periods have been seen elsewhere.
  Rings(const Dynamics& dynamics, const Region& region, const std::set<std::size_t>& known,
        const Budget& budget)
      : dynamics_(dynamics), region_(region), known_(known), budget_(budget) {}

  /// Every period up to this one is worth a search at this effort.
  [[nodiscard]] static std::size_t longest_period(Effort effort) { return 1 + 2 * effort; }
  /// Admits those periods, and longer ones that are known.
  void widen(Effort effort);
  /// Whether some admitted period is not yet ruled out.
  [[nodiscard]] bool open() const;
  /// Does a slice of work on one of those, and gives the disjoint cycles that it found.
  [[nodiscard]] std::vector<Witness> search();
  /// The slices so far, each counted by its period.
  [[nodiscard]] std::size_t work() const { return work_; }

 private:
  struct Ring {
    LemmaBook book;
    std::optional<Miter> miter;
    std::size_t slices = 0;
    bool ruled_out = false;
  };

  const Dynamics& dynamics_;
  const Region& region_;
  const std::set<std::size_t>& known_;
  const Budget& budget_;
  std::map<std::size_t, Ring> rings_;  // by period
  std::size_t work_ = 0;
};

/// A cycle of the same period on a subset of its nodes, as small as a quick search can make it.
[[nodiscard]] Witness shrunk_by_ring(const Dynamics& dynamics, Witness cycle, const Budget& budget);

}  // namespace pbnobs::detail
