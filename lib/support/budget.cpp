#include "support/budget.hpp"

#include <algorithm>
#include <cmath>
#include <condition_variable>
#include <mutex>
#include <sstream>
#include <system_error>
#include <vector>

#include "support/parallel.hpp"

namespace pbnobs::detail {
namespace {

constexpr std::chrono::milliseconds poll_interval{10};
/// The address space that a thread takes at once: its stack, and its heap in the GNU C library.
constexpr double bytes_per_thread = 80 * 0x1p20;

std::string bytes_in_words(double bytes) {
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

/// How many of `wanted` workers can be started, under `ulimit -u` or a control group's `pids.max`.
/// Only trying tells. TBB keeps its workers, so a number that was possible once is not tried again.
unsigned startable_workers(unsigned wanted) {
  constexpr unsigned reserved = 2;  // for the second engine of a race, and its watcher
  static std::atomic<unsigned> proved = 0;
  if (wanted <= proved) return wanted;
  std::mutex gate;
  std::vector<std::jthread> threads;
  try {
    const std::lock_guard closed(gate);
    while (threads.size() < wanted + reserved)
      threads.emplace_back([&] { const std::lock_guard pass(gate); });
  } catch (const std::system_error&) {
    // The threads that did start are the answer.
  }
  const unsigned workers = std::max(static_cast<unsigned>(threads.size()), reserved) - reserved;
  return proved = std::min(wanted, std::max(workers, proved.load()));
}

}  // namespace

Budget::Budget(const Limits& limits, std::function<void(Budget&)> referee) : limits_(limits) {
  if (!limits.memory) limits_.memory = memory_allowed() / 5 * 4;
  if (limits.time && !(limits.time->count() >= 0)) throw Error("the time limit is negative");
  poll();
  try {
    // Nothing here may allocate: an exception on this thread would end the process.
    watcher_ = std::jthread([this, referee = std::move(referee)](const std::stop_token& finished) {
      std::mutex mutex;
      std::condition_variable wake;
      const std::stop_callback waker(finished, [&] {
        const std::lock_guard lock(mutex);
        wake.notify_one();
      });
      std::unique_lock lock(mutex);
      while (state_ != State::stopped &&
             !wake.wait_for(lock, poll_interval, [&] { return finished.stop_requested(); })) {
        poll();
        if (referee) referee(*this);
      }
    });
  } catch (const std::system_error&) {
    stop("no thread could be started");
  }
}

void Budget::stop(const char* reason) {
  reason_ = reason;
  state_ = State::stopped;
  state_.notify_all();
}

void Budget::rest(bool resting) {
  State from = resting ? State::running : State::resting;
  if (state_.compare_exchange_strong(from, resting ? State::resting : State::running))
    state_.notify_all();
}

bool Budget::fits(double bytes) const {
  return static_cast<double>(gauge_.resident()) + bytes <= static_cast<double>(*limits_.memory) &&
         bytes <= gauge_.address_space_left();
}

void Budget::poll() {
  if (limits_.stop.stop_requested()) {
    stop("interrupted");
  } else if (limits_.time && elapsed() >= *limits_.time) {
    stop("the time limit was reached");
  } else if (!fits(0)) {
    stop("the memory limit was reached");
  }
}

void Budget::require(double bytes, std::string_view what, std::string_view advice) const {
  // Small blocks are left to the watcher: reading the resident size costs a system call.
  if (bytes < 0x1p20 || fits(bytes)) return;
  throw Interrupted(std::string(what) + " needs " + bytes_in_words(bytes) +
                    " more, and the memory limit is " +
                    bytes_in_words(static_cast<double>(*limits_.memory)) + std::string(advice));
}

void Budget::run(const std::function<void()>& work) const {
  // TBB may end the process if it cannot start a worker. So the workers get half of the address
  // space that `ulimit` leaves, and are no more than the system lets us start.
  const double affordable = 1 + std::max(0.0, gauge_.address_space_left() / 2 / bytes_per_thread);
  const unsigned wanted = affordable < 2 ? 1 : available_threads(limits_.threads);
  const unsigned threads =
      1 + startable_workers(static_cast<unsigned>(std::min<double>(wanted, affordable)) - 1);
  isolated(work, threads == 1 || threads < wanted ? threads : limits_.threads);
}

void Meter::run_tasks(std::size_t count, const std::function<void(std::size_t)>& body) const {
  const auto work = [&] { parallel_tasks(count, body); };
  budget_ ? budget_->run(work) : Budget().run(work);
}

}  // namespace pbnobs::detail
