// Checks claims on tables of all 2^n states. States with equal readings form a group, and each step
// splits a group by the new readings. The sensors suffice once every group has fallen apart.

#include "verify/tables/explicit.hpp"

#include <bit>
#include <cmath>
#include <limits>
#include <unordered_map>

#include "support/paced.hpp"
#include "support/parallel.hpp"
#include "support/sets.hpp"
#include "verify/tables/coded.hpp"

namespace pbnobs::detail::audit {
namespace {

/// States that the readings so far have not told apart, ascending. Most groups have two or three,
/// which a string holds without allocating.
using Group = std::u32string;
/// A state in the low half, and what to sort it by in the high half.
using Keyed = std::vector<std::uint64_t>;

std::uint64_t keyed(std::uint32_t key, std::uint32_t state) {
  return std::uint64_t{key} << 32U | state;
}

/// Adds the groups of two or more states with one key.
void add_groups(const Keyed& sorted, std::vector<Group>& groups, const Budget& budget) {
  for (auto first = sorted.begin(), last = first; first != sorted.end(); first = last) {
    while (last != sorted.end() && *last >> 32U == *first >> 32U) ++last;
    if (last - first > 1)
      grow(groups, budget, "the groups of look-alike states").emplace_back(first, last);
  }
}

std::vector<Group> look_alike_groups(const std::vector<std::uint32_t>& readings,
                                     const Budget& budget) {
  budget.require(12 * static_cast<double>(readings.size()), "the groups of look-alike states");
  auto all = filled_within<std::uint64_t>(readings.size(), budget);
  for (std::uint32_t x = 0; x < all.size(); ++x) all[x] = keyed(readings[x], x);
  sort_within(all, budget);
  std::vector<Group> groups;
  add_groups(all, groups, budget);
  return groups;
}

/// Follows a group along every switching sequence, depth first, until it has fallen apart.
class GroupSearch {
 public:
  GroupSearch(SharedSearch& shared, const StateTables& tables)
      : shared_(shared),
        tables_(tables),
        inputs_(tables.bits_of(shared.wiring.inputs)),
        hidden_(shared.wiring.hidden) {}

  /// The steps that the slowest sequence takes. Meaningless once the search is over.
  std::size_t steps_to_resolve(Group root) {
    if (!hidden_) return descend(std::move(root));
    // States that switch independently do not move as a group, so each pair goes alone.
    std::size_t steps = 0;
    for (std::size_t j = 1; j < root.size() && !shared_.over(); ++j) {
      for (std::size_t i = 0; i < j; ++i) steps = std::max(steps, descend({root[i], root[j]}));
    }
    return steps;
  }

 private:
  std::size_t descend(Group root) {
    path_.assign(1, Frame{});
    waiting_.clear();
    waiting_.push_back(std::move(root));
    while (!shared_.over()) {
      if (waiting_.size() > path_.back().first_child) {
        Group child = std::move(waiting_.back());
        waiting_.pop_back();
        enter(std::move(child));
      } else if (path_.size() == 1) {
        return path_.back().longest;
      } else {
        leave();
      }
    }
    return 0;
  }

  static constexpr std::size_t work_per_report = 4096;  // the shared count is slow to update
  /// A group is remembered only if it took this much work, so that memory grows far slower than
  /// time.
  static constexpr std::size_t work_per_entry = 256, work_per_state = 32;

  struct Frame {
    Group group{};
    /// Its children that are still to visit are in `waiting_`, from here on.
    std::size_t first_child = 0;
    std::size_t longest = 0;
    /// The work on this group and its descendants, but for those that are remembered.
    std::size_t work = 0;
  };

  void enter(Group group) {
    shared_.wiring.budget.check();
    if (const auto found = known_.find(group); found != known_.end()) {
      path_.back().longest = std::max(path_.back().longest, found->second);
      return;
    }
    // A group that never falls apart comes round again, which Brent's cycle detection notices.
    const bool repeats = path_[std::bit_floor(path_.size() - 1)].group == group;
    const bool too_deep = path_.size() > shared_.deepest;
    Frame& frame = path_.emplace_back(Frame{std::move(group), waiting_.size()});
    if (repeats || too_deep || !expand(frame)) shared_.insufficient = true;
    unreported_ += frame.work;
    if (unreported_ > work_per_report) {
      shared_.work_left -= static_cast<std::int64_t>(std::exchange(unreported_, 0));
    }
  }

  void leave() {
    Frame done = std::move(path_.back());
    path_.pop_back();
    path_.back().longest = std::max(path_.back().longest, done.longest + 1);
    if (done.work > work_per_entry + work_per_state * done.group.size()) {
      known_.emplace(std::move(done.group), done.longest + 1);
    } else {
      path_.back().work += done.work;
    }
  }

  /// Queues the groups that one step leads to. False if two states merge and x(0) is asked for.
  bool expand(Frame& frame) {
    const auto& maps = tables_.next;
    for (const auto& map : maps) {
      for (const auto& other : hidden_ ? std::span(maps) : std::span(&map, 1)) {
        if (!add_children(frame, map, other)) return false;
      }
    }
    const auto children = waiting_.begin() + static_cast<std::ptrdiff_t>(frame.first_child);
    std::sort(children, waiting_.end());
    waiting_.erase(std::unique(children, waiting_.end()), waiting_.end());
    return true;
  }

