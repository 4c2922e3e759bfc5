#pragma once

#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

namespace pbnobs::detail {

/// Many short lists in one array.
template <class T, class Index = std::size_t>
struct Lists {
  std::vector<T> items;
  std::vector<Index> starts{0};

  void end_list() { starts.push_back(static_cast<Index>(items.size())); }
  [[nodiscard]] std::size_t size() const { return starts.size() - 1; }
  [[nodiscard]] std::span<const T> operator[](std::size_t i) const {
    return {items.data() + starts[i], starts[i + 1] - starts[i]};
  }
};

/// Sorts items into `count` lists, each in the order given. `each(put)` calls `put(list, item)` for
/// every item, and is called twice.
template <class T, class Each>
[[nodiscard]] Lists<T> sorted_into_lists(std::size_t count, const Each& each) {
  Lists<T> lists;
  lists.starts.resize(count + 2);
  each([&](std::size_t list, const T&) { ++lists.starts[list + 2]; });
  std::partial_sum(lists.starts.begin(), lists.starts.end(), lists.starts.begin());
  lists.items.resize(lists.starts.back());
  each([&](std::size_t list, const T& item) { lists.items[lists.starts[list + 1]++] = item; });
  lists.starts.pop_back();
  return lists;
}

}  // namespace pbnobs::detail
