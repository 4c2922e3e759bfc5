#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <exception>
#include <functional>
#include <string_view>
#include <thread>
#include <utility>
#include <vector>

#include "support/budget.hpp"

// Sorting, allocating and freeing look like single steps, but take seconds on a table of all
// states, or double the memory before the watcher sees it. These forms of them keep to a `Budget`.

namespace pbnobs::detail {

/// Work on fewer items than this is over in milliseconds.
inline constexpr std::size_t few_items = std::size_t{1} << 16U;

template <class T, class Less = std::less<>>
void sort_within(std::vector<T>& values, const Budget& budget, const Less& less = {}) {
  if (values.size() < few_items) return std::sort(values.begin(), values.end(), less);
  std::sort(values.begin(), values.end(), [&](const T& a, const T& b) {
    budget.check();
    return less(a, b);
  });
}

template <class T>
void sort_unique(std::vector<T>& values, const Budget& budget) {
  sort_within(values, budget);
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

/// `size` copies of `value`.
template <class T>
[[nodiscard]] std::vector<T> filled_within(std::size_t size, const Budget& budget, T value = {}) {
  std::vector<T> values;
  values.reserve(size);
  while (values.size() < size) {
    budget.check();
    values.resize(std::min(size, values.size() + few_items), value);
  }
  return values;
}

/// For `grow(values, ...).push_back(...)`: a full vector is held twice while it moves.
template <class T>
std::vector<T>& grow(std::vector<T>& values, const Budget& budget, std::string_view what) {
  budget.check();
  if (values.size() == values.capacity())
    budget.require(static_cast<double>(values.size() * sizeof(T)), what);
  return values;
}

/// For tables that double when they are full: checks that the memory is there before they do.
class Doubling {
 public:
  /// `bytes_each` is what a doubling takes for each place that it adds.
  Doubling(double bytes_each, std::string_view what) : bytes_each_(bytes_each), what_(what) {}

  /// Call it before the tables have to hold the item with this number.
  void expect(std::size_t item, const Budget& budget) {
    if (item < room_) return;
    const std::size_t room = std::bit_ceil(item + 1);
    budget.require(bytes_each_ * static_cast<double>(room - room_), what_);
    room_ = room;
  }

 private:
  double bytes_each_;
  std::string_view what_;
  std::size_t room_ = 0;
};

/// Frees what these own on a thread of its own, so that a call can return at once from a limit.
template <class... Owners>
void free_in_background(Owners&... owners) noexcept {
  try {
    std::thread([... owned = std::move(owners)] {}).detach();
  } catch (const std::exception&) {
    // With no thread or no memory to be had, it is freed on this thread.
  }
}

/// Whether a limit other than that on memory is reached. Only then may freeing be put off.
[[nodiscard]] inline bool in_a_hurry(const Budget& budget) {
  return budget.exhausted() && budget.fits(0);
}

}  // namespace pbnobs::detail
