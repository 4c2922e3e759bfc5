#include "support/budget.hpp"

#include <algorithm>
#include <cmath>
#include <condition_variable>
#include <fstream>
#include <mutex>
#include <sstream>

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/task_arena.h>
#include <pbnobs/error.hpp>
#include <sys/resource.h>
#include <unistd.h>

namespace pbnobs::detail {
namespace {

constexpr std::chrono::milliseconds poll_interval{10};

std::size_t page_size() { return static_cast<std::size_t>(sysconf(_SC_PAGESIZE)); }

std::size_t resident_bytes() {
  std::size_t total = 0;
  std::size_t resident = 0;
  if (std::ifstream("/proc/self/statm") >> total >> resident) return resident * page_size();
  rusage usage{};  // without /proc, the peak is the best figure there is
  getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
  return static_cast<std::size_t>(usage.ru_maxrss);
#else
  return static_cast<std::size_t>(usage.ru_maxrss) * 1024;
#endif
}

std::size_t default_memory() {
  auto bytes = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES)) * page_size();
  std::size_t container = 0;
  if (std::ifstream("/sys/fs/cgroup/memory.max") >> container) bytes = std::min(bytes, container);
  return bytes / 5 * 4;
}

std::string in_words(double bytes) {
  std::ostringstream text;
  text.precision(4);
  if (bytes >= 0x1p50) {
    text << "over a million GiB";
  } else if (bytes >= 0x1p30) {
    text << bytes / 0x1p30 << " GiB";
  } else {
    text << std::ceil(bytes / 0x1p20) << " MiB";
  }
  return text.str();
}

}  // namespace

bool fits_in_memory(double bytes, const Limits& limits) {
  const std::size_t memory = limits.memory ? *limits.memory : default_memory();
  return static_cast<double>(resident_bytes()) + bytes <= static_cast<double>(memory);
}

Budget::Budget(const Limits& limits) : limits_(limits) {
  if (!limits.memory) limits_.memory = default_memory();
  if (limits.time && !(limits.time->count() >= 0)) throw Error("the time limit is negative");
  poll();
  watcher_ = std::jthread([this](const std::stop_token& finished) {
    std::mutex mutex;
    std::condition_variable_any wake;
    std::unique_lock lock(mutex);
    while (!exhausted() && !wake.wait_for(lock, finished, poll_interval,
                                          [&] { return finished.stop_requested(); })) {
      poll();
    }
  });
}

void Budget::poll() {
  if (limits_.stop.stop_requested()) {
    reason_ = "interrupted";
  } else if (limits_.time && std::chrono::steady_clock::now() - start_ >= *limits_.time) {
    reason_ = "the time limit was reached";
  } else if (!fits(0)) {
    reason_ = "the memory limit was reached";
  }
}

void Budget::require(double bytes, std::string_view what, std::string_view advice) const {
  // Small blocks are left to the watcher: reading the resident size costs a system call.
  if (bytes < 0x1p20 || fits(bytes)) return;
  throw Interrupted(std::string(what) + " needs " + in_words(bytes) +
                    " more, and the memory limit is " +
                    in_words(static_cast<double>(*limits_.memory)) + std::string(advice));
}

void Budget::run(const std::function<void()>& work) const {
  if (limits_.threads == 0) return work();
  // TBB prints a warning when asked for more threads than it may start.
  const auto most = tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism);
  tbb::task_arena(static_cast<int>(std::min<std::size_t>(limits_.threads, most))).execute(work);
}

}  // namespace pbnobs::detail
