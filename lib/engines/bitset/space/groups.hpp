#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "engines/bitset/space/state_space.hpp"

namespace pbnobs::detail {

/// Groups of two or more distinct points. A group of g points stands for its g(g-1)/2 pairs, all
/// of which have looked alike so far.
struct Groups {
  std::vector<Point> points;
  std::vector<std::size_t> ends;

  [[nodiscard]] std::size_t size() const { return ends.size(); }
  [[nodiscard]] std::span<const Point> operator[](std::size_t g) const {
    const std::size_t first = g == 0 ? 0 : ends[g - 1];
    return std::span(points).subspan(first, ends[g] - first);
  }
  [[nodiscard]] double pairs() const;
  void add(std::span<const Point> group) {
    points.insert(points.end(), group.begin(), group.end());
    ends.push_back(points.size());
  }
};

/// The look-alike groups of all states, in slices that can be worked on apart.
class InitialGroups {
 public:
  InitialGroups(const StateSpace& space, Mask sensors);

  [[nodiscard]] std::size_t slices() const { return slices_; }
  [[nodiscard]] Groups slice(std::size_t number, const Budget& budget) const;
  [[nodiscard]] std::vector<Groups> all_slices(const Budget& budget) const;

 private:
  const StateSpace& space_;
  Mask sensors_;
  Mask slicing_;  // the sensors whose values pick the slice
  std::size_t slices_;
};

/// Appends to `out` the look-alike groups within `points`, which it reorders.
void split(std::span<Point> points, const Visible& readings, Groups& out, const Budget& budget);

/// Until `visit` returns false.
template <class Visit>
void for_each_pair(std::span<const Point> group, const Visit& visit) {
  for (std::size_t i = 1; i < group.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (!visit(group[j], group[i])) return;
    }
  }
}

}  // namespace pbnobs::detail
