
#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include <pbnobs/io.hpp>

#include "io/read/readers.hpp"
#include "io/text/csv.hpp"
#include "io/text/scanner.hpp"
#include "io/text/text.hpp"
#include "model/model.hpp"
#include "model/names.hpp"
#include "support/words.hpp"

namespace pbnobs {
namespace {

using detail::in_quotes;

constexpr int max_digits = 18;

/// `digits` times 10^`exponent`. The digits have no zero at either end, so 0 has none.
struct Decimal {
  std::string digits = "1";
  int exponent = 0;
  bool operator==(const Decimal&) const = default;
};

std::optional<Decimal> parse_decimal(std::string_view text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  Decimal number{"", 0};
  if (const auto e = text.find_first_of("eE"); e != std::string_view::npos) {
    const auto exponent = detail::number_in<std::int16_t>(
        text.substr(e + (text.substr(e + 1).starts_with('+') ? 2 : 1)));
    if (!exponent) return std::nullopt;
    number.exponent = *exponent;
    text = text.substr(0, e);
  }
  bool fraction = false;
  for (const char c : text) {
    if (detail::is_digit(c)) {
      number.digits += c;
      number.exponent -= fraction ? 1 : 0;
    } else if ((c != '.' && c != ',') || std::exchange(fraction, true)) {
      return std::nullopt;
    }
  }
  if (number.digits.empty()) return std::nullopt;
  number.digits.erase(0, number.digits.find_first_not_of('0'));
  for (; number.digits.ends_with('0'); number.digits.pop_back()) ++number.exponent;
  return number;
}

/// Whether the one mark in a number could as well group thousands, as in 1,500.
bool may_be_grouped(std::string_view text, std::size_t mark) {
  return mark >= 1 && mark <= 3 && text[0] != '0' && text.size() == mark + 4 &&
         text.find_first_of("eE") == std::string_view::npos;
}

struct Entry {
  Decimal cost{};
  std::size_t line = 0;
};

class CostReader {
 public:
  CostReader(const Network& network, std::string_view text, const std::string& file)
      : model_(network.model()),
        csv_(text, file, [&](const std::string& cell) { return model_.find(cell).has_value(); }),
        entries_(network.node_count()) {}

  std::vector<Entry> read() && {
    bool started = false;
    while (csv_.next_row()) {
      started = started || !is_heading();
      if (started) row();
    }
    if (!started) throw Error("no row has the form 'node, cost'", {csv_.place().file});
    // Either mark may be the decimal one, so 1,500 needs another cost to settle it.
    if (doubt_ && !settled_[doubt_mark_ == ',' ? 1 : 0]) throw Error(*doubt_);
    return std::move(entries_);
  }

 private:
  /// A title or the header: it names no node in the nodes' column, and has no number as a cost.
  bool is_heading() {
    const auto& cells = csv_.cells();
    const auto find = [&](std::initializer_list<std::string_view> words) {
      return static_cast<std::size_t>(std::find_if(cells.begin(), cells.end(),
                                                   [&](const detail::Cell& cell) {
                                                     return detail::is_one_of(
                                                         detail::lower_case(cell.text), words);
                                                   }) -
                                      cells.begin());
    };
    const std::size_t node = find({"node", "nodes", "name", "gene", "sensor", "species"});
    const std::size_t cost = find({"cost", "costs", "price", "weight"});
    if (node < cells.size() && cost < cells.size()) {
      node_column_ = node;
      cost_column_ = cost;
      width_ = cells.size();
      return header_ = true;
    }
    if (header_ || model_.find(cells[0].text)) return false;
    // A cost starts with a digit, or has one after a sign or a currency symbol.
    if (cells.size() > 1 && cells[1].text.find_first_of("0123456789") < 4) return false;
    if (cells.size() > 1) width_ = cells.size();
    // A first row with the wrong separator must not pass for a title.
    const std::string_view first = cells[0].text;
    return !model_.find(first.substr(0, first.find_first_of(" ,;\t:="))) ||
           !detail::is_digit(first.back());
  }

