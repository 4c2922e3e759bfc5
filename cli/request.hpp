#pragma once

#include <chrono>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <pbnobs/report.hpp>

#include "command.hpp"
#include "input.hpp"

namespace cli {

/// --time-limit, --memory-limit and --threads.
class LimitArguments {
 public:
  void add_to(std::vector<Argument>& arguments);

  /// What is left of the limits since the command began. From the first call on, Ctrl-C and its
  /// kin are limits too.
  [[nodiscard]] pbnobs::Limits remaining() const;

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::optional<double> seconds_;
  std::optional<std::uint64_t> mebibytes_;
  std::optional<std::uint64_t> threads_;
};

/// --fix.
class FixArgument {
 public:
  [[nodiscard]] Argument argument();
  [[nodiscard]] pbnobs::FixedValues values(const pbnobs::Network& network) const;

 private:
  std::vector<std::string> items_;
};

/// Reads items such as "a=1". An error names the `option` and the `forms` that it takes.
[[nodiscard]] std::map<pbnobs::NodeId, bool> node_values(const pbnobs::Network& network,
                                                         const std::vector<std::string>& items,
                                                         const std::string& option,
                                                         const std::string& forms);

/// What `solve` and `check` both take: a model, a question, an engine and limits.
class Request {
 public:
  /// With `own`, the command's own arguments, in their place.
  [[nodiscard]] std::vector<Argument> arguments(const std::vector<Argument>& own);

  /// Prints the warnings about it too.
  [[nodiscard]] pbnobs::Question question(const pbnobs::Network& network) const;
  [[nodiscard]] pbnobs::Engine engine() const;

  /// A `quiet` command has given standard output to a file, so its result needs no table.
  [[nodiscard]] pbnobs::ReportOptions report_options(bool quiet, bool why = false) const;
  /// Prints the result, and the `limit` that was reached, if any.
  void show(const pbnobs::Report& result, const std::string& limit, bool quiet, bool json) const;

  ModelFiles model;
  LimitArguments limits;

 private:
  bool stats_ = false;
  std::string engine_ = "auto";
  std::string goal_ = "observability";
  std::string inputs_ = "held";
  std::string guarantee_ = "finite-time";
  std::string switching_ = "known";
  std::string variant_ = "known";
  std::uint64_t spare_ = 0;
  Repeated conditions_;
  std::vector<std::string> measured_, targets_;
  FixArgument fix_;
};

}  // namespace cli
