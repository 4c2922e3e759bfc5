#pragma once

#include <atomic>
#include <cstdint>
#include <mutex>
#include <optional>
#include <utility>

#include "bitset/state_space.hpp"

namespace pbnobs::detail {

/// Keeps, of the runs that parallel tasks find, the one that a single thread would find first.
/// Tasks are ranked in that thread's order.
class FirstFound {
 public:
  /// Whether the task of this rank can stop.
  [[nodiscard]] bool beaten(std::uint64_t rank) const {
    return rank_.load(std::memory_order_relaxed) <= rank;
  }

  void offer(std::uint64_t rank, PairRun run) {
    const std::lock_guard lock(mutex_);
    if (beaten(rank)) return;
    rank_ = rank;
    run_ = std::move(run);
  }

  [[nodiscard]] std::optional<PairRun> take() { return std::move(run_); }

 private:
  std::atomic<std::uint64_t> rank_ = ~std::uint64_t{0};
  std::mutex mutex_;
  std::optional<PairRun> run_;
};

}  // namespace pbnobs::detail