  void row() {
    const auto& cells = csv_.cells();
    if (cells.size() <= std::max(node_column_, cost_column_)) {
      throw Error("expected a node and its cost, but found " + in_quotes(csv_.raw_line()),
                  csv_.place());
    }
    const detail::Cell& name = cells[node_column_];
    const auto node = model_.find(name.text);
    if (!node) {
      throw Error(
          in_quotes(name.text) + " is not a node" + detail::suggest_names(name.text, model_.names),
          csv_.place(name.column));
    }
    const std::size_t next = cost_column_ + 1;
    if (cells.size() > width_ && next < cells.size() && parse_decimal(cells[next].text)) {
      throw Error(
          "the cost is followed by another number; write it with a decimal point, and no "
          "mark between thousands",
          csv_.place(cells[next].column));
    }
    Entry& entry = entries_[index(*node)];
    if (entry.line != 0) {
      throw Error(
          in_quotes(name.text) + " has a cost already, on line " + std::to_string(entry.line),
          csv_.place(name.column));
    }
    entry = {cost(cells[cost_column_]), csv_.place().line};
  }

  Decimal cost(const detail::Cell& cell) {
    const Place place = csv_.place(cell.column);
    const auto cost = parse_decimal(cell.text);
    if (!cost || cost->digits.empty()) {
      throw Error("the cost " + in_quotes(cell.text) + " is not a positive decimal such as 1250.5",
                  place);
    }
    if (cost->exponent < -max_digits || std::ssize(cost->digits) + cost->exponent > max_digits) {
      throw Error("the cost " + in_quotes(cell.text) + " has too many digits", place);
    }
    const std::size_t at = cell.text.find_first_of(".,");
    if (at == std::string::npos) return *cost;
    const char mark = cell.text[at];
    if (!may_be_grouped(cell.text, at) || (mark == '.' && csv_.separator() != ';')) {
      settled_[mark == ',' ? 1 : 0] = true;
    } else if (!doubt_ || mark != doubt_mark_) {
      const Error doubt(
          "in " + in_quotes(cell.text) + " the '" + mark +
              "' could mark decimals or thousands; add a 0 for decimals, or leave it out",
          place);
      if (doubt_) throw Error(doubt);
      doubt_ = doubt;
      doubt_mark_ = mark;
    }
    return *cost;
  }

  const detail::Model& model_;
  detail::CsvReader csv_;
  std::vector<Entry> entries_;
  bool header_ = false;
  std::size_t node_column_ = 0;
  std::size_t cost_column_ = 1;
  std::size_t width_ = 2;
  std::array<bool, 2> settled_{};  // whether '.' and ',' were seen as sure decimal marks
  std::optional<Error> doubt_;
  char doubt_mark_ = 0;
};

}  // namespace

Costs detail::parse_costs(const Network& network, std::string_view text, const std::string& file) {
  const auto entries = CostReader(network, text, file).read();
  Costs costs;
  for (const Entry& entry : entries)
    costs.decimals = std::max(costs.decimals, -entry.cost.exponent);
  try {
    for (const Entry& entry : entries) {
      const std::string units =
          entry.cost.digits +
          std::string(static_cast<std::size_t>(entry.cost.exponent + costs.decimals), '0');
      if (units.size() > max_digits)
        throw Error("the costs have too many digits to add up exactly");
      costs.units.push_back(std::stoll(units));
    }
    costs.units = node_costs(network, costs);
  } catch (const Error& error) {
    throw Error(error.cause() + "; round them to fewer decimals", {file});
  }
  return costs;
}

Costs read_costs(const Network& network, const std::filesystem::path& path) {
  return detail::parse_costs(network, detail::read_text(path), path.string());
}

}  // namespace pbnobs
