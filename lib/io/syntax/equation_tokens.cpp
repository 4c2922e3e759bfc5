#include "io/syntax/equation_tokens.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <iterator>
#include <utility>

#include "io/syntax/math_tokens.hpp"
#include "io/syntax/parser.hpp"
#include "model/names.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

using TokenKind = EquationToken::Kind;

/// A PDF has its own italic letters, subscripts and pieces of large braces. Each character gives
/// one character, so that columns stay.
std::string in_plain_letters(std::string_view text, Meter& meter) {
  using Utf8 = boost::locale::utf::utf_traits<char>;
  constexpr std::u32string_view printed = U"₀₁₂₃₄₅₆₇₈₉ℎ−–（）＝，·⋅∼⎧⎨⎩⎪⎫⎬⎭";
  constexpr std::u32string_view plain = U"0123456789h--()=,∧∧¬       ";
  static_assert(printed.size() == plain.size());
  constexpr char32_t first_styled = 0x1d400, styled_alphabets = 13;
  std::string result;
  result.reserve(text.size());
  for (auto next = text.begin(); next != text.end();) {
    // ASCII is copied in runs, which are short enough for the meter to keep up.
    const auto run = std::find_if(next, next + std::min<std::ptrdiff_t>(text.end() - next, 256),
                                  [](char c) { return static_cast<unsigned char>(c) >= 0x80; });
    if (run != next) {
      meter.spend();
      result.append(std::exchange(next, run), run);
      continue;
    }
    char32_t code = Utf8::decode(next, text.end());
    if (const std::size_t place = printed.find(code); place < plain.size()) code = plain[place];
    if (code >= first_styled && code < first_styled + 52 * styled_alphabets) {
      const char32_t letter = (code - first_styled) % 52;
      code = letter < 26 ? 'A' + letter : 'a' + letter - 26;
    }
    Utf8::encode(code, std::back_inserter(result));
  }
  return result;
}

/// Whether there is a backslash outside the comments.
bool is_latex(std::string_view text) {
  if (text.find('\\') == std::string_view::npos) return false;
  for (std::size_t i = 0; (i = text.find_first_of("\\#%", i)) != std::string_view::npos;
       i = text.find('\n', i)) {
    if (text[i] == '\\') return true;
  }
  return false;
}

std::string_view operator_named(std::string_view command) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 21> signs{
      {{"wedge", "&"},
       {"land", "&"},
       {"cdot", "&"},
       {"vee", "|"},
       {"lor", "|"},
       {"neg", "!"},
       {"lnot", "!"},
       {"sim", "!"},
       {"bar", "¬"},
       {"overline", "¬"},
       {"oplus", "^"},
       {"veebar", "^"},
       {"to", "->"},
       {"rightarrow", "->"},
       {"Rightarrow", "->"},
       {"implies", "->"},
       {"longrightarrow", "->"},
       {"leftrightarrow", "<->"},
       {"Leftrightarrow", "<->"},
       {"iff", "<->"},
       {"longleftrightarrow", "<->"}}};
  const auto* const found = std::find_if(signs.begin(), signs.end(),
                                         [&](const auto& sign) { return sign.first == command; });
  return found == signs.end() ? "" : found->second;
}

bool is_operator_word(const EquationToken& token) {
  return !token.quoted && token.text.size() > 1 && token.text.size() < 5 &&
         !is_digit(token.text.back()) &&
         is_one_of(lower_case(token.text), {"not", "and", "or", "xor", "nand", "nor", "xnor"});
}

}  // namespace

EquationTokens::EquationTokens(std::string_view text, const std::string& file, Meter& meter,
                               std::size_t most)
    : text_(in_plain_letters(text, meter)),
      latex_(is_latex(text_)),
      most_(most),
      in_(text_, file, &meter) {}

bool EquationTokens::read_past_equals() {
  // No token is shorter than a byte.
  for (bool checked = text_.size() <= most_;;) {
    if (!checked && tokens.size() > most_ / 100) {
      check_length();
      checked = true;
    }
    if (const Reached reached = step(); reached != Reached::token)
      return reached == Reached::equals;
  }
}

EquationTokens::Reached EquationTokens::step() {
  in_.count_work();
  if (in_.at_end() || in_.rest().starts_with('%') || in_.rest().starts_with("//"))
    return in_.next_line() ? Reached::token : Reached::end;
  const std::size_t known = tokens.size();
  read_token();
  return tokens.size() > known && tokens.back().kind == TokenKind::equals ? Reached::equals
                                                                          : Reached::token;
}

