#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "engines/bitset/walks/pair_memo.hpp"
#include "engines/bitset/walks/pair_table.hpp"

namespace pbnobs::detail {

/// Depth-first search over single look-alike pairs. With a `table` it remembers every pair there.
/// Without, it remembers only those that were dear to work out, which keeps most of its steps out
/// of memory and still bounds the total.
class PairWalker {
 public:
  PairWalker(const StateSpace& space, Mask sensors, Direction direction, const Budget& budget,
             PairTable* table = nullptr);

  /// The number of pairs on the longest look-alike path from this look-alike pair; or nothing,
  /// if it leads to a cycle, or needs more than `most_steps` steps.
  std::optional<std::uint64_t> height(Point a, Point b, std::uint64_t most_steps = ~0ULL);

  /// After `height` gave nothing: the cycle, if that was the reason. Which cycle does not depend
  /// on earlier calls.
  [[nodiscard]] std::optional<PairRun> cycle() const;

  [[nodiscard]] std::uint64_t steps() const { return steps_; }

 private:
  struct Frame {
    Point a, b;
    std::uint32_t next_move;
    std::uint32_t work;
    std::uint64_t height;
  };

  /// 0 if it is not remembered.
  [[nodiscard]] std::uint64_t known_height(Point a, Point b);

  const StateSpace& space_;
  Visible readings_;
  Direction direction_;
  const Budget& budget_;
  PairTable* table_;
  std::vector<Frame> stack_;
  std::optional<std::size_t> cycle_start_;
  PairMemo memo_;
  std::uint64_t steps_ = 0;
};

}  // namespace pbnobs::detail
