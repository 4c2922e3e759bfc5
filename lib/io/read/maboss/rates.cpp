#include "io/read/maboss/rates.hpp"

#include <map>

#include "io/read/maboss/values.hpp"
#include "support/words.hpp"

namespace pbnobs::detail::maboss {
namespace {

/// A first attempt with short lists is cheap, and enough unless a long sum meets a threshold.
constexpr std::size_t few_cases = 64;
constexpr std::size_t most_cases = std::size_t{1} << 16U;

bool is_positive(Number a) { return a.value > 0; }
bool is_nonzero(Number a) { return a.value != 0; }
bool is_no_rate(Number a) { return !(a.value >= 0); }
bool is_unknown(Number a) { return a.kind == Number::Kind::unknown; }
bool is_assumed(Number a) { return a.kind == Number::Kind::assumed; }
bool is_open(Number a) { return is_unknown(a) || is_assumed(a); }

}  // namespace

/// One evaluation of a node. It has a graph of its own, so that the gates of the arithmetic stay
/// out of the model. Variable 0 is the node itself.
class RuleFinder::Attempt {
 public:
  Attempt(RuleFinder& finder, const ParsedNode& node, std::size_t cases)
      : finder_(finder), node_(node), evaluator_(graph_, cases, finder.meter_) {
    self_ = variable(node.name.text);
    for (const auto& attribute : node.attributes) {
      Cases value =
          evaluator_.evaluate(attribute.formula, [&](const Step& step) { return leaf(step); });
      values_.emplace(attribute.name, Value{std::move(value), attribute.at});
    }
    logic_ = find("logic");
    if (logic_ != nullptr) holds_ = where(logic_, is_nonzero);
    up_ = rate("rate_up", !self_, holds_);
    down_ = rate("rate_down", self_, !holds_);
  }

  /// Whether the rule is known in every state.
  bool decided() { return !can_hold(graph_.disjunction(up_.open, down_.open)); }
  [[nodiscard]] bool shortened() const { return evaluator_.shortened(); }

  [[noreturn]] void refuse() const {
    const std::string whose = "the rule of " + in_quotes(node_.name.text);
    if (unset_ == nullptr) {
      throw Error(whose + " needs arithmetic with over " + std::to_string(most_cases) +
                      " combinations of values; round its weights",
                  finder_.draft_.place(node_.name.at));
    }
    const std::string name = in_quotes("$" + unset_->name);
    throw Error(finder_.config_ == nullptr
                    ? whose + " depends on the values of parameters such as " + name +
                          "; give the model's .cfg file with --config (config= in Python)"
                    : whose + " needs " + name + ", which the configuration " +
                          in_quotes(finder_.config_->file) + " does not set",
                finder_.draft_.place(unset_->at));
  }

  Expr rule() {
    note_doubts();
    return in_draft(graph_.choice(self_, !down_.positive, up_.positive));
  }

 private:
  struct Value {
    Cases cases;
    Position at;
  };
  struct Rate {
    /// Null if the rate follows the logic.
    const Value* given = nullptr;
    /// Where the node has the value that this rate changes.
    Expr applies{};
    Expr positive{};
    /// Where it applies, and we cannot tell whether it is positive.
    Expr open{};
  };

  Expr variable(std::string_view name) {
    const auto [entry, added] = variables_.try_emplace(name);
    if (added) {
      entry->second = graph_.new_variable(static_cast<std::uint32_t>(names_.size()));
      names_.push_back(name);
    }
    return entry->second;
  }

  Cases leaf(const Step& step) {
    if (step.op == Op::node) return indicator(variable(step.name));
    if (step.op == Op::attribute) return values_.at(step.name).cases;
    const Config* config = finder_.config_;
    if (config != nullptr) {
      if (const auto set = config->parameters.find(step.name); set != config->parameters.end())
        return {{{Number::Kind::exact, set->second}}};
    }
    if (unset_ == nullptr) unset_ = &step;
    return {{config == nullptr ? assumed_number : unknown_number}};
  }

  [[nodiscard]] const Value* find(std::string_view name) const {
    const auto found = values_.find(name);
    return found == values_.end() ? nullptr : &found->second;
  }

