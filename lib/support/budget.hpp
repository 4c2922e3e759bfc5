#pragma once

#include <atomic>
#include <cstddef>
#include <functional>
#include <stdexcept>
#include <string_view>
#include <thread>

#include <pbnobs/question.hpp>

namespace pbnobs::detail {

/// Unwinds a computation at a limit. It never leaves the library: each entry point turns it into
/// a status, or into `TooLarge`.
struct Interrupted : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Whether `bytes` more stay within the memory limit. A double, as sizes like 4^n overflow.
[[nodiscard]] bool fits_in_memory(double bytes, const Limits& limits);

/// Enforces `Limits` from its construction on. A thread watches the clock and the memory, so that
/// a hot loop pays for one relaxed load.
class Budget {
 public:
  explicit Budget(const Limits& limits = {});

  [[nodiscard]] bool exhausted() const {
    return reason_.load(std::memory_order_relaxed) != nullptr;
  }
  /// Throws `Interrupted` once a limit is reached.
  void check() const {
    if (exhausted()) throw Interrupted(reason_.load());
  }

  [[nodiscard]] bool fits(double bytes) const { return fits_in_memory(bytes, limits_); }
  /// Throws `Interrupted` unless `bytes` fit: "<what> needs 3 GiB, ...<advice>".
  void require(double bytes, std::string_view what, std::string_view advice = {}) const;

  /// Runs `work` with its parallel loops held to the thread limit.
  void run(const std::function<void()>& work) const;

 private:
  void poll();

  Limits limits_;  // with the memory filled in
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::atomic<const char*> reason_ = nullptr;
  std::jthread watcher_;
};

}  // namespace pbnobs::detail
