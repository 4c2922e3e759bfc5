#pragma once

#include <atomic>
#include <future>

#include "support/parallel.hpp"

namespace pbnobs::detail {

/// A new thread may get the id of one that has ended, and so its `PerThread` values. The C library
/// orders the two, but out of the sanitizer's sight.
struct Handover {
  static inline std::atomic<int> ended = 0;
  Handover() { static_cast<void>(ended.load(std::memory_order_acquire)); }
  ~Handover() { ended.fetch_add(1, std::memory_order_release); }
};

// ThreadSanitizer cannot see the synchronisation inside an installed TBB, so tests/races has the
// loops run on threads that it understands.
inline void share_out(std::size_t begin, std::size_t end, const RangeBody& body, int splits = 2) {
  static std::atomic<int> helpers = 0;
  if (end - begin < 2 || splits == 0 || helpers.load(std::memory_order_relaxed) >= 8) {
    return body(begin, end);
  }
  struct Count {
    Count() { helpers.fetch_add(1, std::memory_order_relaxed); }
    ~Count() { helpers.fetch_sub(1, std::memory_order_relaxed); }
  } const count;
  const std::size_t middle = begin + (end - begin) / 2;
  auto rest = std::async(std::launch::async, [&] {
    const Handover handover;
    share_out(middle, end, body, splits - 1);
  });
  share_out(begin, middle, body, splits - 1);
  rest.get();
}

template <class Partitioner>
void run_loop(std::size_t count, const RangeBody& body, std::size_t /*grain*/) {
  share_out(0, count, body);
}

inline void run_apart(const std::function<void()>& work, unsigned /*threads*/) { work(); }

}  // namespace pbnobs::detail
