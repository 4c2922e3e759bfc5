#include "io/text/scanner.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "model/names.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

constexpr std::array<std::string_view, 14> wide_blanks{
    "\u00a0", "\u2002", "\u2003", "\u2007", "\u2009", "\u200a", "\u200b",
    "\u200e", "\u200f", "\u202f", "\u2060", "\u3000", "\ufeff", "\u2028"};

// Signs that come with text pasted from a paper, or typed on a Chinese keyboard. Inside a name
// they would turn a whole expression into one input.
constexpr std::array<std::string_view, 29> wide_signs{
    "¬", "∧", "∨", "⊕", "⊻", "→", "↔",  "⇒",  "⇔",  "←",  "≡",  "≠",  "×",  "·", "⋅",
    "∗", "∼", "‘", "’", "“", "”", "，", "；", "（", "）", "！", "＆", "｜", "＝"};
/// The same, but a name read in the wrong code page may hold them.
constexpr std::array<std::string_view, 3> soft_signs{"⋀", "⋁", "˜"};

template <std::size_t size>
std::size_t prefix_among(std::string_view text, const std::array<std::string_view, size>& signs) {
  for (const std::string_view sign : signs) {
    if (text.starts_with(sign)) return sign.size();
  }
  return 0;
}

bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }

std::size_t blank_length(std::string_view text) {
  if (text.empty()) return 0;
  if (!is_ascii(text[0])) return prefix_among(text, wide_blanks);
  return text[0] == ' ' || text[0] == '\t' || text[0] == '\f' || text[0] == '\v' ? 1 : 0;
}

/// Markdown's "```" or "```text". A name that starts so would need a further backtick.
bool is_fence(std::string_view line) {
  return line.starts_with("```") && line.find('`', 3) == std::string_view::npos;
}

}  // namespace

bool starts_with_error_value(std::string_view text) {
  constexpr std::array<std::string_view, 7> values{"#N/A",    "#NAME?", "#REF!", "#VALUE!",
                                                   "#DIV/0!", "#NUM!",  "#NULL!"};
  if (text.starts_with('"')) text.remove_prefix(1);
  return text.starts_with('#') && prefix_among(text, values) > 0;
}

std::string_view trimmed(std::string_view text) {
  while (const auto length = blank_length(text)) text.remove_prefix(length);
  while (!text.empty()) {
    std::size_t last = text.size() - 1;
    while (last > 0 && continues(text[last])) --last;
    if (blank_length(text.substr(last)) == 0) break;
    text = text.substr(0, last);
  }
  return text;
}

