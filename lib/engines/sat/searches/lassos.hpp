#pragma once

#include <optional>

#include "engines/sat/local/regions.hpp"
#include "engines/sat/searches/region_search.hpp"

namespace pbnobs::detail {

/// The search for stems or for tails that differ within one region. It deepens a path from or to a
/// wrong pair until none is that long, which proves that there is no obstruction. Harmless cycles
/// may remain, so at each depth it also asks for a *lasso*: such a path with a loop in it.
class LassoSearch final : public RegionSearch {
 public:
  LassoSearch(const Dynamics& dynamics, Sought sought, Region region, const Budget& budget);

  [[nodiscard]] RegionResult run(Effort effort) override;

 private:
  Miter::Result solve_path(Effort effort);
  void try_lassos(Effort effort);
  void try_simulation(Effort effort);
  /// False if nothing that could take a sensor is left of the region.
  bool keep(Witness found, Region& left);

  const Dynamics& dynamics_;
  const Sought sought_;
  const Region region_;
  const Budget& budget_;
  const Region unreadable_;
  RegionResult result_;
  std::optional<Miter> path_;
  std::size_t depth_ = 1;
};

}  // namespace pbnobs::detail
