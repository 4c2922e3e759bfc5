#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <vector>

#include "bitset/labelled.hpp"
#include "bitset/pair_walker.hpp"
#include "bitset/pass.hpp"

namespace pbnobs::detail {

/// One thread's buffers. They outlive a search, since fresh memory costs page faults.
struct Workspace {
  /// For the paths of one length.
  struct Level {
    Labelled images, large;
    Pairs pairs;
  };

  const Kernels* kernels;
  std::deque<Level> levels{};
  Labelled start{};
  Columns scratch{};
  std::vector<std::uint32_t> slots{};
};

/// Follows the paths from some groups to their ends, on one thread. Groups are split while they
/// are large; small ones become pairs, which are stepped in bulk while that pays, and walked one
/// by one if their paths do not die out.
class Explorer {
 public:
  Explorer(const StateSpace& space, Mask sensors, Workspace& workspace, const Budget& budget);

  /// `length` is that of the paths that end in these groups.
  void explore(Pass& pass, const Groups& groups, std::uint64_t length, Floor floor,
               std::uint64_t rank);

  /// Likewise, but pair by pair from the start.
  void walk_pairs(Pass& pass, const Groups& groups, std::uint64_t length, std::uint64_t rank);

  /// Once a pass is over: appends a pair of every path that got halfway in it and is longer than
  /// all that it saw.
  void take_candidates(Pairs& out);

  /// The length of the longest path through a pair. There must be no cycle.
  [[nodiscard]] std::uint64_t longest_through(Point a, Point b);

 private:
  using Level = Workspace::Level;

  [[nodiscard]] bool stopped() const { return pass_->cycle.beaten(rank_); }
  [[nodiscard]] bool lone() const { return pass_->space.moves().size() == 1; }
  void begin(Pass& pass, const Groups& groups, std::uint64_t rank);
  Level& level(std::uint64_t length);
  bool descend(Labelled& groups, std::uint64_t length);
  void sweep(std::uint64_t length);
  void step(const Pairs& pairs, std::size_t first_row, Direction direction, Floor floor,
            Pairs& out) const;
  bool advance(const Pairs& pairs, Direction direction, std::uint64_t steps, std::size_t most,
               Pairs& out);
  void walk(const Labelled& groups, std::uint64_t length);
  void walk(Point a, Point b, std::uint64_t length);
  bool has_room(std::size_t pairs);
  void spend(std::uint64_t steps);

  PairWalker ahead_, behind_;
  Workspace& workspace_;
  std::map<std::uint64_t, Pairs> kept_;  // by the length of their paths
  // For `advance`. The workspace may be in use by its thread while another takes the candidates.
  Pairs now_, next_;

  Pass* pass_ = nullptr;
  Floor floor_;
  std::uint64_t rank_ = 0;
  std::uint64_t first_length_ = 0;
  std::uint64_t halfway_ = 0;
  double group_credit_ = 0;
  std::int64_t pair_credit_ = 0;
  std::uint64_t unreported_steps_ = 0;
};

}  // namespace pbnobs::detail