  Expr where(const Value* value, bool (*test)(Number)) {
    return value == nullptr ? Expr::constant(false) : evaluator_.where(value->cases, test);
  }

  Rate rate(std::string_view name, Expr applies, Expr by_logic) {
    const Value* given = find(name);
    const bool follows = given == nullptr && logic_ != nullptr;
    const Expr positive = follows ? by_logic : where(given, is_positive);
    const Expr open = follows ? where(logic_, is_open) : where(given, is_unknown);
    return {given, applies, positive, graph_.conjunction(applies, open)};
  }

  /// A copy in the draft's graph, perhaps with a value for the node itself.
  Expr in_draft(Expr expr, std::optional<bool> self = {}) {
    if (expr.is_constant()) return expr;
    Draft& draft = finder_.draft_;
    finder_.meter_.spend(graph_.size());
    return Substitution(graph_, draft.graph(), [&](std::uint32_t v) {
      return v == 0 && self ? Expr::constant(*self) : draft.variable(names_[v]);
    })(expr);
  }

  /// True also if that is too hard to tell.
  bool can_hold(Expr condition) {
    return finder_.check_.overlap(in_draft(condition), Expr::constant(true)).value_or(true);
  }

  bool happens(const Rate& rate, Expr condition) {
    return rate.given != nullptr && can_hold(graph_.conjunction(rate.applies, condition));
  }

  /// Whether the node can turn on and off again while all others stand still.
  bool flickers() {
    const Expr on = in_draft(up_.positive, false);
    return finder_.check_.overlap(on, in_draft(down_.positive, true)).value_or(true);
  }

  void note_doubts() {
    const auto warn = [&](const Rate& rate, const std::string& cause) {
      finder_.draft_.warn(std::string(&rate == &up_ ? "rate_up" : "rate_down") + " of " +
                              in_quotes(node_.name.text) + cause,
                          rate.given->at);
    };
    // A mutant has one rate always positive and the other 0, and is meant to defy its logic.
    const bool forced = up_.positive.is_constant() && down_.positive == !up_.positive &&
                        (up_.given == nullptr || up_.given->cases.size() == 1) &&
                        (down_.given == nullptr || down_.given->cases.size() == 1);
    bool leaks = false;
    for (const Rate* rate : {&up_, &down_}) {
      if (!finder_.assumed_ && unset_ != nullptr && happens(*rate, where(rate->given, is_assumed)))
        finder_.assumed_ = Word{"$" + unset_->name, false, unset_->at};
      if (happens(*rate, where(rate->given, is_no_rate)))
        warn(*rate, " can be negative or undefined, and counts as 0 there");
      if (logic_ == nullptr || forced || leaks) continue;
      leaks = happens(*rate, graph_.conjunction(rate->positive, holds_.negated_if(rate == &up_)));
      if (leaks) {
        warn(*rate,
             " is positive against its logic; the rule follows every positive rate, however small, "
             "so if this is a leak, set it to 0");
      }
    }
    if (logic_ == nullptr && up_.given != nullptr && flickers()) {
      warn(up_,
           " and its rate_down can be positive together, and there the node is read as changing at "
           "every step; if one is a leak, set it to 0");
    }
  }

  RuleFinder& finder_;
  const ParsedNode& node_;
  ExpressionGraph graph_;
  Evaluator evaluator_;
  std::map<std::string_view, Expr> variables_;
  std::vector<std::string_view> names_;
  std::map<std::string_view, Value> values_;
  /// The first parameter that has no value.
  const Step* unset_ = nullptr;
  const Value* logic_ = nullptr;
  Expr self_{};
  /// Where the logic is true.
  Expr holds_{};
  Rate up_, down_;
};

Expr RuleFinder::rule_of(const ParsedNode& node) {
  Attempt first(*this, node, few_cases);
  if (first.decided()) return first.rule();
  if (!first.shortened()) first.refuse();
  Attempt second(*this, node, most_cases);
  if (!second.decided()) second.refuse();
  return second.rule();
}

}  // namespace pbnobs::detail::maboss
