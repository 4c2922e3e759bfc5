#include <algorithm>
#include <charconv>
#include <map>

#include "io/formats.hpp"
#include "io/parser.hpp"
#include "model/names.hpp"

namespace pbnobs::detail {
namespace {

/// With blanks in the place of its comments and strings, so that positions stay.
std::string without_remarks(std::string_view text, const std::string& file) {
  std::string result(text);
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::string_view rest = text.substr(i);
    const std::string_view close = rest.starts_with("/*")                     ? "*/"
                                   : rest.starts_with("//") || rest[0] == '#' ? "\n"
                                   : rest[0] == '"'                           ? "\""
                                                                              : "";
    if (close.empty()) continue;
    const std::size_t end = text.find(close, i + close.size());
    if (end == std::string_view::npos && close != "\n") {
      throw Error(
          "this comment or string is never closed",
          {file, 1 + static_cast<std::size_t>(std::ranges::count(text.substr(0, i), '\n'))});
    }
    const std::size_t last = std::min(end, text.size() - close.size()) + close.size() - 1;
    std::replace_if(
        result.data() + i, result.data() + last + 1, [](char c) { return c != '\n'; }, ' ');
    i = last;
  }
  return result;
}

bool is_zero(std::string_view rate) {
  return rate.find('0') != std::string_view::npos &&
         rate.find_first_not_of("0.") == std::string_view::npos;
}

/// Positive numbers and parameters, perhaps multiplied or divided.
bool is_positive(std::string_view rate) {
  for (std::size_t start = 0; start <= rate.size();) {
    const std::string_view factor = rate.substr(start, rate.find_first_of("*/", start) - start);
    start += factor.size() + 1;
    const bool parameter = factor.starts_with('$') &&
                           factor.find_first_of("?:@$+-&|!<>=^", 1) == std::string_view::npos;
    double number = 0;
    const auto [stop, error] =
        std::from_chars(factor.data(), factor.data() + factor.size(), number);
    if (!parameter &&
        (error != std::errc{} || stop != factor.data() + factor.size() || !(number > 0)))
      return false;
  }
  return true;
}

class MabossReader {
 public:
  MabossReader(std::string_view text, const std::string& file, Meter& meter)
      : text_(without_remarks(text, file)),
        file_(file),
        in_(text_, file, &meter),
        draft_(file, &meter) {}

  Network read() && {
    while (more()) node();
    ExpressionParser parser(draft_, &odd_, XorBinds::loosest);
    for (const auto& [name, logic] : nodes_) {
      const std::size_t known = draft_.mark();
      const Expr rule =
          logic ? parser.parse_rule_of(name.text, Scanner::on_piece(logic->text, file_, logic->at))
                : draft_.variable(name.text);
      if (draft_.mark() != known)
        draft_.warn("the logic of " + in_quotes(name.text) +
                        " has a name that is not a node; it is an input",
                    logic->at);
      draft_.add_rule(name.text, rule, {}, name.at);
    }
    return std::move(draft_).finish();
  }

 private:
  /// A token may come on a later line.
  bool more() { return !in_.at_end() || in_.next_line(); }

  Word name(const std::string& what) {
    auto word = more() ? in_.name() : std::nullopt;
    if (!word) in_.expected(what);
    return std::move(*word);
  }

  void expect(std::string_view sign) {
    more();
    in_.expect(sign);
  }

  /// Up to its ';'.
  Word value() {
    more();
    Word word{{}, false, in_.position()};
    while (true) {
      const std::string_view piece = in_.rest().substr(0, in_.rest().find_first_of(";}"));
      word.text.append(piece).append(" ");
      in_.skip(piece.size());
      if (in_.take(";") || in_.rest().starts_with('}')) return word;
      if (!in_.next_line()) in_.fail("this value has no ';'", word.at);
    }
  }

  void node() {
    if (!in_.take_word("node")) in_.expected("'node'");
    const Word node = name("the node's name");
    if (draft_.knows(node.text))
      in_.fail("the node " + in_quotes(node.text) + " is defined twice", node.at);
    draft_.declare(node.text, node.at);
    odd_.add(node);
    expect("{");
    std::map<std::string, Word> values;
    while (!(more() && in_.take("}"))) {
      const Word key = name("an attribute or '}'");
      expect("=");
      Word given = value();
      if (is_one_of(key.text, {"logic", "rate_up", "rate_down"}) &&
          !values.emplace(key.text, std::move(given)).second)
        in_.fail(in_quotes(node.text) + " has " + key.text + " twice", key.at);
      if (key.text != lower_case(key.text) &&
          is_one_of(lower_case(key.text), {"logic", "rate_up", "rate_down"}))
        in_.fail("write " + in_quotes(key.text) + " in lower case", key.at);
    }
    nodes_.emplace_back(node, logic_of(node, values));
  }

  /// Nothing for an input.
  std::optional<Word> logic_of(const Word& node, const std::map<std::string, Word>& values) {
    const auto refuse = [&](const Word& value, const std::string& cause) {
      in_.fail(in_quotes(node.text) + " has no Boolean rule: " + cause, value.at);
    };
    const auto logic = values.find("logic");
    std::size_t zeros = 0;
    const Word* unusual = nullptr;
    for (const bool up : {true, false}) {
      const auto given = values.find(up ? "rate_up" : "rate_down");
      if (given == values.end()) continue;
      std::string rate = given->second.text;
      std::erase_if(rate, [](char c) { return c == ' ' || c == '\t' || c == '(' || c == ')'; });
      zeros += is_zero(rate) ? 1U : 0U;
      constexpr std::string_view test = "@logic?";
      const std::size_t colon = rate.find(':');
      if (logic != values.end() && rate.starts_with(test) && colon != std::string::npos) {
        const std::string when_true = rate.substr(test.size(), colon - test.size());
        const std::string when_false = rate.substr(colon + 1);
        if (is_positive(up ? when_true : when_false) && is_zero(up ? when_false : when_true))
          continue;
      }
      if (unusual == nullptr || !is_zero(rate)) unusual = &given->second;
    }
    if (zeros == 2 || values.empty()) return {};
    if (unusual != nullptr)
      refuse(*unusual, "its rates are not '@logic ? r : 0' up and '@logic ? 0 : r' down");
    if (logic->second.text.find_first_of("$?@") != std::string::npos)
      refuse(logic->second, "its logic has a parameter or a condition");
    return logic->second;
  }

  const std::string text_;
  const std::string& file_;
  Scanner in_;
  Draft draft_;
  OddTargets odd_;
  std::vector<std::pair<Word, std::optional<Word>>> nodes_;
};

}  // namespace

bool starts_maboss_node(Scanner line) {
  return line.take_word("node") && line.name() && (!line.at_end() || line.next_line()) &&
         line.take("{");
}

Network read_maboss(std::string_view text, const std::string& file, Meter& meter) {
  auto model = std::make_shared<Model>(MabossReader(text, file, meter).read().model());
  model->from_asynchronous_tool = true;
  return Network(std::move(model));
}

}  // namespace pbnobs::detail
