#include <algorithm>
#include <bit>
#include <charconv>
#include <map>

#include <pbnobs/algebra.hpp>

#include "algebra/tables.hpp"
#include "io/formats.hpp"
#include "io/math_tokens.hpp"
#include "model/draft.hpp"
#include "model/names.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

using Kind = MathToken::Kind;

template <class T>
struct Given {
  T value{};
  Position at{};
};

class DeltaReader {
 public:
  DeltaReader(std::string_view text, const std::string& file, Meter& meter)
      : in_(Scanner(text, file, &meter)), meter_(meter) {}

  Network read() && {
    while (in_.next().kind != Kind::end) {
      if (in_.next().kind == Kind::line_end || in_.next().text == "." ||
          (started_ && in_.next().text == "and")) {
        in_.advance();
      } else {
        statement();
      }
    }
    AlgebraicForm form{subnetworks()};
    if (H_.value.columns() != 0 && H_.value.columns() != form.L[0].rows()) {
      fail("H has " + std::to_string(H_.value.columns()) + " columns, but there are " +
               std::to_string(form.L[0].rows()) + " states",
           H_.at);
    }
    form.H = std::move(H_.value);
    form.p = probabilities(form.L.size());
    const Network network = [&] {
      try {
        return network_of(form, meter_);
      } catch (const Error& error) {
        fail(error.cause(), p_.at);
      }
    }();
    return nodes_.at.line == 0 && outputs_.at.line == 0 && warning_.empty() ? network
                                                                            : named(network);
  }

 private:
  [[noreturn]] void fail(const std::string& cause, Position at) { in_.scanner().fail(cause, at); }
  [[noreturn]] void expected(const std::string& what) {
    const MathToken& token = in_.next();
    fail("expected " + what + ", but found " +
             (token.text.empty() ? "the end of the line" : in_quotes(token.text)),
         token.at);
  }
  void expect(const std::string& sign) {
    if (!in_.take(sign)) expected("'" + sign + "'");
  }

  template <class T>
  T& first_time(Given<T>& given, const std::string& name, Position at) {
    if (given.at.line != 0)
      fail(name + " is given twice, here and on line " + std::to_string(given.at.line), at);
    given.at = at;
    return given.value;
  }

  void statement() {
    const MathToken name = in_.next();
    if (name.text == "nodes" && in_.scanner().take("="))
      return names(first_time(nodes_, name.text, name.at));
    if (name.text == "outputs" && in_.scanner().take("="))
      return names(first_time(outputs_, name.text, name.at));
    Scanner line = in_.scanner();
    if (!started_ && line.rest().find('=') == std::string_view::npos && !has_delta_matrix(line) &&
        name.text != "delta") {
      while (in_.next().kind != Kind::line_end) in_.advance();  // a title
      return;
    }
    started_ = true;
    if (name.kind != Kind::word || name.text == "delta") expected("'L', 'H' or 'p'");
    in_.advance();
    const bool numbered = in_.next().kind == Kind::number;
    const std::size_t number = numbered ? whole_number() : 0;
    expect("=");
    skip_line_ends();
    const std::string whole_name = name.text + (numbered ? std::to_string(number) : "");
    if (!is_one_of(name.text, {"H", "h", "p", "P"}) ||
        (name.text == "P" && is_one_of(in_.next().text, {"delta", "lm"}))) {
      note_letter(name);
      if (numbered) {
        first_time(L_[number], whole_name, name.at) = matrix(columns_);
      } else {
        block(name.at);
      }
    } else if (name.text == "H" || name.text == "h") {
      if (numbered) fail("several output matrices are not supported; give one H", name.at);
      std::size_t columns = 0;
      first_time(H_, "H", name.at) = matrix(columns);
    } else if (numbered) {
      first_time(single_p_[number], whole_name, name.at) = fraction();
    } else {
      vector_p(name.at);
    }
  }

  /// Any one letter may stand for L.
  void note_letter(const MathToken& name) {
    if (letter_.empty()) letter_ = name.text;
    if (lower_case(letter_) != lower_case(name.text)) {
      fail(in_quotes(letter_) + " and " + in_quotes(name.text) +
               " cannot both be the transition matrix; the output matrix is H, and the "
               "probabilities are p",
           name.at);
    }
  }

  /// As in "∈ L4×8", which adds nothing.
  void skip_membership() {
    if (!in_.take("∈") && !in_.take("in")) return;
    if (!in_.take("mathcal")) in_.take("mathscr");
    if (in_.next().kind != Kind::line_end) in_.advance();
    while (in_.next().kind == Kind::number || is_one_of(in_.next().text, {"^", "×", "times", "x"}))
      in_.advance();
  }

