#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include <pbnobs/error.hpp>
#include <pbnobs/network.hpp>

#include "model/model.hpp"
#include "support/budget.hpp"
#include "support/position.hpp"

namespace pbnobs::detail {

inline constexpr std::size_t max_nodes = 2'000'000;
/// Rules, outputs and subnetworks together.
inline constexpr std::size_t max_rules = 10'000'000;
inline constexpr std::size_t max_operators = 30'000'000;

/// The input is past a stated limit. That settles it, so no other format is tried.
class OverLimit : public Error {
 public:
  using Error::Error;
  OverLimit(const std::string& things, std::size_t limit, Place place)
      : Error("the number of " + things + " is over the limit of " + std::to_string(limit),
              std::move(place)) {}
};

/// A network under construction. Every reader and builder fills one, so that node order,
/// probabilities and inputs mean the same everywhere.
class Draft {
 public:
  /// With a `meter`, adding to it throws `Interrupted` at a limit.
  explicit Draft(std::string file = {}, Meter* meter = nullptr)
      : file_(std::move(file)), meter_(meter) {}

  [[nodiscard]] ExpressionGraph& graph() { return graph_; }
  /// The variable of that name. Without a rule it becomes an input.
  Expr variable(std::string_view name, Position at = {});
  /// The same for a name that is certainly meant as it stands, however odd it looks.
  Expr declare(std::string_view name, Position at = {});

  /// Gives a node the levels 0 to `top`, before any of its rules or thresholds. It throws `Error`
  /// unless `top` is from 1 to `max_level`, and the same as any that the node was given before.
  void declare_levels(std::string_view name, std::uint64_t top, Position at = {});
  /// Throws `Error` unless `top` is from 1 to `max_level`.
  void check_top(std::string_view name, std::uint64_t top, Position at) const;
  [[nodiscard]] bool has_levels() const { return has_levels_; }
  /// Whether `declare_levels` was called, if only with a top level of 1.
  [[nodiscard]] bool declares_levels() const { return declares_levels_; }
  /// It is 1 unless `declare_levels` said otherwise, even for a name that is not known.
  [[nodiscard]] Level top_level(std::string_view name) const;
  /// That the node is at this level or above, which is a constant for 0 and beyond its top.
  /// `variable` is the same for level 1.
  Expr at_least(std::string_view name, std::uint64_t level, Position at = {});
  /// The same for each level from 1 to the node's top.
  std::vector<Expr> thresholds(std::string_view name, Position at = {});

  /// Counts a target whose rule comes later. Names are numbered from 0 as they appear.
  std::uint32_t mention(std::string_view name, Position at) { return symbol(name, at); }

  [[nodiscard]] bool knows(std::string_view name) const { return find(name) != HashIndex::none; }
  /// Whether the name has a rule, or an expression reads it.
  [[nodiscard]] bool uses(std::string_view name) const;

  /// The rules that follow belong to this subnetwork.
  void add_subnetwork(double probability, Position at = {});
  void add_rule(std::string_view target, Expr expr, std::optional<double> probability = {},
                Position at = {});
  /// A rule by its conditions for level 1 and up; see `Rule`. Those that are missing never hold.
  /// A rule that gives its node's own level makes an input, however it is written.
  void add_level_rule(std::string_view target, std::span<const Expr> conditions,
                      std::optional<double> probability = {}, Position at = {});
  void add_output(std::string_view name, Expr expr, Position at = {});
  void warn(const std::string& cause, Position at = {});
  /// Keeps the rate, and warns that most answers leave it out, unless it is 0.
  void note_perturbation(double rate, Position at);
  void note_unperturbed(std::string_view name, Position at) {
    unperturbed_.push_back(symbol(name, at));
  }
  void note_asynchronous(Position at) { asynchronous_ = place(at); }
  /// Throws once the graph has more than `max_operators` gates.
  void check_size(Position at);

  /// Goes on as if all that was added to `part` had been added here. Its rules before any
  /// subnetwork belong to the current one. False, with nothing done, if that might warn or pass a
  /// limit, or if either declares levels.
  [[nodiscard]] bool adopt(const Draft& part);
  /// Makes room for this many times as much as it has. Room that stays unused takes no memory.
  void expect_growth(double factor);

  /// Lets a caller take back the names that a failed expression brought in.
  [[nodiscard]] std::size_t mark() const { return symbols_.size(); }
  void forget_names_since(std::size_t mark);

