#pragma once

#include <cstddef>
#include <string>

// What the system says about memory. `root` is where /proc and /sys are found; tests move it.

namespace pbnobs::detail {

/// The bytes that this process may have: the least of the machine's memory, the limits of its
/// control group and of those above it (version 1 or 2), `RLIMIT_AS` and `RLIMIT_DATA`.
[[nodiscard]] std::size_t memory_allowed(const std::string& root = {});

/// Reads the size of this process. That allocates nothing, so it works when memory has run out.
class MemoryGauge {
 public:
  explicit MemoryGauge(const std::string& root = {});

  /// Without /proc only the peak is known. It counts once it has grown since the gauge was made:
  /// an earlier one says nothing of the present.
  [[nodiscard]] std::size_t resident() const;
  /// What `RLIMIT_AS` and `RLIMIT_DATA` leave of the address space; infinite without them.
  [[nodiscard]] double address_space_left() const;

 private:
  struct Sizes {
    std::size_t mapped = 0, resident = 0, data = 0;
  };
  [[nodiscard]] Sizes sizes() const;

  std::string statm_;
  std::size_t first_peak_;
};

}  // namespace pbnobs::detail
