// CANA's and BNS's format: a table of cubes for each node.

#include <algorithm>
#include <array>
#include <map>
#include <unordered_map>
#include <utility>

#include "io/read/readers.hpp"
#include "io/syntax/overlap.hpp"
#include "model/names.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

/// The bytes up to the first blank, of any kind.
std::string_view first_word(std::string_view text) {
  std::size_t end = 0;
  while (end < text.size() && trimmed(text.substr(end, 4)).data() == text.data() + end) ++end;
  return text.substr(0, end);
}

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
    const bool has_end = survey();
    for (std::size_t node = 1; node <= count_; ++node) {
      if (!tables_.contains(node))
        in_.fail("node " + std::to_string(node) + " has no '.n' line", at);
    }
    const std::vector<Word> names = node_names(at);
    for (const Word& name : names) variables_.push_back(draft_.declare(name.text, name.at));
    for (auto& [node, table] : tables_) {
      const std::string& name = names[node - 1].text;
      draft_.add_rule(name, rule(table, node, name), {}, table.position());
    }
    if (!has_end && looks_cut_short())
      draft_.warn("this last table lacks rows and no '.e' follows, so the file may be cut short; " +
                      std::string("a missing row is read as 0"),
                  tables_.at(last_table_).position());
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
    const auto number = number_in<std::size_t>(word);
    if (!number || *number < least || *number > most)
      in.expected(what + " from " + std::to_string(least) + " to " + std::to_string(most));
    in.skip(word.size());
    return *number;
  }

  /// Finds the labels and the tables, which may come in any order. Tells whether '.e' ends them.
  bool survey() {
    for (bool in_table = false; next_line(in_);) {
      if (in_.take_word(".e")) {
        if (next_line(in_))
          draft_.warn("all from here on is skipped, as it follows '.e'", in_.position());
        return true;
      }
      if (in_table && !in_.rest().starts_with('.')) continue;
      in_table = in_.take_word(".n");
      if (!in_table && !in_.take_word(".l")) in_.expected("'.l', '.n' or '.e'");
      const Position at = in_.position();
      const std::size_t node = whole_number(in_, "a node", 1, count_);
      if (!in_table) {
        add_label(node, at);
      } else if (tables_.emplace(node, in_).second) {
        last_table_ = node;
      } else {
        in_.fail("node " + std::to_string(node) + " has such a line already", at);
      }
    }
    return false;
  }

  /// Keeps all the words up to a comment.
  void add_label(std::size_t node, Position at) {
    std::string_view text = in_.rest();
    if (text.empty()) in_.expected("a name");
    std::string_view rest = text;
    do {
      in_.count_work();
      rest = trimmed(rest.substr(first_word(rest).size()));
    } while (!rest.empty() && !rest.starts_with('#'));
    text = trimmed(text.substr(0, static_cast<std::size_t>(rest.data() - text.data())));
    Word& label = labels_[node];
    if (!label.text.empty() && label.text != text)
      draft_.warn("node " + std::to_string(node) + " has a second label, which replaces " +
                      in_quotes(label.text) + ", as in CANA",
                  at);
    label = {std::string(text), false, at};
  }

  /// A name is the first word of a label, as in CANA. But CANA tells nodes apart by their numbers,
  /// so its names may repeat. Such nodes keep their whole labels, as "Cyclin A" and "Cyclin B" do,
  /// and where those repeat too, their numbers are added.
  std::vector<Word> node_names(Position at) {
    std::vector<Word> names;
    std::unordered_map<std::string, std::size_t> first_words;
    std::unordered_map<std::string, std::size_t> uses;
    for (std::size_t node = 1; node <= count_; ++node) {
      in_.count_work();
      const auto label = labels_.find(node);
      names.push_back(label != labels_.end() ? label->second
                                             : Word{'x' + std::to_string(node), false, at});
      ++first_words[std::string(first_word(names.back().text))];
    }
    for (Word& name : names) {
      in_.count_work();
      if (std::string word(first_word(name.text)); word != name.text && first_words[word] == 1) {
        draft_.warn("a name is one word in CANA, so " + in_quotes(name.text) + " is read as " +
                        in_quotes(word),
                    name.at);
        name.text = std::move(word);
      }
      ++uses[name.text];
    }
    for (std::size_t node = 1; node <= count_; ++node) {
      in_.count_work();
      Word& name = names[node - 1];
      if (uses[name.text] == 1) continue;
      std::string own = name.text + '_' + std::to_string(node);
      while (!uses.emplace(own, 1).second) own += '_';
      draft_.warn("several nodes have the label " + in_quotes(name.text) + ", so node " +
                      std::to_string(node) + " is called " + in_quotes(own),
                  name.at);
      name.text = std::move(own);
    }
    return names;
  }

  /// Looks for signs that the file was cut short. It need not end in '.e', nor a table be complete,
  /// so the signs are a last table with no row, or one that alone among several has gaps.
  bool looks_cut_short() {
    const auto has_gaps = [&](const auto& table) {
      return overlap_.overlap(!table.second, Expr::constant(true)).value_or(false);
    };
    const auto last = covered_.find(last_table_);
    if (last == covered_.end() || !has_gaps(*last)) return false;
    if (last->second == Expr::constant(false)) return true;
    covered_.erase(last);
    return !covered_.empty() && std::ranges::none_of(covered_, has_gaps);
  }

  Expr rule(Scanner in, std::size_t node, const std::string& name) {
    const Position at = in.position();
    std::vector<Expr> regulators;
    for (auto left = whole_number(in, "a number of regulators", 0, count_); left > 0; --left)
      regulators.push_back(variables_[whole_number(in, "a regulator", 1, count_) - 1]);
    in.expect_end();
    ExpressionGraph& graph = draft_.graph();
    std::array<Expr, 2> when{};
    std::vector<std::pair<Expr, bool>> rows;
    std::unordered_map<std::string_view, bool> values;
    bool may_clash = false;
    while (next_line(in) && !in.rest().starts_with('.')) {
      const Position row_at = in.position();
      const std::string_view cube = regulators.empty() ? "" : in.peek_word();
      if (cube.size() != regulators.size() ||
          cube.find_first_not_of("01-") != std::string_view::npos)
        in.expected("one of 0, 1 and - for each of the " + std::to_string(regulators.size()) +
                    " regulators of " + in_quotes(name));
      in.skip(cube.size());
      if (const auto word = in.peek_word(); word.size() == 1 && word > "1" && is_digit(word[0]))
        in.fail(in_quotes(name) + " takes the level " + std::string(word) +
                ", but this format has only 0 and 1; " + levels_advice);
      const bool value = whole_number(in, "a value", 0, 1) == 1;
      in.expect_end();
      may_clash |= values.emplace(cube, value).first->second != value ||
                   cube.find('-') != std::string_view::npos;
      Expr term = Expr::constant(true);
      for (std::size_t i = 0; i < cube.size(); ++i) {
        if (cube[i] != '-')
          term = graph.conjunction(term, regulators[i].negated_if(cube[i] == '0'));
      }
      rows.emplace_back(term, value);
      when[value ? 1 : 0] = graph.disjunction(when[value ? 1 : 0], term);
      draft_.check_size(row_at);
    }
    if (regulators.empty() && rows.empty()) {
      // Only CANA has labels, so a file with them leaves no doubt.
      if (labels_.empty())
        draft_.warn(in_quotes(name) + " has no regulator and no row, and is read as an input, as " +
                        "in CANA; in BNS it is the constant 0, which the row '0' gives",
                    at);
      return variables_[node - 1];
    }
    if (!regulators.empty()) covered_[node] = graph.disjunction(when[0], when[1]);
    const auto clash = may_clash ? overlap_.overlap(when[0], when[1]) : false;
    if (clash == false) return when[1];
    draft_.warn(in_quotes(name) + " has rows for 0 and for 1 that " + (clash ? "can" : "may") +
                    " hold at once; the later row wins, as in CANA",
                at);
    Expr result = Expr::constant(false);
    for (const auto& [term, value] : rows) {
      result = value ? graph.disjunction(result, term) : graph.conjunction(result, !term);
      draft_.check_size(at);
    }
    return result;
  }

  Scanner in_;
  Draft draft_;
  OverlapCheck overlap_;
  std::size_t count_ = 0;
  std::map<std::size_t, Word> labels_;
  std::map<std::size_t, Scanner> tables_;
  std::size_t last_table_ = 0;
  /// For each node with regulators, the states of those that have a row.
  std::map<std::size_t, Expr> covered_;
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
