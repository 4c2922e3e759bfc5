#include "io/syntax/matrix_parser.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "model/draft.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

using Kind = MathToken::Kind;

}  // namespace

void MatrixParser::expected(const std::string& what) {
  const MathToken& token = next();
  fail("expected " + what + ", but found " +
           (token.text.empty() ? "the end of the line" : in_quotes(token.text)),
       token.at);
}
void MatrixParser::expect(const std::string& sign) {
  if (!take(sign)) expected("'" + sign + "'");
}

void MatrixParser::skip_membership() {
  if (!take("∈") && !take("in")) return;
  if (!take("mathcal")) take("mathscr");
  if (next().kind != Kind::line_end) advance();
  while (next().kind == Kind::number || is_one_of(next().text, {"^", "×", "times", "x"})) advance();
}

void MatrixParser::skip_line_ends() {
  while (next().kind == Kind::line_end) advance();
}

bool MatrixParser::more(Position at) {
  skip_line_ends();
  if (next().kind == Kind::end) fail("this '[' is never closed", at);
  return !take("]");
}

template <class Number>
Number MatrixParser::parse(const MathToken& token, const char* what) {
  const auto number = number_in<Number>(token.text);
  if (!number) fail(in_quotes(token.text) + " is not " + what, token.at);
  return *number;
}

MathToken MatrixParser::number_token() {
  if (next().kind != Kind::number) expected("a number");
  MathToken token = next();
  advance();
  return token;
}

std::uint32_t MatrixParser::whole_number() {
  return parse<std::uint32_t>(number_token(), "a whole number below 2^32");
}

double MatrixParser::fraction() {
  const bool latex = take("frac") || take("tfrac") || take("dfrac");
  const MathToken first = number_token();
  const auto value = decimal(first);
  if (!latex && !take("/")) return value;
  const double result = value / parse<double>(number_token(), "a number");
  if (value != 0 ? !std::isnormal(result) : result != 0)
    fail("this fraction is out of range", first.at);
  return result;
}

std::size_t MatrixParser::row_count() {
  const Position at = next().at;
  std::size_t rows = whole_number();
  if (rows == 2 && take("^")) rows = std::size_t{1} << std::min(whole_number(), 32U);
  if (rows == 0 || rows > std::size_t{1} << 31U) fail("a matrix has from 1 to 2^31 rows", at);
  return rows;
}

LogicalMatrix MatrixParser::matrix(std::size_t& columns) {
  const bool toolbox = take("lm");
  if (toolbox) expect("(");
  if (!toolbox && !take("delta")) expected("a matrix such as delta4[1 3 2 4]");
  std::size_t rows = toolbox ? 0 : row_count();
  const Position open = next().at;
  expect("[");
  std::vector<std::uint32_t> ones;
  Given<std::uint32_t> highest;
  const auto check = [&](std::uint32_t row, Position at) {
    if (row == 0 || (rows != 0 && row > rows))
      fail(std::to_string(row) + " is not a row from 1" +
               (rows == 0 ? " on" : " to " + std::to_string(rows)),
           at);
  };
  while (more(open)) {
    if (toolbox && take(".")) continue;  // MATLAB's "..." continues a line
    const Position at = next().at;
    const std::uint32_t row = whole_number();
    check(row, at);
    if (row > highest.value) highest = {row, at};
    if (++columns > max_delta_columns)
      throw OverLimit("columns", max_delta_columns, scanner().place(at));
    ones.push_back(row - 1);
  }
  if (ones.empty()) fail("this matrix has no columns", open);
  if (toolbox) {
    rows = row_count();
    check(highest.value, highest.at);
    expect(")");
  }
  skip_membership();
  return {rows, std::move(ones)};
}

double MatrixParser::decimal(const MathToken& token) {
  return parse<double>(token, "a probability");
}

bool MatrixParser::at_fraction() const {
  return next().kind == Kind::number || is_one_of(next().text, {"frac", "tfrac", "dfrac"});
}

bool MatrixParser::at_matrix() const { return is_one_of(next().text, {"delta", "lm"}); }

bool has_delta_matrix(Scanner line) {
  const std::string_view text = line.rest();
  const auto has = [&](std::string_view part) { return text.find(part) != std::string_view::npos; };
  if (!has("[") && !has("bmatrix")) return false;
  // A long line of something else should not be turned into tokens.
  if (!std::ranges::any_of(std::array{"elta", "DELTA", "δ", "𝛿", "𝜹", "lm"}, has)) return false;
  // A node may be called delta8, but no bracket follows it outside comments and backticks.
  for (MathTokens in(line); in.next().kind != Kind::line_end && in.next().text != "`";) {
    if (in.take("=") && in.take("lm") && in.take("(") && in.next().text == "[") return true;
    if (in.next().kind == Kind::line_end || in.next().text == "`") break;
    if (!in.take("delta")) {
      in.advance();
      continue;
    }
    while (in.next().kind == Kind::number || in.next().text == "^") in.advance();
    if (in.next().text == "[") return true;
  }
  return false;
}

}  // namespace pbnobs::detail
