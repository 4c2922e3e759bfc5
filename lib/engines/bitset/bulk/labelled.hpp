#pragma once

#include <cstdint>

#include "engines/bitset/bulk/kernels.hpp"
#include "engines/bitset/space/groups.hpp"

// The less frequent operations on labelled groups.

namespace pbnobs::detail {

void label(const Groups& groups, Labelled& result);

/// Calls `visit` with the points of each group.
template <class Visit>
void for_each_group(const Labelled& groups, const Visit& visit) {
  for (std::size_t first = 0, last = 0; first < groups.size; first = last) {
    while (last < groups.size && groups.second()[last] == groups.second()[first]) ++last;
    visit(std::span(groups.first() + first, last - first));
  }
}

/// Makes sure that `labels` can be multiplied by `factor`, by numbering the groups afresh.
void make_room_for_labels(Labelled& groups, std::uint64_t factor);

/// Points that have merged within a group count once.
void drop_merged(Labelled& groups, HashIndex& index);

/// Splits every group until its points look alike.
void split_by_readings(Labelled& groups, const Visible& readings, const Kernels& kernels,
                       Columns& scratch);

}  // namespace pbnobs::detail
