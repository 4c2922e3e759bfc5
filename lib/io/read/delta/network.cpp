// Turns the matrices of a text in δ notation into a network. Their shapes tell a PBN from a control
// network, and from the kinds that we refuse by name.

#include <algorithm>
#include <bit>
#include <cmath>
#include <memory>
#include <numeric>
#include <utility>

#include "algebra/tables.hpp"
#include "io/read/delta/delta.hpp"
#include "model/draft.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

/// Whether `whole` is `part` times the 2^m values of one or more controls.
bool is_control_factor(std::size_t whole, std::size_t part) {
  return whole > part && whole % part == 0 && std::has_single_bit(whole / part);
}

class DeltaAssembler {
 public:
  DeltaAssembler(DeltaText text, const std::string& file, Meter& meter)
      : text_(std::move(text)), file_(file), meter_(meter) {}

  Network assemble() && {
    AlgebraicForm form{subnetworks()};
    if (text_.H.value.columns() != 0 && text_.H.value.columns() != form.L[0].rows()) {
      fail("H has " + std::to_string(text_.H.value.columns()) + " columns, but there are " +
               std::to_string(form.L[0].rows()) + " states",
           text_.H.at);
    }
    form.H = std::move(text_.H.value);
    form.p = probabilities(form.L.size());
    const Network network = [&] {
      try {
        return network_of(form, meter_);
      } catch (const Error& error) {
        fail(error.cause(), text_.p.at);
      }
    }();
    return text_.nodes.at.line == 0 && text_.outputs.at.line == 0 && warning_.empty()
               ? network
               : named(network);
  }

 private:
  using Control = DeltaText::Control;

  [[nodiscard]] Place place(Position at) const { return {file_, at.line, at.column}; }
  [[noreturn]] void fail(const std::string& cause, Position at) const {
    throw Error(cause, place(at));
  }
  [[noreturn]] void refuse_control(const std::string& sign, Position at) const {
    fail(sign +
             ", as in a probabilistic or switched control network, which is not supported in δ "
             "notation; write its rules as equations, with the control as an input",
         at);
  }

  std::vector<LogicalMatrix> subnetworks() {
    std::vector<Given<LogicalMatrix>> given;
    std::vector<std::size_t> numbers;
    for (auto& [number, matrix] : text_.L) {
      const std::size_t wanted =
          numbers.empty() ? std::min<std::size_t>(number, 1) : numbers.back() + 1;
      if (number != wanted) fail("L" + std::to_string(wanted) + " is missing", matrix.at);
      numbers.push_back(number);
      given.push_back(std::move(matrix));
    }
    if (text_.block.at.line != 0 &&
        (text_.restated != numbers || (!numbers.empty() && !text_.block.value.empty()))) {
      fail("give either L written out, or L1, L2 and so on; L may only list those in their order",
           text_.block.at);
    }
    for (LogicalMatrix& part : text_.block.value)
      given.push_back({std::move(part), text_.block.at});
    if (given.empty()) fail("there is no matrix L", {});
    const std::size_t states = given[0].value.rows();
    if (states < 2 || !std::has_single_bit(states)) {
      fail("this matrix has " + std::to_string(states) +
               " rows, not 2^n; multi-valued nodes are not supported in δ notation",
           given[0].at);
    }
    const bool control_last = text_.control.value == Control::last;
    if (control_last && given.size() > 1)
      fail("with the control after the state, L must be written out as one matrix",
           text_.control.at);
    std::vector<LogicalMatrix> result;
    for (const auto& [matrix, at] : given) {
      if (!numbers.empty() && matrix.rows() == states &&
          is_control_factor(matrix.columns(), states))
        refuse_control("this matrix has " + std::to_string(matrix.columns()) + " columns for " +
                           std::to_string(states) + " states",
                       at);
      if (matrix.rows() != states ||
          (numbers.empty() ? matrix.columns() % states != 0 : matrix.columns() != states)) {
        fail("this matrix has " + std::to_string(matrix.rows()) + " rows and " +
                 std::to_string(matrix.columns()) + " columns, but there are " +
                 std::to_string(states) + " states",
             at);
      }
      // With the control last, the columns of one state stand together, and not those of one
      // control.
      const std::size_t blocks = matrix.columns() / states;
      for (std::size_t block = 0; block < blocks; ++block) {
        meter_.spend(states);
        std::vector<std::uint32_t> ones(states);
        for (std::size_t x = 0; x < states; ++x)
          ones[x] = matrix[control_last ? x * blocks + block : block * states + x];
        result.emplace_back(states, std::move(ones));
      }
    }
    return result;
  }

  std::vector<double> probabilities(std::size_t count) {
    const Given<Control>& control = text_.control;
    if (control.value != Control::none && count == 1)
      fail("this equation has a control, but " + text_.letter +
               " has only one column for each state",
           control.at);
    const std::vector<double>& p = text_.p.value;
    if (p.empty()) return count == 1 ? p : of_controls(count);
    if (p.size() == count) return p;
    // The number of subnetworks tells whether "0,5" is one entry or two. But in [0,1; 1,0] each
    // row sums to 1, so those commas part entries.
    const bool square = count > 1 && p.size() == count * count;
    const double mean_row = std::accumulate(p.begin(), p.end(), 0.0) / static_cast<double>(count);
    if (square && (text_.comma_p.size() != count || std::abs(mean_row - 1) < 0.01))
      fail("this is a matrix of probabilities from one subnetwork to the next, and " +
               std::string(no_markov_switching),
           text_.p.at);
    if (text_.comma_p.size() == count) return text_.comma_p;
    if (text_.L.empty() && p.size() > 1 && is_control_factor(count, p.size()))
      refuse_control(text_.letter + " has " + std::to_string(count) + " square blocks for " +
                         std::to_string(p.size()) + " probabilities",
                     text_.p.at);
    return p;
  }

  /// Without p, only the blocks of one wide L have a meaning.
  std::vector<double> of_controls(std::size_t count) {
    const Given<Control>& control = text_.control;
    const bool stated = control.at.line != 0;
    if (text_.block.value.size() != 1 || (stated && control.value == Control::none))
      fail("there are " + std::to_string(count) + " subnetworks, but no probabilities p",
           text_.block.at);
    const std::string cause =
        stated ? "this is a control network: the " + std::to_string(count) +
                     " values of its control are read as equally likely subnetworks"
               : "there is no p, so " + text_.letter +
                     " is taken for a control network, x(t+1) = " + text_.letter +
                     " u(t) x(t), with the control first: its " + std::to_string(count) +
                     " square blocks are equally likely subnetworks";
    warning_ = Error(cause, place(stated ? control.at : text_.block.at)).what();
    return std::vector(count, 1 / static_cast<double>(count));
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
    rename(model->names, text_.nodes);
    rename(model->output_names, text_.outputs);
    model->index_names();
    if (!warning_.empty()) model->warnings.push_back(warning_);
    return Network(std::move(model));
  }

  DeltaText text_;
  const std::string& file_;
  Meter& meter_;
  std::string warning_;
};

}  // namespace

Network delta_network(DeltaText text, const std::string& file, Meter& meter) {
  return DeltaAssembler(std::move(text), file, meter).assemble();
}

}  // namespace pbnobs::detail
