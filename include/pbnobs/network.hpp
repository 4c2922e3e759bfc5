#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include <boost/dynamic_bitset.hpp>
#include <pbnobs/error.hpp>

namespace pbnobs {

namespace detail {
struct Model;
class Draft;
}  // namespace detail

/// A node's position in the network's order, from 0.
enum class NodeId : std::uint32_t {};

[[nodiscard]] constexpr std::size_t index(NodeId node) { return static_cast<std::size_t>(node); }

/// A set of nodes: bit i stands for node i. In options, a set of size 0 is the empty set.
using NodeSet = boost::dynamic_bitset<>;

/// A node has the levels from 0 to its `Network::top_level`, which is 1 for a Boolean node.
using Level = unsigned;
inline constexpr Level max_level = 15;

/// The levels from `low` to `high`, which is what a fate gives a node.
struct LevelRange {
  Level low = 0, high = 0;

  bool operator==(const LevelRange&) const = default;
};

/// A value for every node.
struct State {
  boost::dynamic_bitset<> values{};
  /// In a network that `has_levels`, this takes the place of `values`, which is then empty.
  std::vector<Level> levels{};

  /// Throws `Error` if the state has `levels`.
  [[nodiscard]] bool operator[](NodeId node) const {
    if (!levels.empty()) throw Error("this state has levels, so ask for State::level");
    return values[index(node)];
  }
  /// This serves both kinds of network.
  [[nodiscard]] Level level(NodeId node) const {
    return levels.empty() ? Level{values[index(node)]} : levels[index(node)];
  }
  bool operator==(const State&) const = default;
};

/// Nodes that have one value at every step, step 0 included: knock-outs, or an experiment's inputs.
using FixedValues = std::map<NodeId, bool>;
/// The same by level. Where options have both, both hold, and false and true are the levels 0
/// and 1.
using FixedLevels = std::map<NodeId, Level>;

/// The rules that fire in one step. Both numbers count from 0, in the model's order, and count
/// the entries of probability 0 too.
struct Switching {
  std::uint32_t subnetwork = 0;
  /// A node that is not listed uses its first rule of positive probability.
  std::map<NodeId, std::uint32_t> rules{};

  bool operator==(const Switching&) const = default;
};

/// A probabilistic Boolean network. Immutable, cheap to copy and safe to share between threads.
/// It comes from `read_network`, `NetworkBuilder`, `from_matrices` or `random_network`.
class Network {
 public:
  [[nodiscard]] std::size_t node_count() const;
  /// At least 1.
  [[nodiscard]] std::size_t subnetwork_count() const;
  [[nodiscard]] const std::vector<std::string>& node_names() const;
  [[nodiscard]] const std::vector<std::string>& output_names() const;

  /// Throws an `Error` that offers the nearest names if there is no such node.
  [[nodiscard]] NodeId node(std::string_view name) const;
  [[nodiscard]] NodeSet nodes(const std::vector<std::string>& names) const;
  [[nodiscard]] std::vector<std::string> names(const NodeSet& nodes) const;

  /// Whether some node has more than two levels; see docs/levels.md.
  [[nodiscard]] bool has_levels() const;
  [[nodiscard]] Level top_level(NodeId node) const;

  /// The nodes that have no rule, or whose only rule is themselves.
  [[nodiscard]] NodeSet inputs() const;

  /// The nodes whose every rule is one constant, with that value. Throws `Error` if the network
  /// `has_levels`.
  [[nodiscard]] FixedValues constants() const;

  /// The state after one step. A node moves one level towards the level that its rule gives.
  [[nodiscard]] State next(const State& state, const Switching& switching = {}) const;
  /// The outputs y = h(x), in the order of `output_names`.
  [[nodiscard]] std::vector<bool> outputs(const State& state) const;

  /// What the reader accepted but the user should hear about, each with its place.
  [[nodiscard]] const std::vector<std::string>& warnings() const;

  /// For the library's own use.
  explicit Network(std::shared_ptr<const detail::Model> model);
  [[nodiscard]] const detail::Model& model() const { return *model_; }

 private:
  std::shared_ptr<const detail::Model> model_;
};

/// A Boolean function of k regulators by its 2^k values. The first regulator is the most
/// significant bit of the row number, so `values[0]` belongs to "all false".
struct TruthTable {
  std::vector<std::string> regulators{};
  std::vector<bool> values{};
};

/// Builds a network in code; the calls mirror the lines of a model file.
class NetworkBuilder {
 public:
  NetworkBuilder();
  NetworkBuilder(NetworkBuilder&&) noexcept;
  NetworkBuilder& operator=(NetworkBuilder&&) noexcept;
  ~NetworkBuilder();

  /// Gives a node the levels 0 to `top`, before any other call names it. From then on, rules may be
  /// such as "2 if A >= 2 else 1 if B"; see docs/formats.md. A truth table cannot have such a node.
  NetworkBuilder& levels(std::string_view name, Level top);
  /// Starts a subnetwork. Rules given before the first one hold wherever a node has no other.
  NetworkBuilder& subnetwork(double probability);
  /// Several rules for one target need probabilities, and switch independently of other nodes.
  NetworkBuilder& rule(std::string_view target, std::string_view expression,
                       double probability = 1);
  NetworkBuilder& rule(std::string_view target, const TruthTable& table, double probability = 1);
  NetworkBuilder& output(std::string_view name, std::string_view expression);
  NetworkBuilder& output(std::string_view name, const TruthTable& table);
  /// Declares a node that no rule mentions. Any other name without a rule is an input already.
  NetworkBuilder& input(std::string_view name);

  [[nodiscard]] Network build() const;

 private:
  std::unique_ptr<detail::Draft> draft_;
};

}  // namespace pbnobs
