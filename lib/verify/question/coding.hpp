#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include <pbnobs/witness.hpp>

#include "model/model.hpp"

namespace pbnobs::detail::audit {

/// The verifier's own way to put levels into bits, so that its Boolean checks serve a network with
/// levels too. In a Boolean network each node is its one bit, and this holds no tables.
///
/// The bits of a node make a *code*. Some codes mean no level. No step leads to one, but a check
/// must keep them out wherever a state comes from nowhere: at step 0, and in a known input.
class Coding {
 public:
  enum class Scheme {
    /// The level as a binary number, lowest bit first. This takes the fewest bits.
    binary,
    /// Bit k - 1 says on which side of the bound between k - 1 and k the level lies. Only so is
    /// each range of levels a subspace of the bits, which the checks of fates need.
    bounds,
  };
  /// The expression of each bit.
  using Bits = std::function<Expr(std::uint32_t)>;

  Coding(const Model& model, Scheme scheme);

  [[nodiscard]] bool has_levels() const { return !tops_.empty(); }
  /// A node has the bits from its first up to the first of the next node.
  [[nodiscard]] std::uint32_t first_bit(std::size_t node) const {
    return has_levels() ? first_[node] : static_cast<std::uint32_t>(node);
  }
  [[nodiscard]] std::uint32_t width(std::size_t node) const {
    return first_bit(node + 1) - first_bit(node);
  }
  [[nodiscard]] std::uint32_t node_of(std::size_t bit) const {
    return has_levels() ? owners_[bit] : static_cast<std::uint32_t>(bit);
  }
  /// The value of this bit when its node is at that level.
  [[nodiscard]] bool is_set(std::uint32_t bit, Level level) const;

  /// The nodes that have a code that means no level, ascending.
  [[nodiscard]] const std::vector<std::uint32_t>& gapped() const { return gapped_; }
  /// That the node's bits mean a level.
  [[nodiscard]] Expr is_level(ExpressionGraph& graph, std::uint32_t node, const Bits& bits) const;

  /// The Boolean network on the bits. Each bit has the name of its node, and as many rules, in the
  /// same order. It behaves as `source` does only if all bits of a node take the same rule.
  [[nodiscard]] Network in_bits(const Network& source) const;
  [[nodiscard]] NodeSet in_bits(const NodeSet& nodes) const;
  [[nodiscard]] FixedLevels in_bits(const FixedLevels& levels) const;
  [[nodiscard]] Switching in_bits(const Switching& switching) const;
  /// For a witness with `levels` of a sound form, which it keeps. It gets the lists of its states,
  /// inputs and ranges. No such lists can express its pattern.
  [[nodiscard]] Witness in_bits(const Witness& witness) const;

 private:
  /// Entry k, from 0 to one above the top, says that the node is at level k or above. A code that
  /// means no level is read as some level too.
  [[nodiscard]] std::vector<Expr> thresholds(ExpressionGraph& graph, std::uint32_t node,
                                             const Bits& bits) const;
  /// The reverse, for one bit.
  [[nodiscard]] Expr bit_from(ExpressionGraph& graph, std::uint32_t bit,
                              std::span<const Expr> thresholds) const;
  /// The bits that are set where the nodes have these levels, and the others 0.
  [[nodiscard]] std::vector<NodeId> bits_on(const FixedLevels& levels) const;

  Scheme scheme_;
  std::vector<std::uint8_t> tops_;
  std::vector<std::uint32_t> first_, owners_, gapped_;
};

}  // namespace pbnobs::detail::audit
