#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <pbnobs/noise.hpp>
#include <pbnobs/report.hpp>

#include "command.hpp"
#include "input.hpp"

namespace cli {

/// Adds --noise, --flips and --perturbation.
void add_noise_arguments(std::vector<Argument>& arguments, pbnobs::Noise& noise);

/// What `estimate --noise` and `choose` both take, beside the model, its inputs and the limits.
class FilterArguments {
 public:
  void add_to(std::vector<Argument>& arguments);

  /// Whether --noise is given. Throws `pbnobs::Error` if it is not, and one of the others is.
  [[nodiscard]] bool wanted() const;
  [[nodiscard]] pbnobs::FilterOptions options() const;
  /// Throws `pbnobs::Error` if the page and the JSON would both go to standard output.
  void check_output(bool json) const;

  /// Prints the result and writes its page, and says so if a limit was reached.
  void show(const pbnobs::Report& result, const std::string& limit, bool json) const;

 private:
  pbnobs::Noise noise_;
  std::string method_ = "auto", page_;
  std::optional<std::uint64_t> particles_, seed_;
};

/// Names the model for a page.
[[nodiscard]] pbnobs::ReportOptions page_options(const ModelFiles& model);

}  // namespace cli
