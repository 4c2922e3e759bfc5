// Turns an engine's witness on bits into one on levels. Every list stays sparse, since a large
// network has an obstruction for most of its nodes.
#include <algorithm>
#include <array>
#include <iterator>

#include "model/variants.hpp"
#include "problem/encoding.hpp"
#include "problem/thresholds.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {

class Encoding::Decoder {
 public:
  Decoder(const Encoding& encoding, const Witness& witness)
      : encoding_(encoding),
        first_(encoding.first_),
        owners_(encoding.network_.model().owners),
        bits_(witness),
        variant_(encoding.asked_.variants.empty() ? nullptr
                                                  : &encoding.asked_.variants[witness.variant]),
        rules_(variant_ != nullptr && variant_->model ? *variant_->model : encoding.source_),
        result_{.kind = witness.kind,
                .nodes = nodes_with(witness.nodes),
                .laps = witness.laps,
                .variant = witness.variant,
                .other_variant = witness.other_variant} {}

  /// The nodes `listed` get an entry even where they are at level 0, or are not free.
  Witness decode(const std::vector<NodeId>& listed = {}) && {
    const Copies start = bits_.stem ? both_copies(bits_.stem->on, bits_.stem->differing)
                                    : both_copies(bits_.on, bits_.differing);
    levels_.states = {levels_with(start[0]), levels_with(start[1])};
    switch (bits_.kind) {
      case Witness::Kind::merge:
        result_.steps = steps_from(start, bits_.steps);
        break;
      case Witness::Kind::cycle:
        decode_cycle(start);
        break;
      case Witness::Kind::closed:
        if (encoding_.first_selector_.back() > first_.back()) take_first_step(start);
        break;
      case Witness::Kind::fates:
        decode_ranges();
        break;
      case Witness::Kind::steady:
        break;
    }
    for (std::size_t copy = 0; copy < 2; ++copy) {
      for (const NodeId node : listed) {
        const Level level = levels_.states[copy][node];
        if (!bits_.free.empty()) levels_.ranges[copy].emplace(node, LevelRange{level, level});
      }
    }
    while (!levels_.inputs.empty() && levels_.inputs.back().empty()) levels_.inputs.pop_back();
    result_.levels = std::make_shared<Witness::Levels>(std::move(levels_));
    return std::move(result_);
  }

 private:
  using Bits = std::vector<NodeId>;
  /// The bits that are true in each copy.
  using Copies = std::array<Bits, 2>;
  using Steps = std::vector<Witness::Step>;

  static bool has(const Bits& bits, std::size_t bit) {
    return std::binary_search(bits.begin(), bits.end(), node_id(bit));
  }

  static Copies both_copies(const Bits& on, const Bits& differing) {
    Copies copies{on, {}};
    std::ranges::set_symmetric_difference(on, differing, std::back_inserter(copies[1]));
    return copies;
  }

  [[nodiscard]] std::vector<NodeId> nodes_with(const Bits& bits) const {
    std::vector<NodeId> nodes;
    for (const NodeId bit : bits) {
      if (index(bit) < owners_.size()) nodes.push_back(node_id(owners_[index(bit)]));
    }
    sort_unique(nodes);
    return nodes;
  }

  [[nodiscard]] FixedLevels levels_with(const Bits& on) const {
    FixedLevels levels;
    for (auto bit = on.begin(); bit != on.end() && index(*bit) < owners_.size(); ++bit) {
      const std::uint32_t node = owners_[index(*bit)];
      const Level below = static_cast<Level>(index(*bit)) - first_[node];
      if (below == 0) {
        levels.emplace_hint(levels.end(), node_id(node), 1);
      } else if (!levels.empty() &&
                 *levels.rbegin() == FixedLevels::value_type(node_id(node), below)) {
        ++levels.rbegin()->second;
      }
    }
    return levels;
  }

  [[nodiscard]] bool is_fixed(NodeId node) const {
    const Question& asked = encoding_.asked_;
    return asked.fixed.contains(node) || asked.fixed_levels.contains(node) ||
           (variant_ != nullptr &&
            (variant_->condition.contains(node) || variant_->condition_levels.contains(node)));
  }

  /// The selectors that a step makes true: their second rule is that constant.
  [[nodiscard]] Bits selectors_after(const Switching& switching) const {
    Bits on;
    for (const auto& [bit, rule] : switching.rules) {
      if (index(bit) >= owners_.size() && rule == 1) on.push_back(bit);
    }
    return on;
  }

  [[nodiscard]] Copies selectors_after(const Witness::Step& step) const {
    return {selectors_after(step.switching),
            selectors_after(step.other_switching.value_or(step.switching))};
  }

  /// The rules that fire in a step from a state in which the bits `on` are true.
  [[nodiscard]] Switching switching_from(const Bits& on, const Switching& step) const {
    const std::vector<std::uint32_t>& selectors = encoding_.first_selector_;
    Switching switching{step.subnetwork};
    for (const auto& [bit, rule] : step.rules) {
      if (index(bit) >= owners_.size()) continue;
      const std::uint32_t node = owners_[index(bit)];
      if (selectors[node] == selectors[node + 1]) switching.rules[node_id(node)] = rule;
    }
    std::map<std::uint32_t, std::size_t> counts;
    for (auto bit = std::ranges::lower_bound(on, node_id(owners_.size())); bit != on.end(); ++bit) {
      const std::uint32_t node = node_of_bit(selectors, index(*bit));
      counts[node] += std::size_t{1} << (index(*bit) - selectors[node]);
    }
    for (const auto& [node, count] : counts) {
      const auto live = live_numbers(rules_.model().rules(node, step.subnetwork));
      if (live.size() > 1 && !is_fixed(node_id(node)))
        switching.rules[node_id(node)] = live[std::min(count, live.size() - 1)];
    }
    return switching;
  }

