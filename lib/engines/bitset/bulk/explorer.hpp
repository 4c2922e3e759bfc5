#pragma once

#include <cstdint>
#include <deque>

#include "engines/bitset/bulk/labelled.hpp"
#include "engines/bitset/bulk/path_walker.hpp"

namespace pbnobs::detail {

/// One thread's buffers. They outlive a search, since fresh memory costs page faults.
struct Workspace {
  /// For the paths of one length.
  struct Level {
    Labelled images, large;
    Pairs pairs;
  };

  std::deque<Level> levels{};
  Labelled start{};
  Columns scratch{};
  HashIndex index{};
};

/// Follows in bulk the paths from some groups, which have `length` pairs so far. Groups are split
/// while they are large, and small ones become pairs. Where the paths do not die out, or the words
/// multiply, `walker` takes over.
void explore(Task task, const Groups& groups, std::uint64_t length, Floor floor,
             Workspace& workspace, PathWalker& walker);

}  // namespace pbnobs::detail