std::size_t Scanner::word_length(std::string_view text, bool whole) {
  std::size_t i = 0;
  for (; i < text.size(); ++i) {
    const char c = text[i];
    if ((c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || is_digit(c) || c == '_') continue;
    const std::string_view rest = text.substr(i);
    if (!is_ascii(c)) {
      if (continues(c)) continue;
      if (prefix_among(rest, wide_blanks) + prefix_among(rest, wide_signs) > 0 ||
          (!whole && prefix_among(rest, soft_signs) > 0))
        break;
      continue;
    }
    const bool sign = c == '+' || c == '.' || (c == '-' && !rest.starts_with("->"));
    const bool inner =
        (c == '/' && !rest.starts_with("//")) || (c == ':' && !rest.starts_with(":="));
    if (!sign && !(inner && i > 0)) break;
  }
  return i;
}

bool Scanner::next_line() {
  while (!later_.empty()) {
    count_work();
    line_ = later_.substr(0, later_.find('\n'));
    later_.remove_prefix(std::min(line_.size() + 1, later_.size()));
    offset_ = counted_ = 0;
    last_tab_end_ = std::string_view::npos;
    position_ = {position_.line + 1, 1};
    if (starts_with_error_value(rest())) fail("a spreadsheet has put an error value in this cell");
    if (rest().starts_with("//") || rest().starts_with("\"#") || is_fence(rest())) continue;
    if (!take_end()) return true;
  }
  return false;
}

void Scanner::unquote_line() {
  if (!rest().starts_with('"')) return;
  const std::size_t close = line_.find('"', offset_ + 1);
  if (close == std::string_view::npos) return;
  Scanner after = *this;
  after.offset_ = close + 1;
  if (!after.take_end()) return;
  line_ = line_.substr(0, close);
  ++offset_;
}

void Scanner::skip_blanks() {
  bool tab = false;
  while (const auto length = blank_length(line_.substr(offset_))) {
    tab = tab || line_[offset_] == '\t';
    offset_ += length;
  }
  if (tab) last_tab_end_ = offset_;
}

bool Scanner::after_tab() { return !rest().empty() && last_tab_end_ == offset_; }

bool Scanner::take_word(std::string_view lower) {
  const std::string_view word = peek_word();
  if (word.size() != lower.size() || lower_case(word) != lower) return false;
  offset_ += word.size();
  return true;
}

void Scanner::expect(std::string_view token) {
  if (!take(token)) expected("'" + std::string(token) + "'");
}

bool Scanner::take_end() {
  if (at_end()) return true;
  if (const char next = line_[offset_]; next != ',' && next != ';' && next != '"') return false;
  Scanner ahead = *this;
  while (ahead.take(",") || ahead.take(";") || ahead.take("\"\"")) {
  }
  if (!ahead.at_end()) return false;
  *this = ahead;
  return true;
}

void Scanner::expect_end() {
  if (!take_end()) expected("the end of the line");
}

bool Scanner::after_soft_sign() {
  const std::string_view before = line_.substr(0, line_.size() - rest().size());
  return std::ranges::any_of(soft_signs,
                             [&](std::string_view sign) { return before.ends_with(sign); });
}

std::optional<Word> Scanner::name(bool whole) {
  Word word{std::string(rest().substr(0, word_length(rest(), whole))), false, position()};
  offset_ += word.text.size();
  if (!word.text.empty()) return word;
  if (!take("`")) return std::nullopt;
  word.quoted = true;
  while (true) {
    const std::size_t close = line_.find('`', offset_);
    if (close == std::string_view::npos) fail("this '`' is never closed", word.at);
    word.text += line_.substr(offset_, close - offset_);
    offset_ = close + 1;
    if (!line_.substr(offset_).starts_with('`')) return word;
    word.text += line_[offset_++];
  }
}

double Scanner::number(std::string_view what, bool decimal_comma) {
  const auto decimal = [&] {
    take("+");
    std::string text(rest().substr(0, rest().find_first_not_of("0123456789.eE+-")));
    const std::string_view after = rest().substr(text.size());
    if (decimal_comma && after.size() > 1 && after[0] == ',' && is_digit(after[1])) {
      text += '.';
      text += after.substr(1, after.find_first_not_of("0123456789eE+-", 1) - 1);
    }
    double value = 0;
    const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error == std::errc::result_out_of_range)
      fail("the number " + in_quotes(text) + " is out of range");
    if (error != std::errc{} || stop != text.data() + text.size()) expected(what);
    offset_ += text.size();
    return value;
  };
  const Position at = position();
  const double value = decimal();
  const double divisor = take("/") ? decimal() : take("%") ? 100 : 1;
  if (divisor == 0 || (value != 0 && !std::isnormal(value / divisor))) {
    fail("this number is out of range", at);
  }
  return value / divisor;
}

Position Scanner::position() {
  for (const std::size_t end = line_.size() - rest().size(); counted_ < end; ++counted_) {
    if (!continues(line_[counted_])) ++position_.column;
  }
  return position_;
}

void Scanner::fail(const std::string& cause, Position at) const { throw Error(cause, place(at)); }

void Scanner::expected(std::string_view what, std::string_view advice) {
  std::string found = "the end of the line";
  if (!at_end())
    found = in_quotes(rest().substr(0, std::max(peek_word().size(), character_length(rest()))));
  fail("expected " + std::string(what) + ", but found " + found + std::string(advice));
}

std::size_t character_length(std::string_view text) {
  std::size_t length = 1;
  while (length < text.size() && continues(text[length])) ++length;
  return length;
}

}  // namespace pbnobs::detail
