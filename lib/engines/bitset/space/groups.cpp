#include "engines/bitset/space/groups.hpp"

#include <bit>

#include "support/paced.hpp"
#include "support/parallel.hpp"

namespace pbnobs::detail {
namespace {

/// Slices of fewer states cost more to hand out than to work on.
constexpr int least_slice_bits = 10;

/// Moves the points without `bit` to the front, with no branch on the data.
std::size_t partition(std::span<Point> points, Point bit, const std::uint32_t* keys) {
  std::size_t front = 0;
  for (Point& slot : points) {
    const Point point = slot;
    slot = points[front];
    points[front] = point;
    front += ((keys == nullptr ? point : keys[point]) & bit) == 0 ? 1U : 0U;
  }
  return front;
}

/// Calls `found` with each class of two or more points that agree on `bits` of their key: the
/// point itself, or its entry in `keys`. A radix sort that skips the bits that do not vary.
template <class Found>
void for_each_class(std::span<Point> points, Point bits, const std::uint32_t* keys,
                    const Budget& budget, const Found& found) {
  while (points.size() > 1) {
    budget.check();
    Point any = 0;
    Point all = bits;
    for (const Point point : points) {
      const Point key = keys == nullptr ? point : keys[point];
      any |= key;
      all &= key;
    }
    bits &= any & ~all;
    if (bits == 0) return found(points);
    const std::size_t front = partition(points, std::bit_floor(bits), keys);
    for_each_class(points.first(front), bits, keys, budget, found);
    points = points.subspan(front);
  }
}

}  // namespace

double Groups::pairs() const {
  double twice = 0;
  for (std::size_t g = 0; g < size(); ++g) {
    const auto count = static_cast<double>((*this)[g].size());
    twice += count * (count - 1);
  }
  return twice / 2;
}

InitialGroups::InitialGroups(const StateSpace& space, Mask sensors)
    : space_(space), sensors_(sensors), slicing_(sensors) {
  // The low nodes stay inside a slice, so that its states lie close together in the tables.
  while (slicing_ != 0 && std::popcount(space.all_nodes() & ~slicing_) < least_slice_bits) {
    slicing_ &= slicing_ - 1;
  }
  slices_ = sensors == space.all_nodes() ? 0 : std::size_t{1} << std::popcount(slicing_);
}

Groups InitialGroups::slice(std::size_t number, const Budget& budget) const {
  Mask base = 0;
  for (Mask left = slicing_; left != 0; left &= left - 1, number /= 2) {
    if (number % 2 != 0) base |= left & (0U - left);
  }
  const Mask inner = sensors_ & ~slicing_;
  const Mask unread = space_.all_nodes() & ~sensors_;
  const Visible outputs(space_, 0);
  Groups groups;
  groups.points.reserve(space_.size() / slices_);
  auto points = filled_within<Point>(std::size_t{1} << std::popcount(unread), budget);
  Mask read = 0;
  do {
    Mask rest = 0;
    for (Point& point : points) {
      point = space_.point(base | read | rest);
      rest = (rest - unread) & unread;
    }
    split(points, outputs, groups, budget);
    read = (read - inner) & inner;
  } while (read != 0);
  return groups;
}

std::vector<Groups> InitialGroups::all_slices(const Budget& budget) const {
  budget.require(static_cast<double>(2 * space_.size() * sizeof(Point)), "the look-alike groups");
  std::vector<Groups> all(slices_);
  parallel_for(slices_, [&](std::size_t number) { all[number] = slice(number, budget); });
  return all;
}

void split(std::span<Point> points, const Visible& readings, Groups& out, const Budget& budget) {
  const auto add = [&](std::span<Point> group) { out.add(group); };
  for_each_class(points, readings.bits(), nullptr, budget, [&](std::span<Point> group) {
    if (readings.wide() == nullptr) return add(group);
    for_each_class(group, ~0U, readings.wide(), budget, add);
  });
}

}  // namespace pbnobs::detail
