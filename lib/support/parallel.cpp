#include "support/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <stdexcept>
#include <string_view>

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include <pthread.h>

#include "support/budget.hpp"

namespace pbnobs::detail {
namespace {

// A forked child has none of TBB's threads, and any of them may have held one of its locks. So if
// TBB was in use before the fork, the child never calls it, and runs each loop on one thread.
std::atomic<bool> tbb_in_use = false;
bool tbb_lost = false;
[[maybe_unused]] const int fork_handler =
    pthread_atfork(nullptr, nullptr, [] { tbb_lost = tbb_in_use; });

/// Within work that has one thread, which needs no arena.
thread_local bool alone = false;

bool may_use_tbb() {
  if (alone) return false;
  if (!tbb_in_use) tbb_in_use = true;
  return !tbb_lost;
}

#ifndef PBNOBS_PLAIN_THREADS  // tests/races brings its own
template <class Partitioner>
void run_loop(std::size_t count, const RangeBody& body, std::size_t grain) {
  std::atomic<std::size_t> done = 0;
  const auto counted = [&](const tbb::blocked_range<std::size_t>& range) {
    body(range.begin(), range.end());
    done.fetch_add(range.size(), std::memory_order_relaxed);
  };
  try {
    tbb::parallel_for(tbb::blocked_range<std::size_t>(0, count, grain), counted, Partitioner());
  } catch (const std::runtime_error& error) {
    // The threads were counted beforehand, but another process may have taken the last one since.
    // TBB has no type for that failure, only these words.
    if (!std::string_view(error.what()).starts_with("pthread_create")) throw;
    throw Interrupted("no thread could be started");
  }
  // An exception in a neighbouring task cancels this loop. That one then reaches the caller.
  if (done != count) throw Interrupted("the work was cancelled");
}

void run_apart(const std::function<void()>& work, unsigned threads) {
  bool done = false;
  const auto apart = [&] {
    tbb::task_group_context context(tbb::task_group_context::isolated);
    const auto task = [&](int) {
      work();
      done = true;
    };
    tbb::parallel_for(0, 1, task, context);
  };
  if (threads == 0) {
    tbb::this_task_arena::isolate(apart);
  } else {
    tbb::task_arena(static_cast<int>(available_threads(threads))).execute(apart);
  }
  if (!done) throw Interrupted("the work was cancelled");
}
#endif

}  // namespace

void parallel_ranges(std::size_t count, const RangeBody& body, std::size_t grain) {
  if (count > grain && may_use_tbb()) return run_loop<tbb::auto_partitioner>(count, body, grain);
  if (count > 0) body(0, count);
}

void parallel_tasks(std::size_t count, const std::function<void(std::size_t)>& body) {
  const auto each = [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) body(i);
  };
  if (count < 2 || !may_use_tbb()) return each(0, count);
  run_loop<tbb::simple_partitioner>(count, each, 1);
}

unsigned available_threads(unsigned threads) {
  if (threads == 1 || !may_use_tbb()) return 1;
  if (threads == 0) return static_cast<unsigned>(tbb::this_task_arena::max_concurrency());
  // TBB prints a warning when asked for more threads than it may start.
  const auto most = tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism);
  return static_cast<unsigned>(std::min<std::size_t>(threads, most));
}

void isolated(const std::function<void()>& work, unsigned threads) {
  if (threads != 1 && may_use_tbb()) return run_apart(work, threads);
  struct Restore {
    bool before = std::exchange(alone, true);
    ~Restore() { alone = before; }
  } const restore;
  work();
}

}  // namespace pbnobs::detail
