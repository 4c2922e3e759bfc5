#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "model/program.hpp"
#include "support/budget.hpp"

namespace pbnobs::detail::audit {

/// A conjunction of a function's inputs. Each entry is twice an input's number, plus 1 if that
/// input is true.
using Cube = std::vector<std::uint32_t>;
/// A function as two lists of cubes: those on which it is 0, and those on which it is 1.
using Cover = std::array<std::vector<Cube>, 2>;

/// The binary decision diagram of a rule. It depends on what the rule means and not on its wording,
/// so a rule that a tool has spelled out in thousands of terms becomes small again.
struct Diagram {
  struct Branch {
    std::uint32_t input = 0;
    /// Where it leads if the input is false, and if it is true.
    std::array<std::uint32_t, 2> next{};
    /// The value of the input, if there is one, that never makes the result false where the other
    /// value makes it true.
    std::optional<bool> favoured{};
  };

  /// 0 and 1 stand for the constants. Every other branch comes after those that it leads to.
  std::vector<Branch> branches = std::vector<Branch>(2);
  std::uint32_t root = 0;
  /// Left out if it has many more cubes than the diagram has branches.
  std::optional<Cover> cover{};

  /// Works from the constants up. `join(branch, low, high)` gives the value of a branch.
  template <class Value, class Join>
  [[nodiscard]] Value fold(Value zero, Value one, const Join& join) const {
    std::vector<Value> values{zero, one};
    for (std::size_t b = 2; b < branches.size(); ++b)
      values.push_back(join(branches[b], values[branches[b].next[0]], values[branches[b].next[1]]));
    return values[root];
  }
};

/// Nothing if that takes more than some hundredths of a second, or more for a rule of many gates.
[[nodiscard]] std::optional<Diagram> diagram_of(const Program& rule, const Budget& budget);

/// One tier of a diagram in which no edge skips a tier. State s goes on to state `next[2s + b]`
/// of the tier below if the input is b. The first tier has one state, and the last leads to the
/// constants 0 and 1.
struct Tier {
  std::uint32_t input = 0;
  std::vector<std::uint32_t> next{};
};

/// Reorders the tiers so that fewer states need their input. The function stays the same.
void reorder(std::vector<Tier>& tiers, const Budget& budget);

}  // namespace pbnobs::detail::audit
