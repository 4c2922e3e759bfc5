#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engines/sat/function.hpp"
#include "problem/problem.hpp"
#include "support/budget.hpp"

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

/// Many short lists in one array.
template <class T>
struct Lists {
  std::vector<T> items;
  std::vector<std::size_t> starts{0};

  void end_list() { starts.push_back(items.size()); }
  [[nodiscard]] std::size_t size() const { return starts.size() - 1; }
  [[nodiscard]] std::span<const T> operator[](std::size_t i) const {
    return {items.data() + starts[i], starts[i + 1] - starts[i]};
  }
};

/// A rule of positive probability.
struct Branch {
  const Function* function = nullptr;
  /// The node behind each input of the function, ascending.
  std::span<const Signal> regulators{};
  /// Its number in a `Switching`.
  std::uint32_t number = 0;
};

/// A network as the SAT engine sees it: simplified rules, and who reads whom. A *mode* is a
/// subnetwork of positive probability.
class Dynamics {
 public:
  Dynamics(const Problem& posed, const Budget& budget);
  Dynamics(const Dynamics&) = delete;

  [[nodiscard]] std::size_t signals() const { return regulators_.size(); }
  /// Whether there is only one way to take a step.
  [[nodiscard]] bool deterministic() const { return deterministic_; }
  [[nodiscard]] bool is_output(Signal signal) const { return signal >= nodes_; }
  [[nodiscard]] bool is_known_input(Signal signal) const { return branches(signal, 0).empty(); }
  [[nodiscard]] std::size_t modes() const { return subnetworks_.size(); }
  [[nodiscard]] std::uint32_t subnetwork(std::size_t mode) const { return subnetworks_[mode]; }

  /// Whether the branches depend on the mode.
  [[nodiscard]] bool has_modes(Signal signal) const {
    return first_group_[signal + 1] - first_group_[signal] > 1;
  }
  /// The first is the default. A known input has none: it may take any value.
  [[nodiscard]] std::span<const Branch> branches(Signal signal, std::size_t mode) const {
    return groups_[first_group_[signal] + (has_modes(signal) ? mode : 0)];
  }
  /// Over all modes and branches, ascending.
  [[nodiscard]] std::span<const Signal> regulators(Signal signal) const {
    return regulators_[signal];
  }
  [[nodiscard]] std::span<const Signal> readers(Signal node) const { return readers_[node]; }

  /// The nodes on which the copies may part without having differed: under hidden switching,
  /// those with more than one rule.
  [[nodiscard]] const Region& unsynchronised() const { return unsynchronised_; }
  [[nodiscard]] bool hidden() const { return !unsynchronised_.empty(); }

  /// `seeds` and the nodes up to `radius` steps upstream. It stops growing beyond `most` nodes.
  [[nodiscard]] Region upstream(Region seeds, std::size_t radius, std::size_t most = ~0U) const;
  /// The signals that may differ one step after `region` did, and the outputs that read it.
  [[nodiscard]] Region reached_from(const Region& region) const;
  /// Those, and `region` itself.
  [[nodiscard]] Region with_readers(const Region& region) const;

  const Problem& problem;
  Statistics& statistics;

 private:
  void link();

  std::size_t nodes_;
  bool deterministic_ = true;
  std::vector<std::uint32_t> subnetworks_;
  std::vector<Function> functions_;
  Lists<Signal> operands_;
  Lists<Branch> groups_;
  std::vector<std::size_t> first_group_{0};
  Lists<Signal> regulators_;
  Lists<Signal> readers_;
  Region unsynchronised_;
};

[[nodiscard]] Region without(const Region& region, const Region& removed);
[[nodiscard]] Region those_in(Region region, const NodeSet& set);
[[nodiscard]] Region joined(const Region& a, const Region& b);

}  // namespace pbnobs::detail
