#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <pbnobs/error.hpp>
#include <pbnobs/variants.hpp>

#include "model/expression.hpp"

namespace pbnobs::detail {

class Budget;

[[nodiscard]] constexpr NodeId node_id(std::size_t i) { return static_cast<NodeId>(i); }

[[nodiscard]] inline std::uint32_t name_key(std::string_view name) {
  return static_cast<std::uint32_t>(std::hash<std::string_view>()(name));
}

/// A rule has a condition for each level of its node above 0. It gives the highest level whose
/// condition holds, or else 0, and the node moves one level towards that.
struct Rule {
  /// The condition for level 1, and so the next value of a Boolean node.
  Expr expr{};
  /// Where `Model::upper_conditions` has those for level 2 and up, if the node has such levels.
  std::uint32_t upper = 0;
  double probability = 1;
};

/// One node's rules in one subnetwork, as a stretch of `Model::all_rules`. Their probabilities sum
/// to 1, and some may be 0.
struct RuleGroup {
  std::uint32_t subnetwork = 0;
  std::uint32_t first = 0, size = 0;
};

/// A node's groups, as a stretch of `Model::groups`. The first holds wherever no later one does;
/// unless the model says otherwise, it is "keep the value". The others ascend by subnetwork.
struct NodeRules {
  std::uint32_t first = 0, size = 0;
};

/// What a `Network` holds. Variable i of `graph` is node i; with levels, see `Threshold`. Code that
/// reads rules and knows only Boolean nodes must call `require_boolean` first.
struct Model {
  std::vector<std::string> names;
  HashIndex name_index;
  ExpressionGraph graph;
  std::vector<NodeRules> nodes;
  std::vector<RuleGroup> groups;
  std::vector<Rule> all_rules;
  /// The probability of each subnetwork: at least one entry, the sum is 1, and some may be 0.
  std::vector<double> subnetworks;
  std::vector<std::string> output_names;
  std::vector<Expr> outputs;
  std::vector<std::string> warnings;
  /// Where the file declares that the nodes update one at a time.
  std::optional<Place> asynchronous;
  /// The file is of a tool that updates one node at a time, though the file does not say so.
  bool from_asynchronous_tool = false;
  /// The last nodes stand for these, in this order.
  std::vector<Phenotype> phenotypes;
  /// Each node's top level. It is empty if all of those are 1.
  std::vector<std::uint8_t> tops;
  std::vector<Expr> upper_conditions;
  /// Empty unless this Boolean model stands for one with levels. Then its first nodes are the bits
  /// of those that this names. One sensor reads a node's bits, and one choice of rule holds for
  /// them.
  std::vector<std::uint32_t> owners;
  /// The file's own perturbation rate, and the nodes that it exempts.
  double perturbation = 0;
  std::vector<std::uint32_t> unperturbed;

  /// Equal for the nodes that one sensor reads. Those are neighbours.
  [[nodiscard]] std::size_t sensor_of(std::size_t node) const {
    return node < owners.size() ? owners[node] : node;
  }
  /// Whether this is a further bit of the node before it.
  [[nodiscard]] bool continues_node(std::size_t node) const {
    return node > 0 && node < owners.size() && owners[node] == owners[node - 1];
  }
  [[nodiscard]] bool has_levels() const { return !tops.empty(); }
  [[nodiscard]] Level top(std::size_t node) const { return tops.empty() ? 1 : tops[node]; }
  /// `level` is from 1 to the top of the rule's node.
  [[nodiscard]] Expr condition(const Rule& rule, Level level) const {
    return level == 1 ? rule.expr : upper_conditions[rule.upper + level - 2];
  }
  /// A rule with these conditions, from level 1 up. The caller puts it in its place.
  [[nodiscard]] Rule make_rule(std::span<const Expr> conditions, double probability = 1);

  [[nodiscard]] std::size_t size() const { return names.size(); }
  [[nodiscard]] std::optional<NodeId> find(std::string_view name) const;
  /// Call this after any change to `names`.
  void index_names();
  /// Adds a Boolean node with these equally likely rules, which hold in every subnetwork.
  void add_node(std::string name, std::span<const Expr> rules);
  void set_rules(std::size_t node, std::span<const Expr> rules);

