#pragma once

#include <atomic>
#include <cstddef>
#include <functional>
#include <new>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <thread>

#include <pbnobs/error.hpp>
#include <pbnobs/question.hpp>

#include "support/clock.hpp"
#include "support/memory.hpp"

namespace pbnobs::detail {

/// Unwinds a computation at a limit. It never leaves the library: each entry point turns it into
/// a status, or into `TooLarge`.
struct Interrupted : std::runtime_error {
  using std::runtime_error::runtime_error;
};

#ifdef NDEBUG
inline constexpr bool assertions_on = false;
#else
inline constexpr bool assertions_on = true;
#endif

/// Short enough for a string to hold without allocating.
inline constexpr const char* out_of_memory = "out of memory";

/// Enforces `Limits` from its construction on. A thread watches the clock and the memory, so that
/// a hot loop pays for one relaxed load.
class Budget {
 public:
  /// The watching thread calls `referee` at each of its polls.
  explicit Budget(const Limits& limits = {}, std::function<void(Budget&)> referee = {});

  /// Whether a limit is reached. While the budget rests, the call blocks.
  [[nodiscard]] bool exhausted() const {
    if (state_.load(std::memory_order_relaxed) == State::running) return false;
    state_.wait(State::resting);
    return state_ == State::stopped;
  }
  /// Throws `Interrupted` once a limit is reached.
  void check() const {
    if (exhausted()) throw Interrupted(reason_.load());
  }
  void stop(const char* reason);
  /// Holds up every thread at its next `check`, or lets them go on.
  void rest(bool resting);

  [[nodiscard]] Seconds elapsed() const { return now() - start_; }
  /// Whether `bytes` more stay within the memory limit. A double, as sizes like 4^n overflow.
  [[nodiscard]] bool fits(double bytes) const;
  /// Throws `Interrupted` unless `bytes` fit: "<what> needs 3 GiB, ...<advice>".
  void require(double bytes, std::string_view what, std::string_view advice = {}) const;

  /// Runs `work` apart from the caller's own parallel tasks, and within the thread limit. Every
  /// public function that has a parallel loop goes through here.
  void run(const std::function<void()>& work) const;

 private:
  enum class State { running, resting, stopped };

  void poll();

  Limits limits_;  // with the memory filled in
  MemoryGauge gauge_;
  Seconds start_ = now();
  std::atomic<State> state_ = State::running;
  std::atomic<const char*> reason_ = nullptr;
  std::jthread watcher_;
};

/// Runs `work`, and gives the limit that stopped it in words; nothing if none did.
template <class Work>
[[nodiscard]] std::string until_limit(const Work& work) {
  try {
    try {
      work();
      return {};
    } catch (const Interrupted& limit) {
      return limit.what();
    }
  } catch (const std::bad_alloc&) {
    return out_of_memory;
  }
}

/// Runs `work` under `limits`, for a function whose result has no status: a limit is `TooLarge`.
template <class Work>
auto within(const Limits& limits, const Work& work) {
  std::optional<std::invoke_result_t<Work, const Budget&>> result;
  const std::string limit = until_limit([&] {
    const Budget budget(limits);
    budget.check();
    budget.run([&] { result.emplace(work(budget)); });
  });
  if (!result) throw TooLarge(limit);
  return std::move(*result);
}

/// Counts the work of reading or writing a file, in lines, tokens and gates. Limits apply only
/// after `free_work`, so a small model is read even under a time limit of 0, and gets an answer.
class Meter {
 public:
  static constexpr std::size_t free_work = 200'000;

  /// No limit at all.
  Meter() = default;
  explicit Meter(const Limits& limits) : budget_(std::in_place, limits) {}

  /// Throws `Interrupted` at a limit.
  void spend(std::size_t work = 1) {
    if ((spent_ += work) > free_work && budget_) budget_->check();
  }
  /// `parallel_tasks` within the thread limit. Only one of the tasks may `spend`.
  void run_tasks(std::size_t count, const std::function<void(std::size_t)>& body) const;

 private:
  std::optional<Budget> budget_;
  std::size_t spent_ = 0;
};

}  // namespace pbnobs::detail
