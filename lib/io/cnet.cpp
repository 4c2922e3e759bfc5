// CANA's and BNS's format: a table of cubes for each node.

#include <charconv>
#include <map>
#include <unordered_map>

#include "io/formats.hpp"
#include "io/overlap.hpp"
#include "model/names.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

class CnetReader {
 public:
  CnetReader(std::string_view text, const std::string& file, Meter& meter)
      : in_(text, file, &meter), draft_(file, &meter), overlap_(draft_, meter) {}

  Network read() && {
    while (next_line(in_) && !starts_cnet(in_)) {
      if (in_.rest().starts_with('.')) in_.expected("'.v'");  // anything else is a title
    }
    const Position at = in_.position();
    in_.take_word(".v");
    count_ = whole_number(in_, "the number of nodes", 1, max_nodes);
    in_.expect_end();
    survey();
    std::vector<std::string> names;
    for (std::size_t node = 1; node <= count_; ++node) {
      if (!tables_.contains(node))
        in_.fail("node " + std::to_string(node) + " has no '.n' line", at);
      const Word label =
          labels_.contains(node) ? labels_[node] : Word{'x' + std::to_string(node), false, at};
      if (draft_.knows(label.text))
        in_.fail("two nodes have the name " + in_quotes(label.text), label.at);
      variables_.push_back(draft_.declare(names.emplace_back(label.text), label.at));
    }
    for (auto& [node, table] : tables_) {
      const Position table_at = table.position();
      draft_.add_rule(names[node - 1], rule(table, names[node - 1]).value_or(variables_[node - 1]),
                      {}, table_at);
    }
    return std::move(draft_).finish();
  }

 private:
  static bool next_line(Scanner& in) {
    if (!in.next_line()) return false;
    in.unquote_line();
    return true;
  }

  static std::size_t whole_number(Scanner& in, const std::string& what, std::size_t least,
                                  std::size_t most) {
    const std::string_view word = in.peek_word();
    std::size_t number = 0;
    const auto [stop, error] = std::from_chars(word.data(), word.data() + word.size(), number);
    if (error != std::errc{} || stop != word.data() + word.size() || number < least ||
        number > most)
      in.expected(what + " from " + std::to_string(least) + " to " + std::to_string(most));
    in.skip(word.size());
    return number;
  }

  /// Finds the labels and the tables, which may come in any order.
  void survey() {
    for (bool in_table = false; next_line(in_);) {
      if (in_.take_word(".e")) {
        if (next_line(in_))
          draft_.warn("all from here on is skipped, as it follows '.e'", in_.position());
        return;
      }
      if (in_table && !in_.rest().starts_with('.')) continue;
      in_table = in_.take_word(".n");
      if (!in_table && !in_.take_word(".l")) in_.expected("'.l', '.n' or '.e'");
      const Position at = in_.position();
      const std::size_t node = whole_number(in_, "a node", 1, count_);
      if (in_table
              ? !tables_.emplace(node, in_).second
              : !labels_.emplace(node, Word{std::string(trimmed(in_.rest())), false, at}).second)
        in_.fail("node " + std::to_string(node) + " has such a line already", at);
    }
    in_.fail("the file has no '.e', so it may be cut short");
  }

  /// Nothing for an input.
  std::optional<Expr> rule(Scanner in, const std::string& name) {
    const Position at = in.position();
    std::vector<Expr> regulators;
    for (auto left = whole_number(in, "a number of regulators", 0, count_); left > 0; --left)
      regulators.push_back(variables_[whole_number(in, "a regulator", 1, count_) - 1]);
    in.expect_end();
    ExpressionGraph& graph = draft_.graph();
    std::array<Expr, 2> when{};
    std::unordered_map<std::string_view, bool> rows;
    bool dashes = false;
    while (next_line(in) && !in.rest().starts_with('.')) {
      const Position row_at = in.position();
      const std::string_view cube = regulators.empty() ? "" : in.peek_word();
      if (cube.size() != regulators.size() ||
          cube.find_first_not_of("01-") != std::string_view::npos)
        in.expected("one of 0, 1 and - for each of the " + std::to_string(regulators.size()) +
                    " regulators of " + in_quotes(name));
      in.skip(cube.size());
      if (const auto word = in.peek_word(); word.size() == 1 && word > "1" && is_digit(word[0]))
        in.fail(in_quotes(name) + " takes the level " + std::string(word) + ", and " + no_levels);
      const bool value = whole_number(in, "a value", 0, 1) == 1;
      in.expect_end();
      if (rows.emplace(cube, value).first->second != value)
        in.fail(in_quotes(name) + " has this row with both values", row_at);
      dashes |= cube.find('-') != std::string_view::npos;
      Expr term = Expr::constant(true);
      for (std::size_t i = 0; i < cube.size(); ++i) {
        if (cube[i] != '-')
          term = graph.conjunction(term, regulators[i].negated_if(cube[i] == '0'));
      }
      when[value ? 1 : 0] = graph.disjunction(when[value ? 1 : 0], term);
      draft_.check_size(row_at);
    }
    if (dashes) overlap_.run(when[0], when[1], in_quotes(name), at);
    return regulators.empty() && rows.empty() ? std::nullopt : std::optional(when[1]);
  }

  Scanner in_;
  Draft draft_;
  OverlapCheck overlap_;
  std::size_t count_ = 0;
  std::map<std::size_t, Word> labels_;
  std::map<std::size_t, Scanner> tables_;
  std::vector<Expr> variables_;
};

}  // namespace

bool starts_cnet(Scanner line) {
  return line.take_word(".v") && starts_with_one_of(line.rest(), "0123456789");
}

Network read_cnet(std::string_view text, const std::string& file, Meter& meter) {
  return CnetReader(text, file, meter).read();
}

}  // namespace pbnobs::detail
