#pragma once

#include <atomic>
#include <optional>
#include <set>
#include <vector>

#include "engines/sat/hunt.hpp"
#include "engines/sat/sampler.hpp"

namespace pbnobs::detail {

/// What the cycles found so far say about the next ones, which tend to be variations of them.
struct CycleHints {
  std::vector<Trace> pairs;  // with no steps
  std::set<std::size_t> periods;

  void add(const Witness& cycle);
};

/// The search for cycles that differ within one region. It deepens a path until none is that
/// long, which proves that there is no cycle, and tries to close the paths that it sees. Beside
/// that, it asks for rings outright, and simulates.
class CycleHunt final : public RegionHunt {
 public:
  CycleHunt(const Dynamics& dynamics, Region region, const CycleHints& hints, const Budget& budget);

  [[nodiscard]] Hunt run(Effort effort) override;

 private:
  /// Disjoint cycles, and the nodes of the region that they leave.
  struct Disjoint {
    Region left;
    std::vector<Witness> cycles{};

    void keep(Witness cycle);
  };

  bool has_small_cone();
  void try_rings(Effort effort, Disjoint& found);
  void try_samples(Effort effort, Disjoint& found);
  void deepen(Effort effort, Disjoint& found);
  [[nodiscard]] Witness shrunk_witness(Miter& ring) const;
  [[nodiscard]] Witness smallest(Witness cycle) const;

  const Dynamics& dynamics_;
  const Region region_;
  const CycleHints& hints_;
  const Budget& budget_;
  Effort next_effort_ = 0;
  Hunt result_;

  std::optional<Region> cone_;
  std::optional<Sampler> sampler_;
  std::set<std::size_t> ringless_;  // the periods that are ruled out
  std::optional<Miter> path_;
  std::size_t depth_ = 2;
  /// Whether a ring or a sample has given a cycle, and whether the path has ruled them out. Each
  /// side then stops the other.
  std::atomic<bool> found_ = false, proved_ = false;
};

}  // namespace pbnobs::detail
