#pragma once

#include <mutex>

#include "problem/engine.hpp"
#include "search/pool.hpp"

namespace pbnobs::detail {

/// All that the search knows of a question, besides what its engine tells it. The members are
/// those of a `Problem`, but several problems may stand behind one engine.
struct Setting {
  const NodeSet& given;
  const NodeSet& allowed;
  bool has_horizon;
  Statistics& statistics;
};

/// Raises the effort until `engine` proves the sensors sufficient, or finds an obstruction.
[[nodiscard]] Findings decide(ObstructionFinder& engine, const NodeSet& sensors);

/// The loop between an engine and the cover solver: cover the known obstructions, ask for one
/// that the cover misses, repeat. It returns once `pool` holds the whole answer, and what it has
/// proved stays there if it is interrupted.
void search(const Setting& setting, ObstructionFinder& engine, Pool& pool, const Budget& budget);

/// The verdict on one sensor set. Engines that race share it, as they share a `Pool` in a search.
class SharedVerdict {
 public:
  /// Lets `engine` decide the sensors and measure their horizon. What it has shown stays here if it
  /// is interrupted. It is an `internal_error` if another engine has shown something else.
  void check(const Setting& setting, ObstructionFinder& engine, const NodeSet& sensors);
  [[nodiscard]] Verdict result() && { return std::move(known_); }

 private:
  std::mutex mutex_;
  Verdict known_;
};

}  // namespace pbnobs::detail