  /// The node that each target stands for, if all stand for next values, as `f1` or `p_next` may.
  [[nodiscard]] std::unordered_map<std::string, std::string> next_state_targets() const;
  /// For rules with no header above them: warns if they look like another kind of table. `cells`
  /// says that a comma or its like follows each target.
  void doubt_table(bool cells);

  [[nodiscard]] Place place(Position at) const { return {file_, at.line, at.column}; }
  /// Checks the whole, orders the nodes and rescales the probabilities.
  [[nodiscard]] Network finish() &&;

 private:
  static constexpr std::uint32_t common = ~0U;

  static constexpr std::uint32_t no_node = ~0U;
  static constexpr double not_given = -1;

  struct DraftRule {
    double probability;
    Position at;
    std::uint32_t node;
    std::uint32_t subnetwork;
    Expr expr;
    /// Where `upper_conditions_` has those for level 2 and up.
    std::uint32_t upper = 0;
  };
  struct alignas(64) Symbol {  // one cache line
    std::string name;
    Position first_use;
    std::uint32_t key = 0;
    /// Its place among the targets, which come first in the network.
    std::uint32_t node = no_node;
    /// A constant until an expression reads it.
    Expr variable{};
    bool declared = false;
    std::uint8_t top = 1;
  };

  [[nodiscard]] std::uint32_t find(std::string_view name, std::uint32_t key) const;
  [[nodiscard]] std::uint32_t find(std::string_view name) const {
    return find(name, name_key(name));
  }
  std::uint32_t symbol(std::string_view name, Position at);
  std::uint32_t add_symbol(std::string_view name, std::uint32_t key, Position at);
  void index_symbols();
  Expr variable_of(std::uint32_t number);
  std::uint32_t node_of(std::uint32_t number);
  [[nodiscard]] std::uint32_t subnetwork() const {
    return subnetworks_.empty() ? common : static_cast<std::uint32_t>(subnetworks_.size() - 1);
  }
  [[nodiscard]] std::vector<std::uint32_t> adopt_symbols(const Draft& part,
                                                         std::vector<Expr>& variables);
  void find_inputs_with_levels(std::span<const Rule> keeping, const Model& model);
  void put_levels(Model& model, std::vector<Rule>& keeping);
  void put_rules(Model& model, std::span<const Expr> variables, std::span<const Rule> keeping);
  void put_group(Model& model, std::span<const std::uint32_t> rules) const;
  [[nodiscard]] const std::string& name_of(const DraftRule& rule) const {
    return symbols_[targets_[rule.node]].name;
  }
  void check_name(std::string_view name, Position at) const;
  void count_rule(Position at);
  void count_work(std::size_t work = 1);
  void check_inputs();
  void check_spelling(const Symbol& input);
  void check_signs(const Symbol& input);
  [[nodiscard]] bool is_glued(const Symbol& input) const;
  [[nodiscard]] bool has_wide_sign(std::string_view name) const;
  [[nodiscard]] bool is_input(std::string_view name) const;
  [[nodiscard]] std::string present_of(const Symbol& target, std::string_view letter) const;
  [[nodiscard]] std::string state_letter() const;
  void check_probability(double probability, Position at) const;
  void check_sum(double sum, const std::string& whose, Position at) const;

  std::string file_;
  Meter* meter_;
  std::size_t gates_counted_ = 0;
  ExpressionGraph graph_;
  HashIndex index_;
  std::vector<Symbol> symbols_;
  std::vector<std::uint32_t> targets_;  // the symbols that have rules
  std::vector<DraftRule> rules_;
  /// It starts with a stretch that never holds, for rules that give no level above 1.
  std::vector<Expr> upper_conditions_ = std::vector<Expr>(max_level - 1);
  bool has_levels_ = false;
  bool declares_levels_ = false;
  std::vector<double> subnetworks_;
  Position first_subnetwork_;
  std::unordered_map<std::string, Position> output_places_;
  std::vector<std::string> output_names_;
  std::vector<Expr> outputs_;
  std::vector<std::string> warnings_;
  std::optional<Place> asynchronous_;
  double perturbation_ = 0;
  std::vector<std::uint32_t> unperturbed_;  // symbols
  std::size_t rule_count_ = 0;
};

}  // namespace pbnobs::detail
