#include "io/read/maboss/syntax.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "io/syntax/parser.hpp"
#include "model/names.hpp"
#include "support/words.hpp"

namespace pbnobs::detail::maboss {
namespace {

struct Infix {
  std::string_view sign;
  Op op;
  /// A higher one binds tighter.
  int rank;
};

constexpr int prefix_rank = 9;
constexpr int choice_rank = 1;
/// A sign comes before the shorter ones that it starts with.
constexpr std::array<Infix, 18> infixes{{{"&&", Op::conjunction, 4},
                                         {"&", Op::conjunction, 4},
                                         {"||", Op::disjunction, 3},
                                         {"|", Op::disjunction, 3},
                                         {"^", Op::parity, 2},
                                         {"*", Op::product, 8},
                                         {"/", Op::quotient, 8},
                                         {"+", Op::sum, 7},
                                         {"-", Op::difference, 7},
                                         {"<=", Op::at_most, 6},
                                         {">=", Op::at_least, 6},
                                         {"<", Op::below, 6},
                                         {">", Op::above, 6},
                                         {"==", Op::equal, 5},
                                         {"!=", Op::unequal, 5},
                                         {"and", Op::conjunction, 4},
                                         {"or", Op::disjunction, 3},
                                         {"xor", Op::parity, 2}}};

/// The shunting-yard method: an operator waits on a stack until a looser one follows it.
class FormulaParser {
 public:
  FormulaParser(Cursor& in, const TakeNode& take_node) : in_(in), take_node_(take_node) {}

  Formula parse() && {
    do {
      while (!operand()) {
      }
    } while (continuation());
    return std::move(steps_);
  }

 private:
  /// Rank 0 marks what is still open: a bracket (`Op::number`), a call, or a '?' before its ':'.
  struct Waiting {
    Op op;
    int rank;
    Position at;
  };

  void wait(Op op, int rank, Position at) {
    if (waiting_.size() >= max_nesting)
      throw OverLimit("the nesting is over the limit of " + std::to_string(max_nesting),
                      {in_.file(), at.line, at.column});
    waiting_.push_back({op, rank, at});
  }

  void release(int loosest) {
    for (; !waiting_.empty() && waiting_.back().rank >= loosest; waiting_.pop_back())
      steps_.push_back({waiting_.back().op, waiting_.back().at});
  }

  /// False if it took only something that stands before an operand.
  bool operand() {
    const Position at = in_.position();
    const std::size_t before = steps_.size();
    if (auto name = take_node_ ? take_node_(in_) : std::nullopt) {
      steps_.push_back({Op::node, at, 0, std::move(*name)});
    } else if (in_.take("(")) {
      wait(Op::number, 0, at);
    } else if (in_.take("!") || in_.take_word("not")) {
      wait(Op::negation, prefix_rank, at);
    } else if (in_.take("-")) {
      wait(Op::minus, prefix_rank, at);
    } else if (in_.take("$")) {
      steps_.push_back({Op::parameter, at, 0, std::string(in_.word("a parameter's name"))});
    } else if (in_.take("@")) {
      steps_.push_back({Op::attribute, at, 0, std::string(in_.word("an attribute's name"))});
    } else if (starts_with_one_of(in_.rest(), "0123456789.")) {
      number(at);
    } else if (!in_.take("+")) {
      named(at);
    }
    return steps_.size() > before;
  }

  void number(Position at) {
    const std::string_view rest = in_.rest();
    double value = 0;
    const auto [stop, error] = std::from_chars(rest.data(), rest.data() + rest.size(), value);
    if (error == std::errc::result_out_of_range) in_.fail("this number is out of range", at);
    if (error != std::errc{}) in_.expected("a number");
    in_.skip(static_cast<std::size_t>(stop - rest.data()));
    steps_.push_back({Op::number, at, value});
  }

  void named(Position at) {
    constexpr std::string_view what = "a node, a number or '('";
    const std::string lower = lower_case(in_.peek_word());
    if (is_one_of(lower, {"and", "or", "xor"})) in_.expected(what);
    const std::string_view name = in_.word(what);
    if (in_.take("(")) {
      if (name != "log" && name != "exp")
        in_.fail(in_quotes(name) + " is an unknown function; MaBoSS has log and exp", at);
      wait(name == "log" ? Op::log : Op::exp, 0, at);
    } else if (lower == "true" || lower == "false") {
      steps_.push_back({Op::number, at, lower == "true" ? 1.0 : 0.0});
    } else {
      steps_.push_back({Op::node, at, 0, std::string(name)});
    }
  }

  bool infix(Position at) {
    if (starts_with_one_of(in_.rest(), ");:?")) return false;
    for (const Infix& each : infixes) {
      const bool is_word = starts_with_one_of(each.sign, "aox");
      if (!(is_word ? in_.take_word(each.sign) : in_.take(each.sign))) continue;
      release(each.rank);
      wait(each.op, each.rank, at);
      return true;
    }
    return false;
  }

