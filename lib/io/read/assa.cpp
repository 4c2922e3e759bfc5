// ASSA-PBN's high-level format: a list of names, and then the rules of each node with
// probabilities.

#include <cmath>
#include <optional>
#include <unordered_map>

#include "io/read/readers.hpp"
#include "io/syntax/parser.hpp"
#include "io/write/printer.hpp"
#include "model/names.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

/// Takes a line that holds just this word.
bool take_line(Scanner& in, std::string_view lower) {
  Scanner ahead = in;
  if (!ahead.take_word(lower) || !ahead.take_end()) return false;
  in = ahead;
  return true;
}

class AssaReader {
 public:
  AssaReader(std::string_view text, const std::string& file, Meter& meter)
      : in_(text, file, &meter), draft_(file, &meter), parser_(draft_, &odd_names_) {}

  Network read() && {
    while (in_.next_line() && !take_line(in_, "nodenames")) setting();
    for (const Position at = in_.position(); inside("endNodeNames", at);) {
      nodes_.push_back({whole_line_name()});
      const Word& name = nodes_.back().name;
      if (!numbers_.emplace(name.text, nodes_.size() - 1).second) {
        in_.fail("the node " + in_quotes(name.text) + " is listed twice", name.at);
      }
      draft_.declare(name.text, name.at);
      odd_names_.add(name);
    }
    if (count_ && *count_ != static_cast<double>(nodes_.size())) {
      in_.fail("n is " + probability_text(*count_) + ", but " + std::to_string(nodes_.size()) +
                   " nodes are listed",
               count_at_);
    }
    while (in_.next_line()) {
      const Position at = in_.position();
      if (take_line(in_, "npnode")) {
        while (inside("endNpNode", at))
          draft_.note_unperturbed(listed(whole_line_name()).name.text, at);
      } else if (in_.take_word("node")) {
        block(at);
      } else {
        in_.expected("'node' or 'npNode'");
      }
    }
    for (const Node& node : nodes_) {
      for (const Rule& rule : node.rules)
        draft_.add_rule(node.name.text, rule.expr, rule.probability, node.block);
    }
    return std::move(draft_).finish();
  }

 private:
  struct Node {
    Word name;
    Position block{};
    std::vector<Rule> rules{};
  };

  void setting() {
    const Position at = in_.position();
    if (in_.take_word("type")) {
      in_.expect("=");
      if (!in_.take_word("synchronous")) {
        if (!in_.name()) in_.expected("the type of update");
        draft_.note_asynchronous(at);
      }
    } else if (in_.take_word("n")) {
      in_.expect("=");
      count_ = in_.number("the number of nodes");
      count_at_ = at;
    } else if (in_.take_word("perturbation")) {
      in_.expect("=");
      draft_.note_perturbation(in_.number("a probability", true), at);
    } else if (in_.rest().find_first_of("=&|") == std::string_view::npos) {
      return;  // a title
    } else {
      in_.expected("'type', 'n', 'perturbation' or 'nodeNames'");
    }
    in_.expect_end();
  }

  /// Moves to the next line of a section; false at its end.
  bool inside(const std::string& end, Position start) {
    if (!in_.next_line()) in_.fail("this section has no '" + end + "'", start);
    return !take_line(in_, lower_case(end));
  }

  Word whole_line_name() {
    auto name = in_.name();
    if (!name) in_.expected("a node's name");
    in_.expect_end();
    return std::move(*name);
  }

  Node& listed(const Word& name) {
    const auto found = numbers_.find(name.text);
    if (found == numbers_.end())
      in_.fail(in_quotes(name.text) + " is not under 'nodeNames'", name.at);
    return nodes_[found->second];
  }

  void block(Position at) {
    Node& node = listed(whole_line_name());
    if (node.block.line != 0) {
      in_.fail(in_quotes(node.name.text) + " has rules on line " + std::to_string(node.block.line) +
                   " and on line " + std::to_string(at.line),
               at);
    }
    node.block = at;
    double sum = 0;
    while (inside("endNode", at)) {
      const Position rule_at = in_.position();
      const double weight = in_.number("a probability or 'endNode'", true);
      if (weight < 0) in_.fail("a probability cannot be negative", rule_at);
      in_.expect(":");
      const std::size_t known = draft_.mark();
      node.rules.push_back({.expr = parser_.parse(in_), .probability = weight});
      in_.expect_end();
      if (draft_.mark() != known)
        draft_.warn("this rule has a name that is not under 'nodeNames'; it is an input", rule_at);
      if (++rule_count_ > max_rules) throw OverLimit("rules", max_rules, in_.place(rule_at));
      sum += weight;
    }
    if (node.rules.empty()) return;
    const std::string total =
        "the probabilities of " + in_quotes(node.name.text) + " sum to " + probability_text(sum);
    if (!std::isnormal(sum)) in_.fail(total, at);
    if (std::abs(sum - 1) > 1e-3) draft_.warn(total + ", and are rescaled as in ASSA-PBN", at);
    for (Rule& rule : node.rules) {
      if (rule.probability > 0 && rule.probability / sum == 0)
        in_.fail(total + ", which leaves one too small", at);
      rule.probability /= sum;
    }
  }

  Scanner in_;
  Draft draft_;
  OddTargets odd_names_;
  ExpressionParser parser_;
  std::optional<double> count_;
  Position count_at_;
  std::size_t rule_count_ = 0;
  std::vector<Node> nodes_;
  std::unordered_map<std::string, std::size_t> numbers_;
};

}  // namespace

bool starts_assa_names(Scanner line) { return take_line(line, "nodenames"); }

Network read_assa(std::string_view text, const std::string& file, Meter& meter) {
  return AssaReader(text, file, meter).read();
}

}  // namespace pbnobs::detail