  Steps steps_from(Copies on, const Steps& steps) {
    Steps decoded;
    for (const Witness::Step& step : steps) {
      Witness::Step& added =
          decoded.emplace_back(Witness::Step{switching_from(on[0], step.switching)});
      Switching other = switching_from(on[1], step.other_switching.value_or(step.switching));
      if (other != added.switching) added.other_switching = std::move(other);
      levels_.inputs.push_back(levels_with(step.inputs_on));
      on = selectors_after(step);
    }
    return decoded;
  }

  void decode_cycle(const Copies& start) {
    if (bits_.stem) result_.stem = {.steps = steps_from(start, bits_.stem->steps)};
    // The pattern may leave selectors open. Those that the last step sets are sure to fit it.
    const Copies selectors = selectors_after(bits_.steps.back());
    result_.steps = steps_from(selectors, bits_.steps);
    result_.tail = steps_from(selectors, bits_.tail);
    Bits listed;
    for (const Bits* list : {&bits_.on, &bits_.off, &bits_.differing, &bits_.unsure})
      listed.insert(listed.end(), list->begin(), list->end());
    for (const NodeId node : nodes_with(listed)) {
      auto& pairs = levels_.pattern[node];
      const Level top = rules_.top_level(node);
      for (Level a = 0; a <= top; ++a) {
        for (Level b = 0; b <= top; ++b) {
          if (fits_pattern(index(node), a, b)) pairs.push_back({a, b});
        }
      }
    }
  }

  /// Whether some codes of these two levels fit. A code is free after its first zero.
  [[nodiscard]] bool fits_pattern(std::size_t node, Level a, Level b) const {
    for (auto bit = first_[node]; bit < first_[node + 1]; ++bit) {
      const Level k = bit - first_[node];
      const auto may_be = [&](Level level, bool value) {
        return k > level || value == (k < level);
      };
      const auto fits = [&](bool value) {
        if (!may_be(a, value) || has(value ? bits_.off : bits_.on, bit)) return false;
        return has(bits_.unsure, bit) || may_be(b, value != has(bits_.differing, bit));
      };
      if (!fits(false) && !fits(true)) return false;
    }
    return true;
  }

  /// With selectors, the pair is closed only once the first step has taken the rules that they
  /// spell. So the obstruction is the pair after that step, or else the merge in that step.
  void take_first_step(const Copies& start) {
    const Model& model = rules_.model();
    std::uint32_t subnetwork = 0;
    while (model.subnetworks[subnetwork] == 0) ++subnetwork;
    const Switching switching = switching_from(start[0], {subnetwork});
    std::array<FixedLevels, 2> later;
    for (std::size_t copy = 0; copy < 2; ++copy) {
      State state{.levels = std::vector<Level>(model.size())};
      for (const auto& [node, level] : levels_.states[copy]) state.levels[index(node)] = level;
      const State next = rules_.next(state, switching);
      for (std::size_t node = 0; node < model.size(); ++node) {
        const Level level = (is_fixed(node_id(node)) ? state : next).levels[node];
        if (level > 0) later[copy].emplace(node_id(node), level);
      }
    }
    if (later[0] != later[1]) {
      levels_.states = std::move(later);
      return;
    }
    result_.kind = Witness::Kind::merge;
    result_.steps = {{switching}};
  }

  void decode_ranges() {
    for (std::size_t copy = 0; copy < 2; ++copy) {
      // The bits below the first free one are all on.
      for (const NodeId bit : bits_.free[copy]) {
        const std::uint32_t node = owners_[index(bit)];
        const Level below = static_cast<Level>(index(bit)) - first_[node];
        ++levels_.ranges[copy].emplace(node_id(node), LevelRange{below, below}).first->second.high;
      }
    }
  }

  const Encoding& encoding_;
  const std::vector<std::uint32_t>&first_, &owners_;
  const Witness& bits_;
  const Variant* variant_;
  const Network& rules_;
  Witness result_;
  Witness::Levels levels_;
};

/// A witness with a background is spelled out only on the nodes where it departs from that.
Witness Encoding::decoded(Witness witness, Backgrounds& backgrounds) const {
  if (!witness.background) return Decoder(*this, witness).decode();
  auto& [around, shared] = backgrounds[witness.background];
  if (!shared) {
    around = spelled_out(*witness.background);
    shared = std::make_shared<Witness>(Decoder(*this, around).decode());
  }
  std::vector<NodeId> nodes = witness.on;
  nodes.insert(nodes.end(), witness.differing.begin(), witness.differing.end());
  for (const auto& free : witness.free) nodes.insert(nodes.end(), free.begin(), free.end());
  for (NodeId& node : nodes) node = node_id(network_.model().owners[index(node)]);
  sort_unique(nodes);
  const auto within_nodes = [&](const std::vector<NodeId>& bits) {
    std::vector<NodeId> kept;
    for (const NodeId node : nodes) {
      kept.insert(kept.end(), std::ranges::lower_bound(bits, node_id(first_[index(node)])),
                  std::ranges::lower_bound(bits, node_id(first_[index(node) + 1])));
    }
    return kept;
  };
  Witness near{.on = within_nodes(around.on)};
  for (const auto& free : around.free) near.free.push_back(within_nodes(free));
  witness.background = std::make_shared<Witness>(std::move(near));
  witness = spelled_out(std::move(witness));
  Witness result = Decoder(*this, witness).decode(nodes);
  result.background = shared;
  return result;
}

}  // namespace pbnobs::detail
