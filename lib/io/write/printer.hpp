#pragma once

#include <iosfwd>
#include <string>
#include <string_view>
#include <vector>

#include "model/model.hpp"

namespace pbnobs::detail {

/// Collects the text of a model file, and refuses what the readers' limits would not let back in.
class Printer {
 public:
  /// `plain` keeps to BoolNet's operators, and leaves names as they are.
  Printer(const Model& model, bool plain);

  void line(std::string_view text);
  /// One line, "name, expression", with a third cell unless `probability` is empty.
  void rule(const std::string& name, Expr expr, std::string_view probability = {});
  /// The same for one of a node's rules, which may give levels.
  void rule(std::size_t node, const Rule& rule, std::string_view probability);

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  void end_rule(std::string_view probability);
  void cases(std::size_t node, const Rule& rule);
  void comparison(Expr expr);
  void expression(Expr root, const std::string& owner);

  const Model* model_;
  bool plain_;
  std::vector<std::string> names_;
  std::vector<double> least_bytes_;  // of each gate's text, which sharing can make exponential
  std::string text_;
};

/// `name`, in backticks if it needs them.
[[nodiscard]] std::string spelled(std::string_view name);

/// Fifteen digits at most, so that rescaled probabilities keep their short form.
[[nodiscard]] std::string probability_text(double probability);

void write_pbn(std::ostream& out, const Network& network);
void write_boolnet(std::ostream& out, const Network& network);
void write_delta(std::ostream& out, const Network& network);

}  // namespace pbnobs::detail
