#pragma once

#include <map>
#include <memory>
#include <unordered_map>
#include <vector>

#include "engines/sat/local/regions.hpp"
#include "engines/sat/searches/region_search.hpp"

namespace pbnobs::detail {

/// The search for one kind of obstruction among the unread nodes. It narrows them by local
/// reasoning, and searches the components of what is left in parallel. It remembers the regions
/// that hold no obstruction, and keeps unfinished searches, since the next sensor set mostly leaves
/// the same components.
class Sweep {
 public:
  /// No later sensor set leaves more than `unread` unread. Merges may be sought in one `mode`.
  Sweep(const Dynamics& dynamics, Sought sought, const Region& unread, const Budget& budget,
        std::size_t mode = any_mode);

  /// The nodes that local reasoning could not clear at the start, less `sensors`.
  [[nodiscard]] Region candidates(const NodeSet& sensors) const;

  /// The findings always have a completion, which is empty after a proof.
  [[nodiscard]] Findings run(const NodeSet& sensors, Effort effort);

  /// A number of steps that no path has, if what was proved so far shows these sensors to suffice.
  [[nodiscard]] std::optional<std::size_t> horizon_bound(const NodeSet& sensors) const;

 private:
  /// A part that was searched with no verdict.
  struct Undecided {
    std::unique_ptr<RegionSearch> search;
    std::optional<Effort> effort;  // the highest so far
    unsigned idle_runs = 0;
  };

  [[nodiscard]] RegionResult search_part(const Region& part, Undecided& state, Effort effort) const;
  [[nodiscard]] std::unique_ptr<RegionSearch> start_search(const Region& part) const;
  [[nodiscard]] RegionResult search_large_part(const Region& part) const;
  [[nodiscard]] std::vector<Witness> search_in_pieces(const Region& part) const;

  /// If the part lies within a region that is proved clean, the bound that came with that proof.
  [[nodiscard]] std::optional<std::size_t> settled(const Region& part) const;
  [[nodiscard]] std::optional<std::size_t> settled(const std::vector<Region>& parts) const;
  void settle(const Region& part, std::size_t bound);

  const Dynamics& dynamics_;
  Sought sought_;
  std::size_t mode_;
  const Budget& budget_;
  Narrowed candidates_;
  CycleHints hints_;
  mutable LemmaStore lemmas_;
  std::vector<std::pair<Region, std::size_t>> clean_;
  std::unordered_multimap<Signal, std::size_t> clean_with_;
  std::map<Region, Undecided> undecided_;
};

}  // namespace pbnobs::detail
