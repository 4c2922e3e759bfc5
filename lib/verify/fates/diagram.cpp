#include "verify/fates/diagram.hpp"

#include <algorithm>
#include <unordered_map>
#include <vector>

namespace pbnobs::detail::audit {
namespace {

/// Decision diagrams, by the numbers of their roots. 0 and 1 are the constants, and a branch comes
/// after its children.
class Diagrams {
 public:
  /// This bounds the depth of the recursion.
  static constexpr std::size_t most_nodes = 500;

  /// The work may be some hundredths of a second, and more for a rule of many gates.
  explicit Diagrams(std::size_t gates)
      : most_steps_(std::min<std::size_t>(200'000 + 50 * gates, most_branches / 4)) {}

  struct Branch {
    /// Nodes with higher levels are nearer to the root. The constants have level 0.
    std::uint32_t level, low, high;
  };

  [[nodiscard]] bool too_large() const { return results_.size() > most_steps_; }
  [[nodiscard]] const std::vector<Branch>& branches() const { return branches_; }

  std::uint32_t branch(std::uint32_t level, std::uint32_t low, std::uint32_t high) {
    if (low == high) return low;
    const auto [entry, added] =
        numbers_.try_emplace(key(level, low, high), static_cast<std::uint32_t>(branches_.size()));
    if (added) branches_.push_back({level, low, high});
    return entry->second;
  }

  /// a XOR b, or else a AND b. The result means nothing once the diagrams are too large.
  std::uint32_t combine(bool parity, std::uint32_t a, std::uint32_t b) {
    if (a > b) std::swap(a, b);
    if (a == 0) return parity ? b : 0;
    if (a == b) return parity ? 0 : a;
    if ((a == 1 && !parity) || too_large()) return b;
    const std::uint64_t asked = key(parity ? 1 : 0, a, b);
    if (const auto found = results_.find(asked); found != results_.end()) return found->second;
    const std::uint32_t level = std::max(branches_[a].level, branches_[b].level);
    const auto split = [&](std::uint32_t root) {
      return branches_[root].level == level ? branches_[root] : Branch{level, root, root};
    };
    const Branch left = split(a);
    const Branch right = split(b);
    const std::uint32_t low = combine(parity, left.low, right.low);
    const std::uint32_t result = branch(level, low, combine(parity, left.high, right.high));
    return results_[asked] = result;
  }

 private:
  static constexpr std::size_t most_branches = 1U << 24U;

  static std::uint64_t key(std::uint64_t tag, std::uint64_t a, std::uint64_t b) {
    return tag << 48U | a << 24U | b;
  }

  std::size_t most_steps_;
  std::vector<Branch> branches_{{0, 0, 0}, {0, 1, 1}};
  std::unordered_map<std::uint64_t, std::uint32_t> numbers_, results_;
};

}  // namespace

std::optional<Rails> rails_by_diagram(const ExpressionGraph& graph, Expr rule,
                                      std::span<const std::uint32_t> cone, ExpressionGraph& into,
                                      const Budget& budget) {
  Diagrams diagrams(cone.size());
  std::vector<std::uint32_t> node_at{0};  // by level
  std::unordered_map<std::uint32_t, std::uint32_t> of_gate;
  const auto diagram = [&](Expr e) {
    return diagrams.combine(true, of_gate[e.gate()], e.negated() ? 1 : 0);
  };
  for (const auto g : cone) {
    budget.check();
    const Gate& gate = graph[g];
    if (gate.has_operands()) {
      const std::uint32_t left = diagram(gate.left);
      const std::uint32_t right = diagram(gate.right);
      of_gate[g] = diagrams.combine(gate.kind == Gate::Kind::parity, left, right);
    } else {
      // A model tends to list related nodes together, so its order makes for small diagrams.
      of_gate[g] = diagrams.branch(static_cast<std::uint32_t>(node_at.size()), 0, 1);
      node_at.push_back(gate.variable());
    }
    if (node_at.size() > Diagrams::most_nodes || diagrams.too_large()) return std::nullopt;
  }
  const std::uint32_t root = diagram(rule);
  if (diagrams.too_large()) return std::nullopt;

  const auto& branches = diagrams.branches();
  std::vector<bool> used(branches.size());
  used[root] = true;
  for (std::uint32_t b = root; b > 1; --b) {
    if (used[b]) used[branches[b].low] = used[branches[b].high] = true;
  }
  std::vector<Rails> rails(branches.size());
  rails[0][0] = rails[1][1] = Expr::constant(true);
  for (std::uint32_t b = 2; b <= root; ++b) {
    if (!used[b]) continue;
    const auto [level, low, high] = branches[b];
    const Rails may = rails_of_node(into, node_at[level]);
    for (const bool value : {false, true}) {
      const Expr by_low = into.conjunction(may[0], rails[low][value]);
      rails[b][value] = into.disjunction(by_low, into.conjunction(may[1], rails[high][value]));
    }
  }
  return rails[root];
}

}  // namespace pbnobs::detail::audit
