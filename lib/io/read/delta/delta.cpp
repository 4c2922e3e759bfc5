// Reads the statements of a text in δ notation: matrices, probabilities, names, and the equations
// that say how the matrices are used.

#include "io/read/delta/delta.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "io/read/readers.hpp"
#include "model/draft.hpp"
#include "model/names.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

using Kind = MathToken::Kind;

constexpr const char* no_stochastic_matrix =
    "a stochastic transition matrix does not determine the subnetworks, so give each as a logical "
    "matrix, such as L1 = delta4[1 3 2 4], and their probabilities as p";

/// A name with its time, such as x(t+1) or u1[k].
struct Signal {
  MathToken name;
  bool numbered = false;
  bool next = false;
};

/// If there is none, `in` is left at any place.
std::optional<Signal> take_signal(MatrixParser& in) {
  Signal signal{in.next()};
  if (signal.name.kind != Kind::word && signal.name.kind != Kind::sign) return {};
  in.advance();
  signal.numbered = in.next().kind == Kind::number;
  if (signal.numbered) in.advance();
  if (!(in.take("(") || in.take("[")) || !(in.take("t") || in.take("k") || in.take("n"))) return {};
  signal.next = in.take("+");
  if ((signal.next && !in.take("1")) || !(in.take(")") || in.take("]")))
    in.fail("beside a matrix the times must be t and t+1; time delays are not supported",
            signal.name.at);
  return signal;
}

class DeltaReader {
 public:
  explicit DeltaReader(Scanner in) : in_(in) {}

  DeltaText read() && {
    while (in_.next().kind != Kind::end) {
      if (in_.next().kind == Kind::line_end || in_.next().text == "." ||
          (started_ && in_.next().text == "and")) {
        in_.advance();
      } else {
        statement();
      }
    }
    join_single_p();
    if (output_letter_.at.line != 0 && text_.H.at.line == 0)
      in_.fail("there is no matrix " + output_letter_.value, output_letter_.at);
    return std::move(text_);
  }

 private:
  template <class T>
  T& first_time(Given<T>& given, const std::string& name, Position at) {
    if (given.at.line != 0)
      in_.fail(name + " is given twice, here and on line " + std::to_string(given.at.line), at);
    given.at = at;
    return given.value;
  }

  void statement() {
    const MathToken name = in_.next();
    if (name.text == "nodes" && in_.scanner().take("="))
      return names(first_time(text_.nodes, name.text, name.at));
    if (name.text == "outputs" && in_.scanner().take("="))
      return names(first_time(text_.outputs, name.text, name.at));
    Scanner line = in_.scanner();
    if (!started_ && line.rest().find('=') == std::string_view::npos && !has_delta_matrix(line) &&
        name.text != "delta") {
      while (in_.next().kind != Kind::line_end) in_.advance();  // a title
      return;
    }
    started_ = true;
    if (MatrixParser ahead = in_; const auto left = take_signal(ahead)) {
      in_ = ahead;
      return equation(*left);
    }
    refuse_numbers();
    if (name.kind != Kind::word || name.text == "delta") in_.expected("'L', 'H' or 'p'");
    in_.advance();
    const bool numbered = in_.next().kind == Kind::number;
    const std::size_t number = numbered ? in_.whole_number() : 0;
    in_.expect("=");
    in_.skip_line_ends();
    const std::string whole_name = name.text + (numbered ? std::to_string(number) : "");
    const bool output = is_output_letter(name.text);
    if (!output && (!is_one_of(name.text, {"p", "P"}) || (name.text == "P" && in_.at_matrix()))) {
      note_letter(name);
      if (numbered) {
        first_time(text_.L[number], whole_name, name.at) = in_.matrix(columns_);
      } else {
        block(name.at);
      }
    } else if (output) {
      if (numbered) in_.fail("several output matrices are not supported; give one H", name.at);
      output_matrix(name.at);
    } else if (numbered) {
      first_time(single_p_[number], whole_name, name.at) = in_.fraction();
    } else {
      vector_p(name.at);
    }
  }

