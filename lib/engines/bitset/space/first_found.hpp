#pragma once

#include <atomic>
#include <cstdint>
#include <mutex>
#include <optional>
#include <utility>

#include "engines/bitset/space/state_space.hpp"

namespace pbnobs::detail {

/// Keeps, of the runs that parallel tasks find, the one that a single thread would find first.
/// Tasks are ranked in that thread's order.
class FirstFound {
 public:
  /// Whether the task of this rank can stop.
  [[nodiscard]] bool beaten(std::uint64_t rank) const {
    return rank_.load(std::memory_order_relaxed) <= rank;
  }

  void offer(std::uint64_t rank, std::optional<PairRun> run) {
    const std::lock_guard lock(mutex_);
    if (beaten(rank)) return;
    rank_ = rank;
    run_ = std::move(run);
  }
  /// Stops the tasks from this rank on, with nothing found and nothing proved.
  void give_up(std::uint64_t rank) { offer(rank, std::nullopt); }

  /// Both are for when the tasks have ended.
  [[nodiscard]] bool gave_up() const { return beaten(~std::uint64_t{1}) && !run_; }
  [[nodiscard]] std::optional<PairRun> take() { return std::move(run_); }

 private:
  std::atomic<std::uint64_t> rank_ = ~std::uint64_t{0};
  std::mutex mutex_;
  std::optional<PairRun> run_;
};

}  // namespace pbnobs::detail