/// Counts the rest of a long equation without keeping it, and comes back. To keep all the tokens up
/// to the limit would take half a gigabyte, only to refuse them.
void EquationTokens::check_length() {
  constexpr std::ptrdiff_t context = 32;  // more than any token looks back
  const Scanner start = in_;
  std::vector<EquationToken> kept = tokens;
  for (std::size_t dropped = 0; step() == Reached::token;) {
    if (dropped + tokens.size() > most_)
      throw OverLimit("symbols in an equation", most_, in_.place(in_.position()));
    if (std::ssize(tokens) < 16 * context) continue;
    dropped += tokens.size() - context;
    tokens.erase(tokens.begin(), tokens.end() - context);
  }
  in_ = start;
  tokens = std::move(kept);
}

EquationToken* EquationTokens::last_word() {
  constexpr std::size_t most_braces = 8;
  std::size_t end = tokens.size();
  while (end > 0 && tokens[end - 1].kind == TokenKind::close_brace &&
         tokens.size() - end < most_braces)
    --end;
  return end > 0 && tokens[end - 1].kind == TokenKind::word ? &tokens[end - 1] : nullptr;
}

void EquationTokens::add_sign(std::string_view sign, Position at) {
  // A bar over "or" makes it exclusive, in the notation of the semi-tensor product.
  const auto is_bar = [&](std::size_t back) {
    return tokens.size() >= back && tokens[tokens.size() - back].text == "¬";
  };
  if (sign == "|" && latex_ &&
      (is_bar(1) || (is_bar(2) && tokens.back().kind == TokenKind::open_brace && in_.take("}")))) {
    if (!is_bar(1)) tokens.pop_back();
    tokens.back().text = "^";
    return;
  }
  tokens.push_back({TokenKind::sign, std::string(sign), at});
}

void EquationTokens::read_token() {
  const Position at = in_.position();
  const char first = in_.rest()[0];
  if (first >= 'a' && first <= 'z') return read_word(at);  // the commonest case
  if (first == '\\') {
    in_.skip(1);
    return read_command(at);
  }
  if (in_.take("$") || in_.take("\"") || (latex_ && in_.take("&")) ||
      ((first == '(' || first == '[') && (read_time() || skip_equation_number())))
    return;
  if (latex_ && in_.take("~")) {
    if (!tokens.empty() &&
        (tokens.back().kind == TokenKind::sign || tokens.back().kind == TokenKind::equals) &&
        !is_one_of(tokens.back().text, {")", ",", ";", "."}) &&
        !starts_with_one_of(in_.rest(), "\\~"))
      in_.fail("this '~' may be a blank of LaTeX, or mean not; leave it out, or write \\neg", at);
    return;
  }
  if (in_.take("∨\u0304") || in_.take("∨\u0305")) return add_sign("^", at);
  for (const std::string_view sign : {"<->", "<=>", "->", "=>", "&&", "||", "⋀", "⋁", "˜", "."}) {
    if (sign == "." && in_.rest().size() > 1 && is_digit(in_.rest()[1])) break;
    if (first == sign[0] && in_.take(sign)) return add_sign(sign, at);
  }
  if (in_.take("=") || in_.take(":=") || in_.take("←"))
    return tokens.push_back({TokenKind::equals, "=", at});
  if (in_.take("{")) return tokens.push_back({TokenKind::open_brace, "(", at});
  if (in_.take("}")) return tokens.push_back({TokenKind::close_brace, ")", at});
  if (!in_.peek_word().empty() || in_.rest().starts_with('`')) return read_word(at);
  const std::string_view rest = in_.rest();
  const std::size_t length = character_length(rest);
  in_.skip(length);
  add_sign(rest[0] == '[' ? "(" : rest[0] == ']' ? ")" : rest.substr(0, length), at);
}

