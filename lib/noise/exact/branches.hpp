#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "engines/bitset/space/table.hpp"
#include "noise/exact/rule_step.hpp"

// The rules of a network in which nodes choose among several rules, each on its own.
//
// The choices are never multiplied out. Table k has each state's successor if every node takes its
// k-th rule. Comparing the tables shows the few nodes whose rules disagree in a state, and the
// state branches on those alone. A small network with hidden switching takes the same branches at
// every step, so there they are listed once, as a sparse matrix.

namespace pbnobs::detail {

class Branches {
 public:
  Branches(const Process& process, const Tiling& tiling, const ExactTuning& tuning,
           const Budget& budget);

  /// The most rules that a node has in a subnetwork, up to the last that is possible.
  [[nodiscard]] static std::size_t most_choices(const Process& process, std::uint32_t subnetwork);
  /// About how many successors a state has, summed over the subnetworks, if these nodes' choices
  /// are hidden.
  [[nodiscard]] static double mean_successors(const Process& process, const NodeSet& hidden);

  /// These are there for doubles and for `Wide`.
  template <class Number>
  void forward(const RuleStep<Number>& step) const;
  template <class Number>
  void backward(const RuleStep<Number>& step) const;

 private:
  template <class Number>
  class Fan;

  void list_transitions(const Budget& budget);

  const Process& process_;
  const Tiling& tiling_;
  /// By subnetwork and rule.
  std::vector<std::vector<WordTable>> tables_;
  std::vector<const BitField*> field_at_bit_;

  /// The sparse matrix, or nothing: where each state's transitions start, and what they are.
  std::vector<std::size_t> first_listed_;
  std::vector<std::uint32_t> listed_states_;
  std::vector<double> listed_weights_;
};

}  // namespace pbnobs::detail
