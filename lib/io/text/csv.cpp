#include "io/text/csv.hpp"

#include <algorithm>
#include <utility>

#include "io/text/scanner.hpp"
#include "model/draft.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

constexpr std::size_t max_cells = 5 * max_nodes;

bool needs_apostrophe(std::string_view text) { return text.find_first_of("=+-@\t'") == 0; }

}  // namespace

CsvReader::CsvReader(std::string_view text, std::string file,
                     const std::function<bool(const std::string&)>& known)
    : later_(text), file_(std::move(file)) {
  std::ptrdiff_t most = 0;
  char best = ',';
  // A title may hold a known word too, so look a little further.
  while ((most == 0 || line_number_ < first_known_line_ + 5) && !later_.empty()) {
    advance();
    for (const char separator : {';', '\t', ','}) {
      separator_ = separator;
      if (!split()) continue;
      const auto count = std::count_if(cells_.begin(), cells_.end(),
                                       [&](const Cell& cell) { return known(cell.text); });
      // In a tie, prefer a separator that occurs in the text. With a single column none does.
      const bool occurs = line_.find(separator) != std::string_view::npos;
      const auto score = count == 0 ? 0 : 2 * count + (occurs ? 1 : 0);
      if (score <= most) continue;
      best = separator;
      most = score;
      first_known_line_ = line_number_;
    }
  }
  separator_ = most % 2 == 0 ? ',' : best;
  later_ = text;
  line_number_ = 0;
}

void CsvReader::advance() {
  line_ = later_.substr(0, later_.find('\n'));
  later_.remove_prefix(std::min(line_.size() + 1, later_.size()));
  ++line_number_;
}

bool CsvReader::next_line() {
  if (later_.empty()) return false;
  advance();
  if (split()) return true;
  if (line_number_ >= first_known_line_)
    throw Error("a quoted cell does not end properly", place());
  cells_ = {{std::string(line_), 1}};  // a title need not be CSV
  return true;
}

bool CsvReader::next_row() {
  while (next_line()) {
    if (!cells_.empty()) return true;
  }
  return false;
}

bool CsvReader::split() {
  cells_.clear();
  if (trimmed(line_).starts_with('#') && !starts_with_error_value(trimmed(line_))) return true;
  std::size_t column = 1;
  for (std::size_t start = 0; start <= line_.size();) {
    if (cells_.size() == max_cells) throw Error("the row has too many cells", place());
    std::size_t end = std::min(line_.find(separator_, start), line_.size());
    std::string text(trimmed(line_.substr(start, end - start)));
    if (text.starts_with('"')) {
      text.clear();
      std::size_t close = line_.find('"', start);
      while (true) {
        const std::size_t from = close + 1;
        close = line_.find('"', from);
        if (close == std::string_view::npos) return false;
        text += line_.substr(from, close - from);
        if (!line_.substr(close + 1).starts_with('"')) break;
        text += line_[++close];
      }
      end = std::min(line_.find(separator_, close), line_.size());
      if (!trimmed(line_.substr(close + 1, end - close - 1)).empty()) return false;
      text = std::string(trimmed(text));
    }
    if (text.starts_with('\'') && needs_apostrophe(std::string_view(text).substr(1)))
      text.erase(0, 1);
    cells_.push_back({std::move(text), column});
    for (; start <= end; ++start) column += start < end && continues(line_[start]) ? 0U : 1U;
  }
  while (!cells_.empty() && cells_.back().text.empty()) cells_.pop_back();
  return true;
}

std::string csv_cell(std::string_view text) {
  std::string cell = needs_apostrophe(text) ? "'" : "";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return text.find_first_of(",;\t\"#") == std::string_view::npos ? cell : '"' + cell + '"';
}

}  // namespace pbnobs::detail