  void names(std::vector<Word>& list) {
    Scanner& line = in_.scanner();
    while (!line.take_end()) {
      auto name = line.name();
      if (!name || list.size() == 32) line.expected(name ? "at most 32 names" : "a name");
      list.push_back(std::move(*name));
      line.take(",");
    }
    in_.advance();
  }

  void skip_line_ends() {
    while (in_.next().kind == Kind::line_end) in_.advance();
  }

  /// Whether the bracket that was opened at `at` has another entry.
  bool more(Position at) {
    skip_line_ends();
    if (in_.next().kind == Kind::end) fail("this '[' is never closed", at);
    return !in_.take("]");
  }

  template <class Number>
  Number parse(const MathToken& token, const std::string& what) {
    Number number{};
    const char* const end = token.text.data() + token.text.size();
    const auto [stop, error] = std::from_chars(token.text.data(), end, number);
    if (error != std::errc{} || stop != end)
      fail(in_quotes(token.text) + " is not " + what, token.at);
    return number;
  }

  MathToken number_token() {
    if (in_.next().kind != Kind::number) expected("a number");
    MathToken token = in_.next();
    in_.advance();
    return token;
  }

  std::uint32_t whole_number() {
    return parse<std::uint32_t>(number_token(), "a whole number below 2^32");
  }

  double fraction() {
    const bool latex = in_.take("frac") || in_.take("tfrac") || in_.take("dfrac");
    const MathToken first = number_token();
    const auto value = parse<double>(first, "a probability");
    if (!latex && !in_.take("/")) return value;
    const double result = value / parse<double>(number_token(), "a number");
    if (value != 0 ? !std::isnormal(result) : result != 0)
      fail("this fraction is out of range", first.at);
    return result;
  }

  std::size_t row_count() {
    const Position at = in_.next().at;
    std::size_t rows = whole_number();
    if (rows == 2 && in_.take("^")) rows = std::size_t{1} << std::min(whole_number(), 32U);
    if (rows == 0 || rows > std::size_t{1} << 31U) fail("a matrix has from 1 to 2^31 rows", at);
    return rows;
  }