  [[nodiscard]] std::span<const Rule> rules(const RuleGroup& group) const {
    return {all_rules.data() + group.first, group.size};
  }
  /// `own` has the node's groups for single subnetworks, and `common` its rules in all the others.
  [[nodiscard]] std::span<const RuleGroup> own(std::size_t node) const {
    return {groups.data() + nodes[node].first + 1, nodes[node].size - 1};
  }
  [[nodiscard]] std::span<const Rule> common(std::size_t node) const {
    return rules(groups[nodes[node].first]);
  }
  [[nodiscard]] std::span<const Rule> rules(std::size_t node, std::uint32_t subnetwork) const;
  /// A Boolean node's rules that can fire, in any subnetwork: those of positive probability, each
  /// once.
  [[nodiscard]] std::vector<Expr> live_rules(std::size_t node) const;
  /// The rule that fires. Throws `Error` if there is no such rule, or it has probability 0.
  [[nodiscard]] const Rule& fired(std::size_t node, const Switching& switching) const;
  /// The same for a Boolean node.
  [[nodiscard]] Expr rule(std::size_t node, const Switching& switching) const {
    return fired(node, switching).expr;
  }
  /// Calls `use` with each of the node's rules that can fire. Equal ones may come several times.
  template <class Use>
  void for_each_live_rule(std::size_t node, const Use& use) const {
    for (std::uint32_t s = 0; s < subnetworks.size(); ++s) {
      if (subnetworks[s] == 0) continue;
      for (const Rule& rule : rules(node, s)) {
        if (rule.probability > 0) use(rule);
      }
      if (own(node).empty()) break;  // the same rules everywhere
    }
  }
};

/// The index of the first rule of positive probability, which fires unless a `Switching` names
/// another.
[[nodiscard]] std::uint32_t default_rule(std::span<const Rule> rules);

struct WeightedSwitching {
  Switching switching;
  double probability = 1;
};

/// The number of switching values of positive probability; it may well overflow an integer.
[[nodiscard]] double count_switchings(const Model& model);
/// Those values, multiplied out, subnetwork by subnetwork. Check `count_switchings` first.
[[nodiscard]] std::vector<WeightedSwitching> all_switchings(const Model& model,
                                                            const Budget* budget = nullptr);

/// A copy of the network with one more warning.
[[nodiscard]] Network with_warning(const Network& network, const std::string& cause, Place place);

/// Throws `Error` if the model is asynchronous. Only its steady states then mean anything to us.
void require_synchronous(const Model& model);

/// Throws an `Error` that says that `what` is for Boolean networks, if the model has levels.
void require_boolean(const Model& model, const std::string& what);

/// Both lists as one. Throws `Error` if they disagree on a node.
[[nodiscard]] FixedLevels all_fixed(const FixedValues& values, const FixedLevels& levels = {});
[[nodiscard]] inline FixedLevels fixed_of(const Question& question) {
  return all_fixed(question.fixed, question.fixed_levels);
}
[[nodiscard]] inline FixedLevels condition_of(const Variant& variant) {
  return all_fixed(variant.condition, variant.condition_levels);
}
/// Throws `Error` for a node or a level that is not in the model.
[[nodiscard]] NodeSet fixed_nodes(const Model& model, const FixedLevels& fixed);
/// With each value in the place of its node's rules, and of the node in every rule and output.
[[nodiscard]] Network substituted(const Network& network, const FixedLevels& fixed);

/// One cost for each node. Throws `Error` unless all are positive and their sum fits.
[[nodiscard]] std::vector<Cost> node_costs(const Network& network, const Costs& costs);
/// Throws `Error` unless there is a value for each row.
void check_table(const TruthTable& table);

/// `set` at the network's size. Throws `Error`, naming `what`, unless it has that size or size 0.
[[nodiscard]] NodeSet sized(const NodeSet& set, const Model& model, std::string_view what);

}  // namespace pbnobs::detail
