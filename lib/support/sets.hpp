#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

#include <boost/dynamic_bitset.hpp>
#include <boost/iterator/function_output_iterator.hpp>

namespace pbnobs::detail {

/// The positions of the set bits, ascending.
template <class T = std::uint32_t>
[[nodiscard]] std::vector<T> members(const boost::dynamic_bitset<>& set) {
  std::vector<T> result;
  result.reserve(set.count());
  std::size_t first = 0;
  // Boost's own search for the next bit takes several times as long.
  const auto add_block = [&](boost::dynamic_bitset<>::block_type block) {
    for (; block != 0; block &= block - 1)
      result.push_back(static_cast<T>(first + static_cast<std::size_t>(std::countr_zero(block))));
    first += boost::dynamic_bitset<>::bits_per_block;
  };
  boost::to_block_range(set, boost::make_function_output_iterator(add_block));
  return result;
}

template <class Range>
[[nodiscard]] boost::dynamic_bitset<> set_of(std::size_t size, const Range& positions) {
  boost::dynamic_bitset<> set(size);
  for (const auto position : positions) set.set(static_cast<std::size_t>(position));
  return set;
}

/// The same numbers as another type.
template <class To, class From>
[[nodiscard]] std::vector<To> list_as(const std::vector<From>& numbers) {
  std::vector<To> result(numbers.size());
  std::ranges::transform(numbers, result.begin(), [](From n) { return static_cast<To>(n); });
  return result;
}

template <class T>
void sort_unique(std::vector<T>& values) {
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

/// Union-find. The least member of a class is its representative.
class Partition {
 public:
  explicit Partition(std::size_t size) : parent_(size) {
    std::iota(parent_.begin(), parent_.end(), 0U);
  }

  /// A new class of one member.
  std::uint32_t add() { return parent_.emplace_back(static_cast<std::uint32_t>(parent_.size())); }

  std::uint32_t find(std::uint32_t x) {
    while (parent_[x] != x) x = parent_[x] = parent_[parent_[x]];
    return x;
  }

  /// Whether the two were in different classes.
  bool unite(std::uint32_t a, std::uint32_t b) {
    a = find(a);
    b = find(b);
    parent_[std::max(a, b)] = std::min(a, b);
    return a != b;
  }

 private:
  std::vector<std::uint32_t> parent_;
};

}  // namespace pbnobs::detail