  /// Any one letter may stand for L.
  void note_letter(const MathToken& name) {
    if (text_.letter.empty()) text_.letter = name.text;
    if (lower_case(text_.letter) != lower_case(name.text)) {
      in_.fail(in_quotes(text_.letter) + " and " + in_quotes(name.text) +
                   " cannot both be the transition matrix; the output matrix is H, and the "
                   "probabilities are p",
               name.at);
    }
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

  /// "L = delta...", "L = [delta... delta...]", or "L = [L1 L2]", which only restates the parts.
  void block(Position at) {
    auto& parts = first_time(text_.block, "L", at);
    if (!in_.take("[")) return parts.push_back(in_.matrix(columns_));
    while (in_.more(at)) {
      if (in_.take(text_.letter) || in_.take("L")) {
        text_.restated.push_back(in_.whole_number());
      } else {
        parts.push_back(in_.matrix(columns_));
      }
    }
  }

  [[nodiscard]] bool is_output_letter(std::string_view letter) const {
    return is_one_of(letter, {"H", "h"}) || letter == output_letter_.value;
  }

  void output_matrix(Position at) {
    std::size_t columns = 0;
    first_time(text_.H, "H", at) = in_.matrix(columns);
  }

  /// Refuses a statement that gives numbers where a logical matrix belongs, by what they may be.
  void refuse_numbers() {
    MatrixParser ahead = in_;
    const MathToken name = ahead.next();
    ahead.advance();
    if (ahead.next().kind == Kind::number) ahead.advance();
    if (is_one_of(name.text, {"p", "P"}) || !ahead.take("=")) return;
    bool bracket = false;
    for (ahead.skip_line_ends(); ahead.take("[") || ahead.take("("); ahead.skip_line_ends())
      bracket = true;
    if (!ahead.at_fraction()) return;
    ahead.advance();
    if (!bracket && ahead.next().kind == Kind::line_end) return;  // a single number
    const std::string what = in_quotes(name.text) + " is a matrix of numbers";
    if (is_output_letter(name.text))
      in_.fail(what +
                   "; stochastic outputs are not supported, and a logical matrix is written as "
                   "delta2[1 2 2 1]",
               name.at);
    if (is_one_of(lower_case(name.text), {"l", lower_case(text_.letter)}))
      in_.fail(what + "; " + no_stochastic_matrix, name.at);
    in_.fail(what + "; a stochastic transition matrix does not determine the subnetworks, and " +
                 no_markov_switching,
             name.at);
  }

  /// "x(t+1) = L u(t) x(t)" or "y(t) = H x(t)". The matrix may be written out in its letter's
  /// place.
  void equation(const Signal& left) {
    const Position at = left.name.at;
    if (left.numbered)
      in_.fail(
          "a structure matrix for each node or output is not supported; give L and H for the whole "
          "network, or write the rules as equations",
          at);
    in_.expect("=");
    in_.skip_line_ends();
    if (!left.next) {
      if (in_.at_matrix()) {
        output_matrix(at);
      } else {
        first_time(output_letter_, "the equation of the output", at) = take_letter().text;
      }
      const auto factors = take_factors();
      if (factors.size() != 1 || factors[0].name.text == left.name.text)
        in_.fail("an output must be a matrix times the state, as in y(t) = H x(t), with no control",
                 at);
      return note_state(factors[0].name);
    }
    auto& control = first_time(text_.control, "the equation of the state", at);
    note_state(left.name);
    if (in_.at_matrix()) {
      first_time(text_.block, "L", at).push_back(in_.matrix(columns_));
    } else {
      note_letter(take_letter());
    }
    const auto factors = take_factors();
    const auto is_state = [&](const Signal& factor) { return factor.name.text == state_; };
    if (std::ranges::count_if(factors, is_state) != 1 ||
        !(is_state(factors.front()) || is_state(factors.back())))
      in_.fail(
          "the matrix must be followed by the state once, with all controls on one side of it, as "
          "in x(t+1) = L u(t) x(t)",
          at);
    using Control = DeltaText::Control;
    control = factors.size() == 1        ? Control::none
              : is_state(factors.back()) ? Control::first
                                         : Control::last;
  }

  MathToken take_letter() {
    MathToken letter = in_.next();
    if (letter.kind != Kind::word) in_.expected("a matrix or its letter");
    in_.advance();
    return letter;
  }

  void note_state(const MathToken& name) {
    if (state_.empty()) state_ = name.text;
    if (state_ != name.text)
      in_.fail(in_quotes(state_) + " and " + in_quotes(name.text) + " cannot both be the state",
               name.at);
  }

  /// The signals that a matrix is multiplied by. One before '=' starts the next equation.
  std::vector<Signal> take_factors() {
    constexpr std::size_t most = 32;  // each doubles the columns, so more cannot be right
    std::vector<Signal> factors;
    while (factors.size() < most) {
      MatrixParser ahead = in_;
      if (is_one_of(ahead.next().text, {"⋉", "ltimes", "*", "·", "cdot"})) ahead.advance();
      auto factor = take_signal(ahead);
      if (!factor || ahead.next().text == "=") break;
      if (factor->next)
        in_.fail("the right side of an equation must be at time t", factor->name.at);
      factors.push_back(std::move(*factor));
      in_ = ahead;
    }
    return factors;
  }

  /// Rows may have brackets of their own, and LaTeX's pmatrix leaves no bracket at all.
  void vector_p(Position at) {
    auto& p = first_time(text_.p, "p", at);
    std::string last;
    for (std::size_t depth = 0; depth > 0 || p.empty() || in_.at_fraction(); in_.skip_line_ends()) {
      const MathToken token = in_.next();
      if (token.kind == Kind::end && depth > 0) in_.fail("this '[' is never closed", at);
      if (in_.take("[") || in_.take("(")) {
        ++depth;
        continue;
      }
      if (depth > 0 && (in_.take("]") || in_.take(")"))) {
        if (--depth == 0) break;
        continue;
      }
      if (p.size() == max_delta_columns)
        throw OverLimit("entries of p", max_delta_columns, in_.scanner().place(at));
      p.push_back(in_.fraction());
      if (token.after_comma && is_one_of(last, {"0", "1"}) &&
          token.text.find('.') == std::string::npos) {
        text_.comma_p.back() = in_.decimal({token.kind, last + '.' + token.text, token.at});
        last.clear();
      } else {
        text_.comma_p.push_back(p.back());
        last = token.text;
      }
    }
    if (in_.take("^") && !in_.take("T") && !in_.take("top")) in_.expected("'T'");
  }

  /// Makes one vector of p1, p2 and so on.
  void join_single_p() {
    if (single_p_.empty()) return;
    auto& p = first_time(text_.p, "p", single_p_.begin()->second.at);
    const std::size_t first = text_.L.empty() ? 1 : text_.L.begin()->first;
    for (const auto& [number, given] : single_p_) {
      if (number != first + p.size())
        in_.fail("p" + std::to_string(first + p.size()) + " is missing", given.at);
      p.push_back(given.value);
    }
  }

  MatrixParser in_;
  DeltaText text_;
  bool started_ = false;
  std::size_t columns_ = 0;
  /// As the equations call them.
  std::string state_;
  Given<std::string> output_letter_;
  std::map<std::size_t, Given<double>> single_p_;
};

}  // namespace

void refuse_matrix_of_numbers(Scanner line) {
  const auto name = line.name();
  if (!name || !line.take("=") || !line.take("[")) return;
  line.take("[");
  if (starts_with_one_of(line.rest(), "0123456789."))
    line.fail(in_quotes(name->text) + " is a matrix of numbers; " + no_stochastic_matrix, name->at);
}

Network read_delta(std::string_view text, const std::string& file, Meter& meter) {
  return delta_network(DeltaReader(Scanner(text, file, &meter)).read(), file, meter);
}

}  // namespace pbnobs::detail
