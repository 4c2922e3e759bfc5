#pragma once

#include <map>
#include <mutex>
#include <string_view>
#include <vector>

#include <pbnobs/solve.hpp>

#include "support/clock.hpp"

namespace pbnobs::detail {

/// Time and counts by technique. Threads may share it. docs/cli.md explains each name.
class Statistics {
 public:
  /// Counts one use of a technique, from its construction to its end, even one cut off by a limit.
  class Timer {
   public:
    Timer(Statistics& all, std::string_view technique) : all_(all), entry_(all.entry(technique)) {}
    Timer(const Timer&) = delete;
    ~Timer() {
      const std::lock_guard lock(all_.mutex_);
      ++entry_.calls;
      entry_.obstructions += found_;
      entry_.seconds += (now() - start_).count();
    }

    void found(std::size_t obstructions) { found_ += obstructions; }

   private:
    Statistics& all_;
    Statistic& entry_;
    std::size_t found_ = 0;
    Seconds start_ = now();
  };

  /// `technique` is a string literal.
  [[nodiscard]] Timer time(std::string_view technique) { return {*this, technique}; }

  [[nodiscard]] std::vector<Statistic> list() const {
    std::vector<Statistic> all;
    for (const auto& [technique, entry] : entries_) all.emplace_back(entry).technique = technique;
    return all;
  }

 private:
  Statistic& entry(std::string_view technique) {
    const std::lock_guard lock(mutex_);
    return entries_[technique];
  }

  std::mutex mutex_;
  std::map<std::string_view, Statistic> entries_;
};

}  // namespace pbnobs::detail
