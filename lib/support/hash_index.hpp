#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "support/prefetch.hpp"

namespace pbnobs::detail {

/// The library's flat hash table. It holds the numbers of items that its owner keeps, so it costs
/// 8 to 16 bytes an item, whatever they are.
class HashIndex {
 public:
  static constexpr std::uint32_t none = ~0U;

  /// Empties it, and makes room for this many items.
  void reset(std::size_t items) {
    slots_.assign(std::bit_ceil(2 * items | (items < 2 ? 2 : 0)), none);
    shift_ = std::countl_zero(std::uint64_t{slots_.size() - 1});
  }
  [[nodiscard]] std::size_t room() const { return slots_.size() / 2; }

  /// The slot that holds the number of the item with this key for which `same` is true. If there is
  /// no such item, the slot holds `none`, and the caller may put the number of a new one there.
  template <class Same>
  [[nodiscard]] std::uint32_t& slot(std::uint64_t key, const Same& same) {
    return slots_[place(key, same)];
  }
  template <class Same>
  [[nodiscard]] std::uint32_t find(std::uint64_t key, const Same& same) const {
    return slots_[place(key, same)];
  }
  /// The slot that a search tries first. It is worth prefetching in a table beyond the caches.
  [[nodiscard]] const std::uint32_t& home(std::uint64_t key) const { return slots_[start(key)]; }

  /// Indexes the distinct items 0..count-1 afresh, with room for at least one more.
  template <class Key>
  void rebuild(std::size_t count, const Key& key_of) {
    reset(count + 1);
    for (std::uint32_t i = 0; i < count; ++i) {
      if (i + prefetch_distance < count) prefetch(&home(key_of(i + prefetch_distance)));
      slot(key_of(i), [](auto) { return false; }) = i;
    }
  }

 private:
  [[nodiscard]] std::size_t start(std::uint64_t key) const {
    return key * 0x9e3779b97f4a7c15ULL >> shift_;
  }

  template <class Same>
  [[nodiscard]] std::size_t place(std::uint64_t key, const Same& same) const {
    std::size_t i = start(key);
    while (slots_[i] != none && !same(slots_[i])) i = (i + 1) & (slots_.size() - 1);
    return i;
  }

  std::vector<std::uint32_t> slots_ = {none, none};
  int shift_ = 63;
};

}  // namespace pbnobs::detail