  /// "delta4[1 3 2 4]", or the STP toolbox's "lm([1 3 2 4], 4)".
  LogicalMatrix matrix(std::size_t& columns) {
    const bool toolbox = in_.take("lm");
    if (toolbox) expect("(");
    if (!toolbox && !in_.take("delta")) expected("a matrix such as delta4[1 3 2 4]");
    std::size_t rows = toolbox ? 0 : row_count();
    const Position open = in_.next().at;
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
      if (toolbox && in_.take(".")) continue;  // MATLAB's "..." continues a line
      const Position at = in_.next().at;
      const std::uint32_t row = whole_number();
      check(row, at);
      if (row > highest.value) highest = {row, at};
      if (++columns > max_delta_columns)
        fail("the number of columns is over the limit of " + std::to_string(max_delta_columns), at);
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

  /// "L = delta...", "L = [delta... delta...]", or "L = [L1 L2]", which only restates the parts.
  void block(Position at) {
    auto& parts = first_time(block_, "L", at);
    if (!in_.take("[")) return parts.push_back(matrix(columns_));
    while (more(at)) {
      if (in_.take(letter_) || in_.take("L")) {
        restated_.push_back(whole_number());
      } else {
        parts.push_back(matrix(columns_));
      }
    }
  }

  void vector_p(Position at) {
    auto& p = first_time(p_, "p", at);
    const bool round = in_.take("(");
    if (!round && !in_.take("[")) return p.push_back(fraction());
    for (std::string last; more(at) && !(round && in_.take(")"));) {
      const MathToken token = in_.next();
      if (p.size() == max_delta_columns) fail("p has too many entries", at);
      p.push_back(fraction());
      if (token.after_comma && is_one_of(last, {"0", "1"}) &&
          token.text.find('.') == std::string::npos) {
        comma_p_.back() =
            parse<double>({token.kind, last + '.' + token.text, token.at}, "a probability");
        last.clear();
      } else {
        comma_p_.push_back(p.back());
        last = token.text;
      }
    }
    if (in_.take("^") && !in_.take("T") && !in_.take("top")) expected("'T'");
  }

  std::vector<LogicalMatrix> subnetworks() {
    std::vector<Given<LogicalMatrix>> given;
    std::vector<std::size_t> numbers;
    for (auto& [number, matrix] : L_) {
      const std::size_t wanted =
          numbers.empty() ? std::min<std::size_t>(number, 1) : numbers.back() + 1;
      if (number != wanted) fail("L" + std::to_string(wanted) + " is missing", matrix.at);
      numbers.push_back(number);
      given.push_back(std::move(matrix));
    }
    if (block_.at.line != 0 &&
        (restated_ != numbers || (!numbers.empty() && !block_.value.empty()))) {
      fail("give either L written out, or L1, L2 and so on; L may only list those in their order",
           block_.at);
    }
    for (LogicalMatrix& part : block_.value) given.push_back({std::move(part), block_.at});
    if (given.empty()) fail("there is no matrix L", {});
    const std::size_t states = given[0].value.rows();
    if (states < 2 || !std::has_single_bit(states)) {
      fail("this matrix has " + std::to_string(states) +
               " rows, not 2^n; multi-valued nodes are not supported",
           given[0].at);
    }
    std::vector<LogicalMatrix> result;
    for (const auto& [matrix, at] : given) {
      if (matrix.rows() != states ||
          (numbers.empty() ? matrix.columns() % states != 0 : matrix.columns() != states)) {
        fail("this matrix has " + std::to_string(matrix.rows()) + " rows and " +
                 std::to_string(matrix.columns()) + " columns, but there are " +
                 std::to_string(states) + " states",
             at);
      }
      for (std::size_t first = 0; first < matrix.columns(); first += states) {
        const std::uint32_t* const ones = matrix.ones().data() + first;
        result.emplace_back(states, std::vector(ones, ones + states));
      }
    }
    return result;
  }

  std::vector<double> probabilities(std::size_t count) {
    if (!single_p_.empty()) {
      auto& p = first_time(p_, "p", single_p_.begin()->second.at);
      const std::size_t first = L_.empty() ? 1 : L_.begin()->first;
      for (const auto& [number, given] : single_p_) {
        if (number != first + p.size())
          fail("p" + std::to_string(first + p.size()) + " is missing", given.at);
        p.push_back(given.value);
      }
    }
    if (p_.value.empty() && count > 1 && block_.value.size() == 1) {
      warning_ = Error("there is no p, so " + letter_ +
                           " is taken for a control network, x(t+1) = " + letter_ +
                           " u(t) x(t), with the control first: its " + std::to_string(count) +
                           " square blocks are equally likely subnetworks",
                       in_.scanner().place(block_.at))
                     .what();
      return std::vector(count, 1 / static_cast<double>(count));
    }
    if (p_.value.empty() && count > 1) {
      fail("there are " + std::to_string(count) + " subnetworks, but no probabilities p",
           block_.at);
    }
    // The number of subnetworks tells whether "0,5" is one entry or two.
    return p_.value.size() != count && comma_p_.size() == count ? comma_p_ : p_.value;
  }

  void rename(std::vector<std::string>& names, const Given<std::vector<Word>>& given) {
    if (given.at.line == 0) return;
    if (given.value.size() != names.size()) {
      fail("the matrices need " + std::to_string(names.size()) + " names here, not " +
               std::to_string(given.value.size()),
           given.at);
    }
    Draft checker;
    for (std::size_t i = 0; i < names.size(); ++i) {
      const Word& name = given.value[i];
      try {
        checker.declare(names[i] = name.text);
      } catch (const Error& error) {
        fail(error.cause(), name.at);
      }
      if (checker.mark() == i) fail("the name " + in_quotes(name.text) + " appears twice", name.at);
    }
  }

  Network named(const Network& network) {
    auto model = std::make_shared<Model>(network.model());
    rename(model->names, nodes_);
    rename(model->output_names, outputs_);
    model->index_names();
    if (!warning_.empty()) model->warnings.push_back(warning_);
    return Network(std::move(model));
  }

  MathTokens in_;
  Meter& meter_;
  bool started_ = false;
  std::string letter_, warning_;
  std::size_t columns_ = 0;
  std::map<std::size_t, Given<LogicalMatrix>> L_;
  Given<std::vector<LogicalMatrix>> block_;
  std::vector<std::size_t> restated_;
  Given<LogicalMatrix> H_;
  Given<std::vector<double>> p_;
  std::vector<double> comma_p_;  // p, if its commas are decimal ones
  std::map<std::size_t, Given<double>> single_p_;
  Given<std::vector<Word>> nodes_;
  Given<std::vector<Word>> outputs_;
};

}  // namespace

bool has_delta_matrix(Scanner line) {
  const std::string_view text = line.rest();
  const auto has = [&](std::string_view part) { return text.find(part) != std::string_view::npos; };
  if (!has("[") && !has("bmatrix")) return false;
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

Network read_delta(std::string_view text, const std::string& file, Meter& meter) {
  return DeltaReader(text, file, meter).read();
}

}  // namespace pbnobs::detail