void EquationTokens::read_command(Position at) {
  const Position after = in_.position();
  // After a backslash and a blank, the command is that blank.
  if (after.column > at.column + 1 || in_.rest().empty()) return;
  const std::string_view name = leading_letters(in_.rest());
  if (name.empty()) {
    if (in_.take("&")) return add_sign("&", at);
    if (in_.take("\\") && in_.rest().starts_with('[') &&
        starts_with_one_of(in_.rest().substr(1), "0123456789-"))
      in_.skip(std::min(in_.rest().find(']'), in_.rest().size() - 1) +
               1);  // the space between lines
    if (in_.position().column == after.column && starts_with_one_of(in_.rest(), ",;:![]()"))
      in_.skip(1);
    return;
  }
  in_.skip(name.size());
  if (is_one_of(name, {"begin", "end", "label", "tag", "hspace"})) {
    const bool has_columns =
        name == "begin" && (in_.rest().starts_with("{array") || in_.rest().starts_with("{alignat"));
    for (int groups = has_columns ? 2 : 1; groups > 0; --groups) {
      const std::size_t close = in_.rest().find('}');
      if (close == std::string_view::npos) in_.expected("'{...}'");
      in_.skip(close + 1);
    }
  } else if (const std::string_view sign = operator_named(name); !sign.empty()) {
    add_sign(sign, at);
  } else if (is_one_of(name, {"alpha", "beta", "gamma", "zeta", "eta", "theta", "lambda", "mu",
                              "nu", "xi", "sigma", "omega"})) {
    tokens.push_back({TokenKind::word, std::string(name), at});
  } else if (!is_latex_layout(name) &&
             !is_one_of(name, {"text", "textrm", "textit", "mathit", "mathsf", "mbox", "rm"})) {
    add_sign("\\" + std::string(name), at);
  }
}

void EquationTokens::read_word(Position at) {
  Word word = *in_.name();
  if (!word.quoted && word.text.ends_with('_') && in_.take("{")) {
    const std::string_view index = in_.peek_word();
    in_.skip(index.size());
    if (index.empty() || index.find_first_of("+-./:") != std::string_view::npos || !in_.take("}"))
      in_.fail("a subscript must be letters or digits; a time goes in brackets, as in x(t+1)", at);
    word.text += index;
  }
  const bool stop = !word.quoted && word.text.ends_with('.');
  if (stop) word.text.pop_back();
  if (EquationToken* const last = last_word();
      last != nullptr && !word.quoted && word.text.starts_with('_')) {
    if (last->time) in_.fail("a subscript comes before the time", at);
    last->text += word.text;
  } else {
    tokens.push_back({TokenKind::word, std::move(word.text), at, word.quoted});
  }
  if (stop) add_sign(".", at);
}

bool EquationTokens::read_time() {
  EquationToken* word = last_word();
  Scanner ahead = in_;
  const bool round = ahead.take("(");
  if (word == nullptr || word->time || (!round && !ahead.take("[")) || is_operator_word(*word))
    return false;
  int time = 0;
  if (ahead.take("0")) {
    time = EquationToken::initial;
  } else if (!ahead.take("t") && !ahead.take("k") && !ahead.take("n")) {
    return false;
  } else if (const bool later = ahead.take("+"); later || ahead.take("-")) {
    const std::string_view rest = ahead.rest().substr(0, 4);
    const auto [stop, error] = std::from_chars(rest.data(), rest.data() + rest.size(), time);
    if (error != std::errc{})
      ahead.fail("time delays are not supported; a rule is such as x(t+1) = y(t)", in_.position());
    ahead.skip(static_cast<std::size_t>(stop - rest.data()));
    if (!later) time = -time;
  }
  ahead.take("\\right");
  if (!ahead.take(round ? ")" : "]")) return false;
  in_ = ahead;
  // A PDF puts a blank before a subscript: "x 1 (t)".
  if (word == &tokens.back() && tokens.size() > 1 && std::ranges::all_of(word->text, is_digit)) {
    if (EquationToken& letter = word[-1];
        letter.kind == TokenKind::word && !letter.time && !is_operator_word(letter)) {
      letter.text += word->text;
      tokens.pop_back();
      word = &letter;
    }
  }
  word->time = time;
  return true;
}

/// As "(3)" or "(2.1a)" at the end of a line.
bool EquationTokens::skip_equation_number() {
  Scanner ahead = in_;
  if (tokens.empty() || !ahead.take("(") || !starts_with_one_of(ahead.rest(), "123456789"))
    return false;
  const EquationToken& last = tokens.back();
  if (last.kind == TokenKind::word ? is_operator_word(last)
                                   : !is_one_of(last.text, {")", ",", ";", "."}))
    return false;
  ahead.skip(ahead.peek_word().size());
  if (!ahead.take(")") || !ahead.at_end()) return false;
  in_ = ahead;
  return true;
}

}  // namespace pbnobs::detail
