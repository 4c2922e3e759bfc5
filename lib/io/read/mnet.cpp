// bioLQM's and minibn's text for multi-valued models. A line "A:2 <- B:2 & !C" says that A goes to
// level 2 where B is at least 2 and C is 0. Of the lines for one node, the last that holds wins.
//
// To the reader of rules "A:2" is a name like any other. So this reader only gets the texts that
// the other refuses, which it does once such a target stands beside "A" or "A:1".

#include <algorithm>
#include <optional>
#include <vector>

#include "io/read/readers.hpp"
#include "io/syntax/level_syntax.hpp"
#include "model/names.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

/// "A:2", or "A" for level 1.
struct NodeAtLevel {
  std::string node;
  std::uint64_t level = 1;
  Position at{};

  explicit NodeAtLevel(const Word& word) : node(word.text), at(word.at) {
    const std::size_t colon = word.quoted ? node.npos : node.rfind(':');
    if (colon == node.npos) return;
    if (const auto given = level_in(std::string_view(node).substr(colon + 1))) {
      level = *given;
      node.resize(colon);
    }
  }
};

/// Takes a line up to its expression.
std::optional<NodeAtLevel> take_mnet_head(Scanner& in) {
  in.unquote_line();
  const auto word = in.name(true);
  if (!word || !(in.take("<-") || in.take("←"))) return {};
  return NodeAtLevel(*word);
}

class MnetReader {
 public:
  MnetReader(std::string_view text, const std::string& file, Meter& meter)
      : start_(text, file, &meter), draft_(file, &meter) {}

  Network read() && {
    find_nodes();
    ExpressionParser parser(draft_, &odd_);
    parser.give_names_meaning([&](const Word& word) { return threshold(word); });
    for (Scanner in = start_; in.next_line();) {
      const NodeAtLevel head = head_of(in);
      const Expr condition = parser.parse(in);
      in.expect_end();
      node_of(head).cases.push_back({condition, static_cast<Level>(head.level)});
    }
    for (const Node& node : nodes_) {
      draft_.add_level_rule(node.name, last_case_wins(draft_, node.cases, node.top, node.at), {},
                            node.at);
    }
    return std::move(draft_).finish();
  }

 private:
  struct Node {
    std::string name;
    Position at;
    Level top = 1;
    std::vector<LevelCase> cases{};
  };

  static NodeAtLevel head_of(Scanner& in) {
    const Position at = in.position();
    auto head = take_mnet_head(in);
    if (!head)
      in.fail("expected a line such as 'A:2 <- B', since this file is taken for .mnet", at);
    return std::move(*head);
  }

  /// The targets are the first names that the draft meets, so it numbers them as `nodes_` does.
  Node& node_of(const NodeAtLevel& head) {
    const std::uint32_t number = draft_.mention(head.node, head.at);
    if (number == nodes_.size()) nodes_.push_back({head.node, head.at});
    return nodes_[number];
  }

  /// A rule may read a level before the line that gives it, so the left sides are read first.
  void find_nodes() {
    std::size_t lines = 0;
    for (Scanner in = start_; in.next_line();) {
      const NodeAtLevel head = head_of(in);
      if (++lines > max_rules) throw OverLimit("rules", max_rules, in.place(head.at));
      if (is_one_of(head.node, {"0", "1"})) in.fail("a constant cannot be a target", head.at);
      draft_.check_top(head.node, std::max<std::uint64_t>(head.level, 1), head.at);
      Node& node = node_of(head);
      node.top = std::max(node.top, static_cast<Level>(head.level));
      odd_.add({head.node, false, head.at});
    }
    for (const Node& node : nodes_) draft_.declare_levels(node.name, node.top, node.at);
  }

  Expr threshold(const Word& word) {
    if (word.quoted) return draft_.declare(word.text, word.at);
    const auto [node, level, at] = NodeAtLevel(word);
    if (const Level top = draft_.top_level(node); level > top) {
      start_.fail(in_quotes(word.text) + " is out of range: " + has_levels_up_to(node, top) +
                      ", since a node's top level is the highest on the left of '<-'",
                  at);
    }
    return draft_.at_least(node, level, at);
  }

  const Scanner start_;
  Draft draft_;
  OddTargets odd_;
  std::vector<Node> nodes_;
};

}  // namespace

bool is_mnet(Scanner in) {
  for (bool first = true; in.next_line(); first = false) {
    in.unquote_line();
    const std::string_view line = in.rest().substr(0, in.rest().find('#'));
    if (!take_mnet_head(in)) {
      if (first) return false;
      continue;
    }
    const auto is_level = [](char a, char b) { return a == ':' && is_digit(b); };
    if (std::ranges::adjacent_find(line, is_level) != line.end()) return true;
  }
  return false;
}

Network read_mnet(std::string_view text, const std::string& file, Meter& meter) {
  return MnetReader(text, file, meter).read();
}

}  // namespace pbnobs::detail
