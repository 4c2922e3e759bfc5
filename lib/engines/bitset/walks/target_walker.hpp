#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engines/bitset/walks/pair_memo.hpp"

namespace pbnobs::detail {

/// Where each letter takes a point, in one direction of time. Backward, that may be many or none.
class Neighbours {
 public:
  Neighbours(const StateSpace& states, Direction way, const Budget& budget);

  [[nodiscard]] std::span<const Point> operator()(std::uint32_t letter, Point point) const {
    const Mask state = point & space.all_nodes();
    if (lists_.empty()) return {space.table(letter, direction) + state, 1};
    const auto& [starts, points] = lists_[letter];
    return {points.data() + starts[state], points.data() + starts[state + 1]};
  }

  const StateSpace& space;
  const Direction direction;

 private:
  struct Preimages {
    std::vector<std::uint32_t> starts;
    std::vector<Point> points;
  };
  std::vector<Preimages> lists_;
};

/// Depth-first search over the look-alike pairs that a wrong pair leads to, or comes from. Forward,
/// a merge or a cycle ends a stem. Backward, a cycle starts a tail.
class TargetWalker {
 public:
  TargetWalker(const Neighbours& neighbours, Mask sensors, const Budget& budget)
      : neighbours_(neighbours),
        space_(neighbours.space),
        readings_(space_, sensors),
        budget_(budget) {}

  /// The number of pairs on the longest look-alike path from this pair; or nothing, if there is an
  /// endless one, or it needs more than `most_steps` steps.
  std::optional<std::uint64_t> height(Point a, Point b, std::uint64_t most_steps = ~0ULL);
  /// After `height` gave nothing: the obstruction, if that was the reason.
  [[nodiscard]] std::optional<PairRun> obstruction() const;

  [[nodiscard]] std::uint64_t steps() const { return steps_; }

 private:
  struct Frame {
    Point a, b;
    std::uint32_t move = 0;
    std::uint32_t work = 0;
    /// Among the pairs of neighbours under that move.
    std::uint64_t next = 0;
    std::uint64_t height = 1;
  };

  const Neighbours& neighbours_;
  const StateSpace& space_;
  Visible readings_;
  const Budget& budget_;
  std::vector<Frame> stack_;
  /// The length of the cycle at the top of the stack; 0 for a merge.
  std::optional<std::size_t> period_;
  PairMemo memo_;
  std::uint64_t steps_ = 0;
};

}  // namespace pbnobs::detail