  /// The first state follows `map`, and the rest `other`, under every value of the known inputs.
  bool add_children(Frame& frame, const std::vector<std::uint32_t>& map,
                    const std::vector<std::uint32_t>& other) {
    std::uint32_t set = 0;
    do {
      shared_.wiring.budget.check();
      if (!are_levels(shared_.wiring, inputs_, set)) continue;
      images_.clear();
      for (const auto x : frame.group) {
        const std::uint32_t y = ((images_.empty() ? map : other)[x] & ~inputs_) | set;
        images_.push_back(keyed(shared_.readings[y], y));
      }
      sort_unique(images_, shared_.wiring.budget);
      const bool merged = images_.size() < frame.group.size();
      if (merged && shared_.wiring.initial()) return false;
      add_groups(images_, waiting_, shared_.wiring.budget);
      frame.work += frame.group.size();
    } while ((set = (set - inputs_) & inputs_) != 0);
    return true;
  }

  SharedSearch& shared_;
  const StateTables& tables_;
  std::uint32_t inputs_;
  bool hidden_;
  std::vector<Frame> path_;
  std::vector<Group> waiting_;
  std::unordered_map<Group, std::size_t> known_;
  Keyed images_;
  std::size_t unreported_ = 0;
};

/// Splits each group by `key[next[x]]`, and leaves out what is then alone.
std::vector<Group> split(const std::vector<Group>& groups, const std::vector<std::uint32_t>& next,
                         const std::vector<std::uint32_t>& key, const Budget& budget) {
  std::vector<Group> parts;
  Keyed sorted;
  for (const Group& group : groups) {
    sorted.clear();
    sorted.reserve(group.size());
    for (const auto x : group) {
      budget.check();
      sorted.push_back(keyed(key[next[x]], x));
    }
    sort_within(sorted, budget);
    add_groups(sorted, parts, budget);
  }
  return parts;
}

}  // namespace

double Explicit::size() const {
  const std::lock_guard lock(mutex_);
  const double switchings = wiring_.switchings;
  const double states = std::exp2(static_cast<double>(wiring_.model.size()));
  const bool fits = wiring_.model.size() <= 30 &&
                    wiring_.budget.fits(states * (tables_ ? 24 : 32 + 4 * switchings));
  if (!fits) return std::numeric_limits<double>::infinity();
  return states * switchings * (wiring_.hidden ? switchings : 1) *
         std::exp2(static_cast<double>(wiring_.inputs.count()));
}

const StateTables& Explicit::tables() {
  const std::lock_guard lock(mutex_);
  // Isolated, or this thread could take up another task that waits for the lock.
  if (!tables_) {
    isolated([&] {
      tables_ = wiring_.coding.has_levels() ? coded_tables(wiring_)
                                            : tabulate(wiring_.model, wiring_.budget);
    });
  }
  return *tables_;
}

bool Explicit::stays_look_alike(const Witness& witness) {
  const StateTables& tables = this->tables();
  const auto bits = [&](const std::vector<NodeId>& nodes) {
    return tables.bits_of(set_of(tables.nodes, nodes));
  };
  const std::uint32_t others = ~bits(witness.nodes);
  const std::uint32_t first = (tables.states() - 1) & ~bits(witness.on);
  // Looking alike is transitive, so a pair within one class needs no look (Hopcroft and Karp).
  Partition classes(tables.states());
  std::vector<std::pair<std::uint32_t, std::uint32_t>> open{
      {first, first ^ bits(witness.differing)}};
  while (!open.empty()) {
    wiring_.budget.check();
    const auto [x, y] = open.back();
    open.pop_back();
    if (!classes.unite(x, y)) continue;
    if (((x ^ y) & others) != 0 || tables.output[x] != tables.output[y]) return false;
    for (const auto& next : tables.next) open.emplace_back(next[x], next[y]);
  }
  return true;
}

Finding Explicit::check_finite_time(const Claim& claim, double work) {
  SharedSearch shared(wiring_, tables(), claim, work);
  auto groups = look_alike_groups(shared.readings, wiring_.budget);
  std::vector<std::size_t> steps(groups.size() + 1);
  parallel_ranges(groups.size(), [&](std::size_t begin, std::size_t end) {
    GroupSearch search(shared, *tables_);
    for (auto i = begin; i < end; ++i) steps[i] = search.steps_to_resolve(std::move(groups[i]));
  });
  if (shared.over()) return shared.insufficient ? Finding::insufficient : Finding::undecided;
  return compare(claim, *std::max_element(steps.begin(), steps.end()));
}

Finding Explicit::check_in_probability(const Claim& claim) {
  tables();
  const Budget& budget = wiring_.budget;
  auto classes = tables_->readings(claim.read, budget);
  auto groups = look_alike_groups(classes, budget);
  std::iota(classes.begin(), classes.end(), 0U);
  // If every pair can be told apart, all that keeps the probability from 1 is a merge.
  if (wiring_.almost_surely) {
    for (const auto& next : tables_->next) {
      if (!split(groups, next, classes, budget).empty()) return Finding::insufficient;
    }
  }
  // Moore's refinement: after t rounds, the groups are what no sequence of t steps tells apart.
  std::size_t rounds = 0;
  for (std::vector<Group> before; !groups.empty(); ++rounds) {
    if (groups == before) return Finding::insufficient;
    for (const Group& group : before) {
      budget.check();
      for (const auto x : group) classes[x] = x;
    }
    for (const Group& group : groups) {
      budget.check();
      for (const auto x : group) classes[x] = group[0];
    }
    before = std::exchange(groups, {});
    for (const auto& next : tables_->next)
      groups = split(&next == tables_->next.data() ? before : groups, next, classes, budget);
  }
  return compare(claim, rounds);
}

}  // namespace pbnobs::detail::audit
