#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include <pbnobs/error.hpp>
#include <pbnobs/question.hpp>

#include "model/expression.hpp"

namespace pbnobs::detail {

[[nodiscard]] constexpr NodeId node_id(std::size_t i) { return static_cast<NodeId>(i); }

struct Rule {
  Expr expr{};
  double probability = 1;
};

/// One node's rules in one subnetwork. Their probabilities sum to 1, and some may be 0.
struct RuleGroup {
  std::uint32_t subnetwork = 0;
  std::vector<Rule> rules{};
};

struct NodeRules {
  /// The rules wherever `own` has none. Without any in the model, this is "keep the value".
  std::vector<Rule> common{};
  /// Ascending by subnetwork.
  std::vector<RuleGroup> own{};
};

/// What a `Network` holds. Variable i of `graph` is node i.
struct Model {
  std::vector<std::string> names;
  std::unordered_map<std::string, NodeId> ids;
  ExpressionGraph graph;
  std::vector<NodeRules> nodes;
  /// The probability of each subnetwork: at least one entry, the sum is 1, and some may be 0.
  std::vector<double> subnetworks;
  std::vector<std::string> output_names;
  std::vector<Expr> outputs;
  std::vector<std::string> warnings;
  /// Where the file declares that the nodes update one at a time.
  std::optional<Place> asynchronous;

  [[nodiscard]] std::size_t size() const { return names.size(); }
  [[nodiscard]] std::span<const Rule> rules(std::size_t node, std::uint32_t subnetwork) const;
  /// The rule that fires. Throws `Error` if there is no such rule, or it has probability 0.
  [[nodiscard]] Expr rule(std::size_t node, const Switching& switching) const;
};

/// The place of the first rule of positive probability: what `Switching` leaves unsaid.
[[nodiscard]] std::uint32_t default_rule(std::span<const Rule> rules);

struct WeightedSwitching {
  Switching switching;
  double probability = 1;
};

/// The number of switching values of positive probability; it may well overflow an integer.
[[nodiscard]] double count_switchings(const Model& model);
/// Those values, multiplied out, subnetwork by subnetwork. Check `count_switchings` first.
[[nodiscard]] std::vector<WeightedSwitching> all_switchings(const Model& model);

/// Throws `Error` if the model is asynchronous. Only its steady states then mean anything to us.
void require_synchronous(const Model& model);

/// Throws `Error` for a node that is not in the model.
[[nodiscard]] NodeSet fixed_nodes(const Model& model, const FixedValues& fixed);
/// With each value in the place of its node's rules, and of the node in every rule and output.
[[nodiscard]] Network substituted(const Network& network, const FixedValues& fixed);

/// One cost for each node. Throws `Error` unless all are positive and their sum fits.
[[nodiscard]] std::vector<Cost> node_costs(const Network& network, const Costs& costs);
/// Throws `Error` unless there is a value for each row.
void check_table(const TruthTable& table);

/// `set` at the network's size. Throws `Error`, naming `what`, unless it has that size or size 0.
[[nodiscard]] NodeSet sized(const NodeSet& set, const Model& model, std::string_view what);

}  // namespace pbnobs::detail
