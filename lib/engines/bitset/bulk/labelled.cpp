#include "engines/bitset/bulk/labelled.hpp"

#include <algorithm>
#include <cassert>

namespace pbnobs::detail {
namespace {

/// A new group begins wherever the label changes, or `parts` says so of two neighbours.
template <class Parts>
void renumber(Labelled& groups, const Parts& parts) {
  std::uint32_t* const labels = groups.second();
  std::uint32_t number = 0;
  for (std::size_t i = 0; i < groups.size; ++i) {
    const bool last = i + 1 == groups.size || labels[i] != labels[i + 1] ||
                      parts(groups.first()[i], groups.first()[i + 1]);
    labels[i] = number;
    number += last ? 1U : 0U;
  }
  groups.labels = number + 1;
}

}  // namespace

void label(const Groups& groups, Labelled& result) {
  result.reserve(result.size = groups.points.size());
  std::copy(groups.points.begin(), groups.points.end(), result.first());
  std::uint32_t* next = result.second();
  for (std::uint32_t g = 0; g < groups.size(); ++g) next = std::fill_n(next, groups[g].size(), g);
  result.labels = groups.size();
}

void make_room_for_labels(Labelled& groups, std::uint64_t factor) {
  if (groups.labels * factor <= Labelled::most_labels) return;
  renumber(groups, [](Point, Point) { return false; });
  assert(groups.labels * factor <= Labelled::most_labels);
}

void drop_merged(Labelled& groups, HashIndex& index) {
  index.reset(groups.size);
  const auto row = [&](std::size_t i) {
    return std::uint64_t{groups.second()[i]} << 32U | groups.first()[i];
  };
  std::uint32_t kept = 0;
  for (std::size_t i = 0; i < groups.size; ++i) {
    std::uint32_t& slot = index.slot(row(i), [&](auto other) { return row(other) == row(i); });
    if (slot != HashIndex::none) continue;
    groups.first()[kept] = groups.first()[i];
    groups.second()[kept] = groups.second()[i];
    slot = kept++;
  }
  groups.size = kept;
}

void split_by_readings(Labelled& groups, const Visible& readings, const Kernels& kernels,
                       Columns& scratch) {
  for (Point bits = kernels.varying_bits(groups) & readings.bits(); bits != 0; bits &= bits - 1) {
    make_room_for_labels(groups, 2);
    kernels.split_by_bit(groups, bits & (0U - bits), scratch);
  }
  const std::uint32_t* const wide = readings.wide();
  if (wide == nullptr) return;
  for_each_group(groups, [&](std::span<const Point> group) {
    Point* const first = groups.first() + (group.data() - groups.first());
    std::sort(first, first + group.size(),
              [&](Point a, Point b) { return std::pair(wide[a], a) < std::pair(wide[b], b); });
  });
  renumber(groups, [&](Point a, Point b) { return wide[a] != wide[b]; });
}

}  // namespace pbnobs::detail
