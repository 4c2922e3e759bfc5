#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "engines/sat/rules/function.hpp"
#include "problem/problem.hpp"
#include "support/budget.hpp"
#include "support/lists.hpp"

namespace pbnobs::detail {

/// A node or, numbered after the nodes, an output.
using Signal = std::uint32_t;

/// Nodes in ascending order. The engine works on small parts of huge networks, so its sets are
/// lists.
using Region = std::vector<Signal>;

/// The place of `node` in `region`, or the region's size if it is not there.
[[nodiscard]] inline std::size_t place_in(const Region& region, Signal node) {
  const auto found = std::lower_bound(region.begin(), region.end(), node);
  return found != region.end() && *found == node ? static_cast<std::size_t>(found - region.begin())
                                                 : region.size();
}

[[nodiscard]] inline bool holds(std::span<const Signal> region, Signal node) {
  return std::binary_search(region.begin(), region.end(), node);
}

/// Where a mode may be given: no mode in particular.
inline constexpr std::size_t any_mode = ~std::size_t{0};

/// A rule of positive probability.
struct Branch {
  const Function* function = nullptr;
  /// The node behind each input of the function, ascending.
  std::span<const Signal> regulators{};
  /// Its number in a `Switching`.
  std::uint32_t number = 0;

  [[nodiscard]] bool wide() const { return is_wide_rule(regulators.size()); }
};

/// A network as the SAT engine sees it: simplified rules, and who reads whom. A *mode* is a
/// subnetwork of positive probability.
class Dynamics {
 public:
  /// With `shared_mode`, copies that switch on their own still take the same subnetwork.
  Dynamics(const Problem& posed, const Budget& budget, bool shared_mode = false);
  Dynamics(const Dynamics&) = delete;

  [[nodiscard]] std::size_t signals() const { return signals_; }
  /// Whether there is only one way to take a step.
  [[nodiscard]] bool deterministic() const { return deterministic_; }
  [[nodiscard]] bool is_output(Signal signal) const { return signal >= nodes_; }
  [[nodiscard]] bool is_known_input(Signal signal) const { return branches(signal, 0).empty(); }
  [[nodiscard]] std::size_t modes() const { return subnetworks_.size(); }
  [[nodiscard]] std::uint32_t subnetwork(std::size_t mode) const { return subnetworks_[mode]; }

  /// How many lists of branches it has: one for each mode, or one for all.
  [[nodiscard]] std::size_t modes(Signal signal) const {
    const std::uint32_t* first = first_group(signal);
    return first[1] - first[0];
  }
  [[nodiscard]] bool has_modes(Signal signal) const { return modes(signal) > 1; }
  /// The first is the default. A known input has none: it may take any value.
  [[nodiscard]] std::span<const Branch> branches(Signal signal, std::size_t mode) const {
    return shard(signal).groups[*first_group(signal) + (has_modes(signal) ? mode : 0)];
  }
  /// Over all modes and branches, ascending.
  [[nodiscard]] std::span<const Signal> regulators(Signal signal) const {
    return shard(signal).regulators[signal % shard_size];
  }
  [[nodiscard]] std::span<const Signal> readers(Signal node) const { return readers_[node]; }
  template <class Use>
  void for_each_reader(Signal node, std::size_t mode, const Use& use) const {
    for (std::size_t i = readers_.starts[node]; i < readers_.starts[node + 1]; ++i) {
      if (mode == any_mode || ((reading_modes_[i] & mode_bit(mode)) != 0 &&
                               (modes() <= mode_bits || reads(readers_.items[i], mode, node))))
        use(readers_.items[i]);
    }
  }
  /// A mode in which the node has few readers.
  [[nodiscard]] std::size_t quiet_mode(Signal node) const;
  /// Brings into the cache the branches that read each node in its mode, all at once.
  void prefetch_readers(std::span<const std::pair<Signal, std::size_t>> nodes) const;

  /// The nodes on which the copies may part without having differed: under hidden switching,
  /// those with more than one rule to choose from.
  [[nodiscard]] const Region& unsynchronised() const { return unsynchronised_; }
  [[nodiscard]] bool hidden() const { return !unsynchronised_.empty(); }
  /// Whether the copies may be in different modes. A step then concerns every node at once, and
  /// nothing can be argued locally.
  [[nodiscard]] bool modes_apart() const { return modes_apart_; }

  /// `seeds` and the nodes up to `radius` steps upstream. It stops growing beyond `most` nodes.
  [[nodiscard]] Region upstream(Region seeds, std::size_t radius, std::size_t most = ~0U) const;
  /// The signals that read `region`, and so may differ one step after it did. If the copies may be
  /// in different modes, every node with a choice of rules is among them.
  [[nodiscard]] Region reached_from(const Region& region, std::size_t mode = any_mode) const;
  /// Those, and `region` itself.
  [[nodiscard]] Region with_readers(const Region& region, std::size_t mode = any_mode) const;
  /// All that a simulation of `region` must follow: its readers, and everything upstream. It is
  /// empty if that is more than `most` signals.
  [[nodiscard]] Region cone(const Region& region, std::size_t most = ~0U) const;

  const Problem& problem;
  Statistics& statistics;

 private:
  static constexpr Signal shard_size = 256;

  /// The modes in which one signal reads another. Beyond `mode_bits` modes, several share a bit.
  using ModeSet = std::uint8_t;
  static constexpr std::size_t mode_bits = 8;
  static ModeSet mode_bit(std::size_t mode) { return static_cast<ModeSet>(1U << mode % mode_bits); }

  /// The rules of `shard_size` signals, which one task puts together. A *group* is the list of one
  /// signal's branches in one mode.
  struct Shard {
    std::vector<std::uint32_t> first_group{0};
    Lists<Branch, std::uint32_t> groups{};  // a shard has far fewer than 2^32 branches
    std::vector<Signal> operands{};
    Lists<Signal> regulators{};
    std::vector<ModeSet> reading_modes{};  // beside `regulators`
  };
  struct WrittenRules;

  [[nodiscard]] const Shard& shard(Signal signal) const { return shards_[signal / shard_size]; }
  [[nodiscard]] const std::uint32_t* first_group(Signal signal) const {
    return &shard(signal).first_group[signal % shard_size];
  }
  [[nodiscard]] std::vector<Expr> lay_out(std::size_t number);
  void fill(Shard& own, const WrittenRules& written) const;
  void link();
  [[nodiscard]] bool reads(Signal reader, std::size_t mode, Signal node) const;
  void find_choices(bool shared_mode);

  std::size_t nodes_, signals_;
  bool deterministic_ = true;
  bool modes_apart_ = false;
  std::vector<std::uint32_t> subnetworks_;
  std::vector<Function> functions_;
  std::vector<Shard> shards_;
  Lists<Signal> readers_;
  std::vector<ModeSet> reading_modes_;  // beside `readers_`, so that a search need not visit them
  Region unsynchronised_;
};

[[nodiscard]] Region without(const Region& region, const Region& removed);
[[nodiscard]] Region those_in(Region region, const NodeSet& set);
[[nodiscard]] Region joined(const Region& a, const Region& b);

}  // namespace pbnobs::detail
