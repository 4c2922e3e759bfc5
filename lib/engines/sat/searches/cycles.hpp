#pragma once

#include <atomic>
#include <optional>
#include <vector>

#include "engines/sat/searches/region_search.hpp"
#include "engines/sat/searches/rings.hpp"
#include "engines/sat/simulate/sampler.hpp"

namespace pbnobs::detail {

/// The search for cycles that differ within one region. One task deepens a path until none is that
/// long, which proves that there is no cycle, and tries to close the paths that it sees. The other
/// simulates, and asks for rings outright. If it has a thread of its own, it goes on with rings for
/// as long as the path is being deepened.
class CycleSearch final : public RegionSearch {
 public:
  CycleSearch(const Dynamics& dynamics, Region region, const CycleHints& hints, LemmaStore& lemmas,
              const Budget& budget);

  [[nodiscard]] RegionResult run(Effort effort) override;

 private:
  /// Disjoint cycles, and the nodes of the region that they leave.
  struct Disjoint {
    Region left;
    std::vector<Witness> cycles{};
  };

  void run_level(Effort effort);
  void keep(Witness cycle, Disjoint& found);

  void deepen(Effort effort, Disjoint& found);
  std::size_t close(Effort effort, Disjoint& found);

  void try_samples(Effort effort, Disjoint& found);

  [[nodiscard]] bool has_small_cone() const { return !cone_.empty(); }

  const Dynamics& dynamics_;
  const Region region_;
  const Region cone_;  // empty unless it is small
  const CycleHints& hints_;
  const Budget& budget_;
  Effort next_effort_ = 0;
  RegionResult result_;

  std::optional<Miter> path_;
  Replay replay_;
  std::size_t depth_ = 2;
  std::optional<Sampler> sampler_;
  Rings rings_;

  std::atomic<bool> deepening_ = false;
  /// Whether one side has found a cycle or ruled them out, which stops the other.
  std::atomic<bool> over_ = false;
};

}  // namespace pbnobs::detail
