#include "verify/question/diagram.hpp"

#include <algorithm>

#include "support/hash_index.hpp"
#include "support/random.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail::audit {
namespace {

/// This bounds the depth of the recursion.
constexpr std::size_t most_inputs = 500;
/// A diagram of so few branches is not worth reordering.
constexpr std::size_t few_branches = 24;
/// A solver does best with cubes, unless they are many more than the branches.
constexpr std::size_t cubes_per_branch = 6, most_cubes = 400;

/// An operation on a and b, as its truth table: the result is bit 2a + b.
using Operation = std::uint32_t;
constexpr Operation both = 0b1000, either = 0b1110, first_alone = 0b0100, just_one = 0b0110;

/// The gate's operation on the slots that it reads, with their negations worked in.
Operation operation_of(const Gate& gate) {
  const Operation plain = gate.kind == Gate::Kind::parity ? just_one : both;
  const unsigned flips = (gate.left.negated() ? 2U : 0U) | (gate.right.negated() ? 1U : 0U);
  Operation operation = 0;
  for (unsigned row = 0; row < 4; ++row) operation |= (plain >> (row ^ flips) & 1U) << row;
  return operation;
}

/// Decision diagrams with one order of the inputs, by the numbers of their roots. 0 and 1 are the
/// constants, and a branch comes after its children.
class Forest {
 public:
  /// `inputs` go from the constants up to the root.
  Forest(std::vector<std::uint32_t> inputs, std::size_t gates)
      : inputs_(std::move(inputs)),
        steps_left_(std::min<std::size_t>(200'000 + 50 * gates, 4'000'000)) {}

  /// Once this is so, no result means anything.
  [[nodiscard]] bool too_large() const { return steps_left_ == 0; }

  std::uint32_t add(const Program& rule, const Budget& budget) {
    std::vector<std::uint32_t> roots(1 + rule.inputs);
    for (std::uint32_t i = 0; i < inputs_.size(); ++i) roots[1 + inputs_[i]] = fork(i + 1, 0, 1);
    for (const Gate& gate : rule.gates) {
      budget.check();
      roots.push_back(
          combine(operation_of(gate), roots[gate.left.gate()], roots[gate.right.gate()]));
    }
    return combine(just_one, roots[rule.result.gate()], rule.result.negated() ? 1 : 0);
  }

  /// The tiers must have this forest's order.
  std::uint32_t add(const std::vector<Tier>& tiers) {
    std::vector<std::uint32_t> roots{0, 1};
    for (std::uint32_t height = 1; height <= tiers.size(); ++height) {
      const auto& next = tiers[tiers.size() - height].next;
      std::vector<std::uint32_t> higher(next.size() / 2);
      for (std::size_t s = 0; s < higher.size(); ++s)
        higher[s] = fork(height, roots[next[2 * s]], roots[next[2 * s + 1]]);
      roots = std::move(higher);
    }
    return roots[0];
  }

  /// `root` is no constant.
  [[nodiscard]] std::vector<Tier> tiers(std::uint32_t root) const {
    std::vector<Tier> all;
    std::vector<std::uint32_t> states{root};
    for (std::uint32_t height = forks_[root].height; height > 0; --height) {
      Tier& tier = all.emplace_back(Tier{inputs_[height - 1]});
      for (const auto state : states) {
        for (const auto child : split(state, height)) tier.next.push_back(child);
      }
      sort_unique(states = tier.next);
      for (auto& child : tier.next)
        child =
            static_cast<std::uint32_t>(std::ranges::lower_bound(states, child) - states.begin());
    }
    return all;
  }

  /// The branches that `root` leads to, and itself, ascending.
  [[nodiscard]] std::vector<std::uint32_t> below(std::uint32_t root) const {
    boost::dynamic_bitset<> used(forks_.size());
    used.set(root);
    for (std::uint32_t f = root; f > 1; --f) {
      if (used[f]) used.set(forks_[f].next[0]).set(forks_[f].next[1]);
    }
    return members(used.reset(0).reset(1));
  }

  Diagram diagram(std::uint32_t root) {
    Diagram result;
    std::vector<std::uint32_t> number{0, 1};
    number.resize(forks_.size());
    for (const auto f : below(root)) {
      const auto [low, high] = forks_[f].next;
      number[f] = static_cast<std::uint32_t>(result.branches.size());
      result.branches.push_back({inputs_[forks_[f].height - 1], {number[low], number[high]}});
      const std::uint32_t common = combine(both, low, high);
      if (!too_large() && (common == low || common == high))
        result.branches.back().favoured = common == low;
    }
    result.root = number[root];
    Cover cover;
    cubes_left_ = std::min(most_cubes, cubes_per_branch * result.branches.size());
    const std::uint32_t opposite = combine(just_one, root, 1);
    if (add_cubes(opposite, opposite, cover[0]) == opposite &&
        add_cubes(root, root, cover[1]) == root && !too_large())
      result.cover = std::move(cover);
    return result;
  }

 private:
  struct Fork {
    /// The constants have height 0.
    std::uint32_t height;
    std::array<std::uint32_t, 2> next;
  };
  struct Result {
    std::array<std::uint32_t, 3> asked{};
    std::uint32_t root = 0;
  };

  static std::uint64_t hash(std::uint64_t tag, std::uint64_t a, std::uint64_t b) {
    return mix(tag << 48U ^ a << 24U ^ b);
  }

  std::uint32_t fork(std::uint32_t height, std::uint32_t low, std::uint32_t high) {
    if (low == high) return low;
    if (forks_.size() >= numbers_.room()) {
      numbers_.rebuild(forks_.size(), [&](auto f) {
        return hash(forks_[f].height, forks_[f].next[0], forks_[f].next[1]);
      });
      results_.assign(2 * numbers_.room(), {});
    }
    std::uint32_t& number = numbers_.slot(hash(height, low, high), [&](auto f) {
      return forks_[f].height == height && forks_[f].next[0] == low && forks_[f].next[1] == high;
    });
    if (number == HashIndex::none) {
      number = static_cast<std::uint32_t>(forks_.size());
      forks_.push_back({height, {low, high}});
    }
    return number;
  }

  [[nodiscard]] std::array<std::uint32_t, 2> split(std::uint32_t root, std::uint32_t height) const {
    return forks_[root].height == height ? forks_[root].next : std::array{root, root};
  }

  std::uint32_t combine(Operation operation, std::uint32_t a, std::uint32_t b) {
    if (a < 2 || b < 2 || a == b) {
      // Only one operand is left to vary. Unless the result is its negation, that is all.
      const auto result_if = [&](std::uint32_t value) {
        return operation >> (2 * (a < 2 ? a : value) + (b < 2 ? b : value)) & 1U;
      };
      if (result_if(0) == result_if(1)) return result_if(0);
      if (result_if(0) == 0) return std::max(a, b);
    }
    const std::array asked{operation, a, b};
    const auto place = [&] { return hash(operation, a, b) & (results_.size() - 1); };
    if (const Result& known = results_[place()]; known.asked == asked) return known.root;
    if (too_large()) return 0;
    --steps_left_;
    const std::uint32_t height = std::max(forks_[a].height, forks_[b].height);
    const auto left = split(a, height);
    const auto right = split(b, height);
    const std::uint32_t low = combine(operation, left[0], right[0]);
    const std::uint32_t root = fork(height, low, combine(operation, left[1], right[1]));
    results_[place()] = {asked, root};
    return root;
  }

  /// Adds cubes that lie within `allowed` and, unless the cubes run out, cover `needed`. Gives
  /// their union. The top input stands only in the cubes that cannot do without it (Minato and
  /// Morreale).
  std::uint32_t add_cubes(std::uint32_t needed, std::uint32_t allowed, std::vector<Cube>& cubes) {
    if (needed == 0 || allowed == 0 || cubes_left_ == 0 || too_large()) return 0;
    if (allowed == 1) {
      --cubes_left_;
      cubes.emplace_back();
      return 1;
    }
    const std::uint32_t height = std::max(forks_[needed].height, forks_[allowed].height);
    const auto need = split(needed, height);
    const auto allow = split(allowed, height);
    std::array<std::uint32_t, 2> covered{};
    for (const std::uint32_t b : {0U, 1U}) {
      const std::size_t first = cubes.size();
      covered[b] = add_cubes(combine(first_alone, need[b], allow[1 - b]), allow[b], cubes);
      for (std::size_t c = first; c < cubes.size(); ++c)
        cubes[c].push_back(2 * inputs_[height - 1] + b);
    }
    const std::uint32_t rest = combine(either, combine(first_alone, need[0], covered[0]),
                                       combine(first_alone, need[1], covered[1]));
    const std::uint32_t shared = add_cubes(rest, combine(both, allow[0], allow[1]), cubes);
    return fork(height, combine(either, covered[0], shared), combine(either, covered[1], shared));
  }

  std::vector<std::uint32_t> inputs_;
  std::size_t steps_left_, cubes_left_ = 0;
  std::vector<Fork> forks_{{0, {0, 0}}, {0, {1, 1}}};
  HashIndex numbers_;
  /// A cache, in which a later result may take the place of an earlier one.
  std::vector<Result> results_ = std::vector<Result>(1);
};

/// Two orders to try. The second has the inputs as the gates first read them. The first suits a
/// rule that a tool wrote out from a diagram of its own, with each term nested in that order: an
/// input is the nearer to the root, the more gates lie below those that read it.
std::array<std::vector<std::uint32_t>, 2> likely_orders(const Program& rule) {
  std::vector<double> heights(1 + rule.inputs), total(rule.inputs), reads(rule.inputs);
  std::vector<std::uint32_t> as_read;
  const auto note = [&](Expr operand, double height) {
    const std::uint32_t input = operand.gate() - 1;
    if (input >= rule.inputs) return;
    if (reads[input]++ == 0) as_read.push_back(input);
    total[input] += height;
  };
  for (const Gate& gate : rule.gates) {
    heights.push_back(1 + std::max(heights[gate.left.gate()], heights[gate.right.gate()]));
    for (const Expr operand : {gate.left, gate.right}) note(operand, heights.back());
  }
  note(rule.result, heights.back());
  auto nested = as_read;
  std::ranges::stable_sort(nested, {}, [&](auto input) { return total[input] / reads[input]; });
  return {nested, as_read};
}

}  // namespace

std::optional<Diagram> diagram_of(const Program& rule, const Budget& budget) {
  if (rule.inputs > most_inputs) return std::nullopt;
  for (auto& order : likely_orders(rule)) {
    Forest forest(std::move(order), rule.gates.size());
    const std::uint32_t root = forest.add(rule, budget);
    if (forest.too_large()) continue;
    if (forest.below(root).size() <= few_branches) return forest.diagram(root);
    std::vector<Tier> tiers = forest.tiers(root);
    reorder(tiers, budget);
    std::vector<std::uint32_t> inputs(tiers.size());
    std::ranges::transform(tiers, inputs.rbegin(), &Tier::input);
    Forest better(std::move(inputs), rule.gates.size());
    return better.diagram(better.add(tiers));
  }
  return std::nullopt;
}

}  // namespace pbnobs::detail::audit
