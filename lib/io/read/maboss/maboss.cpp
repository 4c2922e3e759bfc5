// MaBoSS's .bnd file. The nodes are listed first, and then only the attributes that their rates
// need are parsed, since the others may hold anything.

#include "io/read/maboss/maboss.hpp"

#include <algorithm>
#include <map>
#include <memory>

#include "io/read/maboss/rates.hpp"
#include "io/read/maboss/syntax.hpp"
#include "io/read/readers.hpp"
#include "io/syntax/parser.hpp"
#include "model/names.hpp"

namespace pbnobs::detail {
namespace maboss {
namespace {

bool bears_on_rule(std::string_view key) {
  return is_one_of(key, {"logic", "rate_up", "rate_down"});
}

/// An expression of a graph as a formula of plain logic.
Formula formula_of(const Model& model, Expr root, Position at, Meter& meter) {
  Formula formula;
  // Each entry says whether the gate's operands have been written.
  for (std::vector<std::pair<Expr, bool>> stack{{root, false}}; !stack.empty();) {
    meter.spend();
    if (formula.size() > max_nesting) throw Error("this logic is too long");
    const auto [expr, ready] = stack.back();
    const Gate& gate = model.graph[expr.gate()];
    if (gate.has_operands() && !ready) {
      stack.back().second = true;
      stack.insert(stack.end(), {{gate.right, false}, {gate.left, false}});
      continue;
    }
    stack.pop_back();
    if (gate.kind == Gate::Kind::variable) {
      formula.push_back({Op::node, at, 0, model.names[gate.variable()]});
    } else {
      formula.push_back({gate.kind == Gate::Kind::zero     ? Op::number
                         : gate.kind == Gate::Kind::parity ? Op::parity
                                                           : Op::conjunction,
                         at});
    }
    if (expr.negated()) formula.push_back({Op::negation, at});
  }
  return formula;
}

class ModelReader {
 public:
  ModelReader(std::string_view text, const std::string& file, const Config* config, Meter& meter)
      : in_(text, file, meter), config_(config), meter_(meter), draft_(file, &meter) {}

  Network read() && {
    while (!in_.at_end()) {
      if (!in_.take(";")) declaration();
    }
    RuleFinder finder(draft_, config_, meter_);
    for (const Declared& node : nodes_) {
      draft_.add_rule(node.name.text, finder.rule_of(parsed(node)), {}, node.name.at);
      draft_.check_size(node.name.at);
    }
    // These come before the draft's own warnings, of which only so many are kept.
    std::vector<std::string> warnings = config_warnings();
    if (const auto& assumed = finder.assumed()) {
      warnings.emplace_back(
          Error("parameters such as " + in_quotes(assumed->text) +
                    " are taken to be positive; a rate of 0, as in a mutant, changes the rules, so "
                    "give the model's .cfg file with --config (config= in Python)",
                draft_.place(assumed->at))
              .what());
    }
    auto model = std::make_shared<Model>(std::move(draft_).finish().model());
    model->warnings.insert(model->warnings.begin(), warnings.begin(), warnings.end());
    model->from_asynchronous_tool = true;
    return Network(std::move(model));
  }

 private:
  struct Declared {
    Word name;
    /// Where the value of each attribute starts.
    std::map<std::string, Cursor> attributes;
    bool is_block = true;
  };

  Declared& declare(Word name) {
    if (draft_.knows(name.text))
      in_.fail("the node " + in_quotes(name.text) + " is defined twice", name.at);
    draft_.declare(name.text, name.at);
    odd_.add(name);
    if (name.quoted || odd_.contains(name.text) || is_digit(name.text[0]) ||
        name.text.find_first_of("+-./:") != std::string::npos)
      longest_odd_name_ = std::max(longest_odd_name_, name.text.size());
    return nodes_.emplace_back(Declared{std::move(name), {}});
  }

  void declaration() {
    if (in_.take_word("node")) return block();
    const Cursor start = in_;
    Word name{{}, false, in_.position()};
    name.text = in_.word("'node'");
    if (!in_.take(":") && !in_.take(",")) Cursor(start).expected("'node'");
    if (name.text == "targets" && in_.take_word("factors")) return;
    Declared& node = declare(std::move(name));
    node.is_block = false;
    node.attributes.emplace("logic", in_);
    // The ';' is optional, so only the expression tells where it ends.
    static_cast<void>(parse_formula(in_));
  }

  void block() {
    auto name = in_.wide_name();
    if (!name) in_.expected("the node's name");
    Declared& node = declare(std::move(*name));
    in_.expect("{");
    while (!in_.take("}")) {
      if (in_.take(";")) continue;
      const auto key = in_.wide_name();
      if (!key) in_.expected("an attribute or '}'");
      in_.expect("=");
      const bool added = node.attributes.insert_or_assign(key->text, in_).second;
      if (!added && bears_on_rule(key->text))
        in_.fail(in_quotes(node.name.text) + " has " + key->text + " twice", key->at);
      if (!bears_on_rule(key->text) && bears_on_rule(lower_case(key->text)))
        in_.fail("write " + in_quotes(key->text) + " in lower case", key->at);
      skip_value(key->at);
    }
  }

  /// A missing ';' must not hide the rate that follows.
  void skip_value(Position at) {
    for (in_.skip_to(";}lr"); !starts_with_one_of(in_.rest(), ";}"); in_.skip_to(";}lr")) {
      if (in_.at_end()) in_.fail("this value has no ';'", at);
      if (bears_on_rule(in_.word("a name")) && !in_.take("==") && in_.take("=") && !in_.take(">"))
        in_.fail("this value has no ';'", at);
    }
  }