  /// Takes what follows an operand. False at the end of the expression.
  bool continuation() {
    while (true) {
      const Position at = in_.position();
      if (infix(at)) return true;
      if (in_.take("?")) {
        release(choice_rank + 1);
        wait(Op::choice, 0, at);
        return true;
      }
      release(choice_rank);
      if (waiting_.empty()) return false;
      Waiting& open = waiting_.back();
      if (open.op == Op::choice) {
        in_.expect(":");
        open.rank = choice_rank;
        return true;
      }
      if ((open.op == Op::log || open.op == Op::exp) && in_.take(",")) {
        open.op = open.op == Op::log ? Op::log_base : Op::exp_base;
        return true;
      }
      in_.expect(")");
      if (open.op != Op::number) steps_.push_back({open.op, open.at});
      waiting_.pop_back();
    }
  }

  Cursor& in_;
  const TakeNode& take_node_;
  Formula steps_;
  std::vector<Waiting> waiting_;
};

}  // namespace

void Cursor::skip(std::size_t bytes) {
  meter_->spend(1 + bytes / 64);
  for (const char c : rest_.substr(0, bytes)) {
    if (c == '\n') {
      position_ = {position_.line + 1, 1};
    } else if (!continues(c)) {
      ++position_.column;
    }
  }
  rest_.remove_prefix(std::min(bytes, rest_.size()));
}

std::string_view Cursor::rest() {
  while (!rest_.empty()) {
    const char c = rest_[0];
    if (static_cast<signed char>(c) > ' ' && c != '/' && c != '#') break;
    if (c == ' ' || c == '\n' || c == '\t') {
      skip(std::min(rest_.find_first_not_of(" \n\t"), rest_.size()));
    } else if (c == '#' || rest_.starts_with("//")) {
      skip(std::min(rest_.find('\n'), rest_.size()));
    } else if (rest_.starts_with("/*")) {
      const std::size_t end = rest_.find("*/", 2);
      if (end == std::string_view::npos) fail("this comment is never closed", position_);
      skip(end + 2);
    } else if (const auto length = character_length(rest_);
               trimmed(rest_.substr(0, length)).empty()) {
      skip(length);
    } else {
      break;
    }
  }
  return rest_;
}

bool Cursor::take(std::string_view sign) {
  if (!rest().starts_with(sign)) return false;
  skip(sign.size());
  return true;
}

bool Cursor::take_word(std::string_view lower) {
  const std::string_view found = peek_word();
  if (found.size() != lower.size() || lower_case(found) != lower) return false;
  skip(found.size());
  return true;
}

void Cursor::expect(std::string_view sign) {
  if (!take(sign)) expected(in_quotes(sign));
}

std::string_view Cursor::peek_word() {
  const std::string_view text = rest();
  const auto end = std::ranges::find_if_not(text, [](char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || is_digit(c) || c == '_' ||
           static_cast<signed char>(c) < 0;
  });
  const std::string_view letters(text.begin(), end);
  return letters.substr(0, Scanner::word_length(letters));
}

std::string_view Cursor::word(std::string_view what) {
  const std::string_view found = peek_word();
  if (found.empty()) expected(what);
  skip(found.size());
  return found;
}

std::optional<Word> Cursor::wide_name(std::size_t most) {
  std::string_view text = rest();
  if (!text.starts_with('`')) {
    text = text.substr(0, most);
    text = text.substr(0, Scanner::word_length(text));
    if (text.ends_with('/') && rest_.substr(text.size()).starts_with('*')) text.remove_suffix(1);
    if (text.empty()) return std::nullopt;
    Word found{std::string(text), false, position_};
    skip(text.size());
    return found;
  }
  Scanner line = Scanner::on_piece(text, *file_, position_);
  auto found = line.name();
  skip(text.size() - line.rest().size());
  return found;
}

void Cursor::skip_to(std::string_view signs) {
  while (!at_end() && !starts_with_one_of(rest_, signs)) {
    std::size_t length = 1;
    if (rest_[0] == '"') {
      while (length < rest_.size() && rest_[length] != '"')
        length += rest_[length] == '\\' ? 2U : 1U;
      if (length++ >= rest_.size()) fail("this string is never closed", position_);
    } else {
      length = std::max(character_length(rest_), peek_word().size());
    }
    skip(length);
  }
}

Position Cursor::position() {
  static_cast<void>(rest());
  return position_;
}

void Cursor::fail(const std::string& cause, Position at) const {
  throw Error(cause, {*file_, at.line, at.column});
}

void Cursor::expected(std::string_view what) {
  std::string found = "the end of the file";
  if (!at_end())
    found = in_quotes(rest_.substr(0, std::max(character_length(rest_), peek_word().size())));
  fail("expected " + std::string(what) + ", but found " + found, position_);
}

Formula parse_formula(Cursor& in, const TakeNode& take_node) {
  return FormulaParser(in, take_node).parse();
}

}  // namespace pbnobs::detail::maboss
