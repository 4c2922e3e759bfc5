#include "engines/bitset/bulk/explorer.hpp"

#include <algorithm>

namespace pbnobs::detail {
namespace {

/// Rows are gathered up to this number before they move on, to fill the vectors.
constexpr std::size_t batch = 1024;
/// Paths that are still alive this far into a task most likely lead to a cycle, which only the
/// walker can see.
constexpr std::uint64_t deepest_split = 32;
constexpr std::uint64_t deepest_bulk_step = 48;

class Explorer {
 public:
  Explorer(Task& task, Workspace& workspace, PathWalker& walker, std::uint64_t first_length,
           Floor floor)
      : task_(task),
        pass_(task.pass),
        workspace_(workspace),
        walker_(walker),
        first_length_(first_length),
        floor_(floor) {}

  void run(const Groups& groups) {
    label(groups, workspace_.start);
    allowance_ = pass_.worth_of(groups.pairs());
    for (Workspace::Level& used : workspace_.levels) used.pairs.size = 0;  // after an interruption
    descend(workspace_.start, first_length_);
    for (std::size_t depth = 0; depth < workspace_.levels.size(); ++depth)
      empty_pairs(first_length_ + depth);
  }

 private:
  Workspace::Level& level(std::uint64_t length) {
    while (workspace_.levels.size() <= length - first_length_) workspace_.levels.emplace_back();
    return workspace_.levels[length - first_length_];
  }

  [[nodiscard]] bool bulk_pays(std::uint64_t length, std::uint64_t deepest) const {
    return task_.spent <= allowance_ && length - first_length_ < deepest && !task_.stopped();
  }

  /// Steps and splits the large groups, and turns the small ones into pairs. A group may be one
  /// point.
  void descend(Labelled& groups, std::uint64_t length) {
    if (task_.stopped()) return;
    pass_.budget.check();
    auto& [images, large, pairs] = level(length);
    pass_.kernels.sort_out(groups, large, pairs);
    if (pairs.size >= batch) empty_pairs(length);
    if (large.size == 0) return;
    pass_.saw(length);
    if (!bulk_pays(length, deepest_split)) {
      return for_each_group(large, [&](auto group) { walker_.walk(task_, group, length); });
    }
    if (length == task_.halfway) {
      const auto keep = [&](Point a, Point b) { return walker_.halfway.keep(pass_, length, a, b); };
      for_each_group(large, [&](auto group) { for_each_pair(group, keep); });
    }

    const auto& letters = pass_.space.letters();
    const std::size_t together = std::min(letters.size(), 1 + 2 * batch / large.size);
    make_room_for_labels(large, together);
    for (auto letter = floor_.letter; letter < letters.size();) {
      images.size = images.labels = 0;
      bool injective = true;
      for (std::size_t i = 0; i < together && letter < letters.size(); ++i, ++letter) {
        task_.spend(2 * large.size);
        pass_.kernels.step_groups(large, pass_.step(letter, pass_.direction, floor_),
                                  static_cast<std::uint32_t>(images.labels), images);
        images.labels += large.labels;
        injective &= letters[letter].injective;
      }
      if (!injective) drop_merged(images, workspace_.index);
      split_by_readings(images, pass_.readings(), pass_.kernels, workspace_.scratch);
      descend(images, length + 1);
    }
  }

  /// Moves on the pairs of this length: a batch at a time and depth first, so that paths that
  /// multiply soon reach the walker.
  void empty_pairs(std::uint64_t length) {
    Pairs& pairs = level(length).pairs;
    if (pairs.size == 0) return;
    pass_.saw(length);
    if (length == task_.halfway) walker_.halfway.keep(pass_, length, pairs);
    for (std::size_t first = 0; pairs.size > 0; pairs.size = first) {
      first = pairs.size < 2 * batch ? 0 : pairs.size - batch;
      if (!bulk_pays(length, deepest_bulk_step)) {
        for (auto i = first; i < pairs.size; ++i)
          walker_.walk(task_, pairs.first()[i], pairs.second()[i], length);
        continue;
      }
      task_.spend((pairs.size - first) * (pass_.space.letters().size() - floor_.letter));
      Pairs& next = level(length + 1).pairs;
      pass_.step_pairs(pairs, first, pass_.direction, floor_, next);
      if (next.size >= batch) empty_pairs(length + 1);
    }
  }

  Task& task_;
  Pass& pass_;
  Workspace& workspace_;
  PathWalker& walker_;
  std::uint64_t first_length_;
  Floor floor_;
  std::uint64_t allowance_ = 0;
};

}  // namespace

void explore(Task task, const Groups& groups, std::uint64_t length, Floor floor,
             Workspace& workspace, PathWalker& walker) {
  Explorer(task, workspace, walker, length, floor).run(groups);
}

}  // namespace pbnobs::detail
