#include "io/syntax/math_tokens.hpp"

#include <algorithm>
#include <utility>

#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

using Kind = MathToken::Kind;

bool starts_subscript_digit(std::string_view text) {
  return text.starts_with("\xe2\x82") && static_cast<unsigned char>(text[2]) <= 0x89;
}

}  // namespace

std::string_view leading_letters(std::string_view text) {
  const auto end = std::find_if(text.begin(), text.end(), [](char c) {
    return (c < 'a' || c > 'z') && (c < 'A' || c > 'Z');
  });
  return text.substr(0, static_cast<std::size_t>(end - text.begin()));
}

bool is_latex_layout(std::string_view command) {
  return is_one_of(
      command, {"left", "right", "big", "Big", "bigl", "bigr", "quad", "qquad", "mathbf", "mathrm",
                "boldsymbol", "nonumber", "notag", "displaystyle"});
}

bool MathTokens::take(std::string_view text) {
  if (next_.text != text) return false;
  advance();
  return true;
}

void MathTokens::advance() {
  if (next_.kind == Kind::end) return;
  if (next_.kind == Kind::line_end && !in_.next_line()) {
    next_ = {Kind::end, {}, next_.at};
    return;
  }
  do {
    in_.count_work();
    next_ = {Kind::sign, {}, in_.position()};
  } while (!read_token());
}

/// False if what it took was only layout.
bool MathTokens::read_token() {
  const std::string_view rest = in_.rest();
  if (in_.at_end() || rest[0] == '%' || rest.starts_with("//")) {
    next_.kind = Kind::line_end;
    return true;
  }
  if (read_number()) return true;
  if (in_.take("\\"))
    return rest.size() > 1 && trimmed(rest.substr(1, 1)).size() == 1 && read_command();
  std::size_t length = leading_letters(rest).size();
  if (length > 0) next_.kind = Kind::word;
  if (length == 0) length = character_length(rest);
  next_.text = rest.substr(0, length);
  in_.skip(length);
  if (is_one_of(next_.text, {"δ", "𝛿", "𝜹", "Delta", "DELTA"}))
    next_ = {Kind::word, "delta", next_.at};
  return !is_one_of(next_.text, {"$", "{", "}", "_", "~", "&", ",", ";", ":", "\""});
}

bool MathTokens::read_command() {
  const std::string_view name = leading_letters(in_.rest());
  if (name.empty()) {
    if (starts_with_one_of(in_.rest(), "\\,;:![]()")) in_.skip(1);
    return false;
  }
  in_.skip(name.size());
  if (is_one_of(name, {"begin", "end", "label", "tag", "hspace"})) {
    const std::size_t close = in_.rest().find('}');
    if (close == std::string_view::npos) in_.expected("'{...}'");
    const std::string_view environment = in_.rest().substr(0, close);
    in_.skip(close + 1);
    if (environment == "{array" && in_.take("{"))
      in_.skip(std::min(in_.rest().find('}'), in_.rest().size()));
    next_.text = name == "begin" ? "[" : "]";
    return environment == "{bmatrix";
  }
  next_.kind = Kind::word;
  next_.text = name;
  return !is_latex_layout(name);
}

bool MathTokens::read_number() {
  const std::string_view rest = in_.rest();
  std::size_t length = 0;
  const auto digit_at = [&](std::size_t i) { return i < rest.size() && is_digit(rest[i]); };
  const auto digits = [&] {
    while (digit_at(length)) ++length;
  };
  for (; starts_subscript_digit(rest.substr(length)); length += 3) {
    next_.text += static_cast<char>('0' + (rest[length + 2] & 0xf));
  }
  if (length == 0) {
    digits();
    if (digit_at(length + 1) && rest[length] == '.') {
      ++length;
      digits();
    }
    if (length == 0) return false;
    const std::string_view after = rest.substr(length, 2);
    if (starts_with_one_of(after, "eE") && digit_at(length + 2) &&
        is_one_of(after, {"e-", "E-", "e+", "E+"})) {
      length += 2;
      digits();
    }
    next_.text = rest.substr(0, length);
  }
  next_.kind = Kind::number;
  next_.after_comma = std::exchange(comma_, digit_at(length + 1) && rest[length] == ',');
  in_.skip(length);
  return true;
}

}  // namespace pbnobs::detail