  /// MaBoSS's own names are plain, but files that people write for us have nodes such as IL-2.
  std::optional<std::string> take_odd_node(Cursor& in, bool in_logic) const {
    Cursor ahead = in;
    auto word = ahead.wide_name(longest_odd_name_ + 1);
    if (!word || (!word->quoted && !draft_.knows(word->text))) return std::nullopt;
    if (!in_logic && word->text.find_first_not_of("0123456789.") == std::string::npos)
      return std::nullopt;
    in = ahead;
    return std::move(word->text);
  }

  /// Logic that is not in MaBoSS's language may be in that of our other formats, as `a -> b` is.
  std::optional<Formula> in_our_language(Cursor in) {
    const Position at = in.position();
    std::string text;
    while (!in.at_end() && !starts_with_one_of(in.rest(), ";}")) {
      const std::string_view rest = in.rest();
      text += rest[0];
      in.skip(1);
      if (in.rest().size() + 1 < rest.size()) text += ' ';
    }
    try {
      Draft own(in.file(), &meter_);
      own.declare("the logic");
      const Expr logic = ExpressionParser(own, &odd_, XorBinds::loosest)
                             .parse_rule_of({}, Scanner::on_piece(text, in.file(), at));
      own.add_output("logic of the node", logic);
      const Network network = std::move(own).finish();
      return formula_of(network.model(), network.model().outputs[0], at, meter_);
    } catch (const Error&) {
      return std::nullopt;
    }
  }

  Formula formula(const Declared& node, const std::string& key) {
    const Cursor start = node.attributes.at(key);
    TakeNode take_node;
    if (longest_odd_name_ > 0)
      take_node = [&](Cursor& in) { return take_odd_node(in, key == "logic"); };
    try {
      Cursor in = start;
      Formula result = parse_formula(in, take_node);
      if (node.is_block && !starts_with_one_of(in.rest(), ";}")) in.expected("an operator or ';'");
      return result;
    } catch (const Error& error) {
      if (auto other = key == "logic" ? in_our_language(start) : std::nullopt) return *other;
      throw Error("in the " + (key == "logic" ? "rule" : "attribute " + in_quotes(key)) + " of " +
                      in_quotes(node.name.text) + ": " + error.cause(),
                  error.place());
    }
  }

  /// Follows each `@name` depth first, on a stack of its own, as a chain of them may be long.
  ParsedNode parsed(const Declared& node) {
    ParsedNode result{node.name, {}};
    std::map<std::string, bool> finished;
    std::vector<std::pair<ParsedNode::Attribute, std::size_t>> stack;
    const auto enter = [&](const std::string& key) {
      if (!finished.emplace(key, false).second) return;
      stack.push_back({{key, Cursor(node.attributes.at(key)).position(), formula(node, key)}, 0});
    };
    for (const std::string key : {"logic", "rate_up", "rate_down"}) {
      if (node.attributes.contains(key)) enter(key);
      while (!stack.empty()) {
        auto& [attribute, next] = stack.back();
        if (next == attribute.formula.size()) {
          finished[attribute.name] = true;
          result.attributes.push_back(std::move(attribute));
          stack.pop_back();
          continue;
        }
        const Step& step = attribute.formula[next++];
        if (step.op == Op::node) require_node(node, step);
        if (step.op != Op::attribute) continue;
        if (!node.attributes.contains(step.name))
          in_.fail(in_quotes(node.name.text) + " has no attribute " + in_quotes(step.name),
                   step.at);
        if (const auto seen = finished.find(step.name); seen != finished.end() && !seen->second)
          in_.fail(in_quotes("@" + step.name) + " is defined by itself", step.at);
        enter(step.name);
      }
    }
    return result;
  }

  void require_node(const Declared& reader, const Step& step) {
    if (draft_.knows(step.name)) return;
    draft_.variable(step.name, step.at);
    draft_.warn("the rule of " + in_quotes(reader.name.text) + " has " + in_quotes(step.name) +
                    ", a name that is not a node; it is an input",
                step.at);
  }

  [[nodiscard]] std::vector<std::string> config_warnings() const {
    std::vector<std::string> warnings;
    if (config_ == nullptr) return warnings;
    const auto warn = [&](const Word& word, const std::string& cause) {
      warnings.emplace_back(
          Error(in_quotes(word.text) + cause, {config_->file, word.at.line, word.at.column})
              .what());
    };
    const auto stranger = std::ranges::find_if(
        config_->nodes, [&](const Word& node) { return !draft_.knows(node.text); });
    if (stranger != config_->nodes.end())
      warn(*stranger, " is not a node, so this may be the configuration of another model");
    if (const auto& ignored = config_->ignored; !ignored.empty()) {
      warn(
          ignored[0],
          " is an unknown setting, and is ignored" +
              (ignored.size() > 1 ? ", like " + std::to_string(ignored.size() - 1) + " more" : "") +
              "; a parameter's name starts with '$'");
    }
    return warnings;
  }

  Cursor in_;
  const Config* config_;
  Meter& meter_;
  Draft draft_;
  OddTargets odd_;
  /// The length of the longest name that MaBoSS's grammar would misread; 0 if there is none.
  std::size_t longest_odd_name_ = 0;
  std::vector<Declared> nodes_;
};

}  // namespace

Network read_model(std::string_view text, const std::string& file, const Config* config,
                   Meter& meter) {
  return ModelReader(text, file, config, meter).read();
}

}  // namespace maboss

Network read_maboss(std::string_view text, const std::string& file, Meter& meter) {
  return maboss::read_model(text, file, nullptr, meter);
}

}  // namespace pbnobs::detail
