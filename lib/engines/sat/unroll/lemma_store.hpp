#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "engines/sat/unroll/miter.hpp"

namespace pbnobs::detail {

/// One sensor set after another leaves nearly the same region, and most lemmas about its cycles
/// hold again. Proving one again takes a few conflicts, far less than finding it did. This keeps
/// the lemmas of the latest long searches.
class LemmaStore {
 public:
  using Rounds = std::shared_ptr<const std::vector<Lemmas::Round>>;

  LemmaStore() = default;
  /// Nothing is lost with an empty store but time.
  LemmaStore(LemmaStore&& /*other*/) noexcept {}

  void keep(const Miter& path);
  /// Those of the latest region that is much like this one; null if there is none.
  [[nodiscard]] Rounds near(const Region& region) const;

 private:
  mutable std::mutex mutex_;
  std::vector<std::pair<Region, Rounds>> latest_;  // last
};

/// Goes through an earlier search again on a new path, round by round.
class Replay {
 public:
  explicit Replay(LemmaStore& store) : store_(store) {}

  /// Brings `path` to `depth` steps, and proves the rounds that it has room for. True if the
  /// earlier search went deeper: a path this long then most likely exists, and need not be sought.
  bool catch_up(Miter& path, std::size_t depth, const std::atomic<bool>& give_up = false);
  /// Stores what `path` has learnt, unless the earlier search is still ahead of it.
  void store(const Miter& path) const;

 private:
  LemmaStore& store_;
  LemmaStore::Rounds rounds_;
  bool asked_ = false;
  std::size_t next_ = 0;
};

}  // namespace pbnobs::detail
