#pragma once

#include <map>
#include <unordered_map>
#include <vector>

#include "sat/hunt.hpp"
#include "sat/regions.hpp"

namespace pbnobs::detail {

/// The search for one kind of obstruction, component by component. It remembers the regions that
/// hold none, since neighbouring sensor sets leave mostly the same components.
class Sweep {
 public:
  /// No later sensor set leaves more than `unread` unread.
  Sweep(const Dynamics& dynamics, Sought sought, const Region& unread, const Budget& budget);

  /// The nodes that local reasoning could not clear at the start, less `sensors`.
  [[nodiscard]] Region candidates(const NodeSet& sensors) const;

  [[nodiscard]] Hunt run(const NodeSet& sensors, Effort effort);

 private:
  struct Undecided {
    Effort effort = 0;
    Region suspects;
  };

  [[nodiscard]] Hunt hunt(const Region& part, Effort effort) const;
  [[nodiscard]] std::vector<Region> unsettled_parts(const Region& region) const;
  [[nodiscard]] bool settled(const Region& part) const;
  void settle(const Region& part);

  const Dynamics& dynamics_;
  Sought sought_;
  const Budget& budget_;
  Region candidates_;
  std::vector<Region> clean_;
  std::unordered_multimap<Signal, std::size_t> clean_with_;
  std::map<Region, Undecided> undecided_;
};

}  // namespace pbnobs::detail
