#include "classify/records.hpp"

#include <algorithm>

#include "io/text/scanner.hpp"
#include "model/draft.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

/// Whether it is empty, or a number with no sign, such as 12, 1,5 or 2.5e-3.
bool is_magnitude(std::string_view text) {
  const auto skip = [&](std::string_view characters) {
    const bool found = starts_with_one_of(text, characters);
    if (found) text.remove_prefix(1);
    return found;
  };
  if (text.empty() || is_one_of(text, {"inf", "Inf"})) return true;
  if (!starts_with_one_of(text, "0123456789.,")) return false;
  while (skip("0123456789.,")) continue;
  if (skip("eE")) skip("+-");
  return std::ranges::all_of(text, is_digit);
}

bool is_formula(std::string_view text) {
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(" \t\r\n")));
  return starts_with_one_of(text, "=@") ||
         (starts_with_one_of(text, "+-") && !is_magnitude(trimmed(text.substr(1))));
}

}  // namespace

bool RecordReader::next() {
  if (next_ >= text_.size()) return false;
  start_ = next_;
  fields_.clear();
  starts_.clear();
  std::size_t end = 0;
  do {
    if (fields_.size() == 2 * max_nodes) throw Error("the row has too many columns", place());
    starts_.push_back(next_);
    const std::size_t first = std::min(text_.find_first_not_of(' ', next_), text_.size());
    if (text_.substr(first).starts_with('"')) {
      end = read_quoted(first);
    } else {
      end = end_of_field(first);
      fields_.emplace_back(text_.substr(next_, end - next_));
    }
    next_ = end + 1;
  } while (end < text_.size() && text_[end] == separator_);
  return true;
}

void RecordReader::skip_line() { next_ = std::min(text_.find('\n', start_), text_.size()) + 1; }

std::size_t RecordReader::end_of_field(std::size_t from) const {
  while (from < text_.size() && text_[from] != separator_ && text_[from] != '\n') ++from;
  return from;
}

std::size_t RecordReader::read_quoted(std::size_t quote) {
  std::string& field = fields_.emplace_back();
  while (true) {
    const std::size_t from = quote + 1;
    quote = text_.find('"', from);
    if (quote == std::string_view::npos)
      throw Error("this quote is never closed", place(fields_.size() - 1));
    field += text_.substr(from, quote - from);
    if (!text_.substr(quote + 1).starts_with('"')) break;
    field += text_[++quote];
  }
  const std::size_t end = end_of_field(quote);
  if (!trimmed(text_.substr(quote + 1, end - quote - 1)).empty()) {
    throw Error("this quoted value has text after its end; a quote inside it is written twice",
                place(fields_.size() - 1));
  }
  return end;
}

Place RecordReader::place(std::size_t field) const {
  const std::string_view before = text_.substr(0, starts_.at(std::min(field, starts_.size() - 1)));
  const std::string_view line = before.substr(before.rfind('\n') + 1);
  return {file_, 1 + static_cast<std::size_t>(std::ranges::count(before, '\n')),
          1 + line.size() - static_cast<std::size_t>(std::ranges::count_if(line, continues))};
}

void add_field(std::string& line, std::string_view text) {
  const bool quoted = text.find_first_of(",;\t\"#\r\n") != std::string_view::npos;
  if (quoted) line += '"';
  if (is_formula(text)) line += '\'';
  for (const char c : text) line.append(c == '"' ? 2 : 1, c);
  line += quoted ? "\"," : ",";
}

}  // namespace pbnobs::detail
