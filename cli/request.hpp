#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <pbnobs/report.hpp>

#include "command.hpp"
#include "input.hpp"
#include "lists.hpp"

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
  [[nodiscard]] pbnobs::FixedLevels values(const pbnobs::Network& network) const;

 private:
  NameList items_;
};

/// A question, and the network that it is about: the first model, with the phenotypes.
struct Asked {
  pbnobs::Network network;
  pbnobs::Question question;
};

/// The models, and every option of a question.
class QuestionArguments {
 public:
  explicit QuestionArguments(pbnobs::Goal goal = pbnobs::Goal::observability);

  /// MODEL... and --config, then `own`, the command's own arguments, and then the question's.
  [[nodiscard]] std::vector<Argument> arguments(const std::vector<Argument>& own);
  /// Reads the files, and reports the warnings about the models and the question. `describe` is as
  /// for `ModelList::load`.
  [[nodiscard]] Asked load(const LimitArguments& limits, bool describe) const;
  [[nodiscard]] const ModelList& models() const { return models_; }

 private:
  [[nodiscard]] std::vector<pbnobs::Variant> conditions(const pbnobs::Network& network,
                                                        const LimitArguments& limits) const;

  ModelList models_;
  std::string goal_;
  std::string inputs_ = "held";
  std::string guarantee_ = "finite-time";
  std::string switching_ = "known";
  std::string variant_ = "known";
  std::uint64_t spare_ = 0;
  Repeated phenotypes_, condition_files_;
  NameList measured_, targets_, conditions_;
  FixArgument fix_;
};

/// What `solve` and `check` both take: a model, a question, an engine and limits.
class Request {
 public:
  /// With `own`, the command's own arguments, in their place.
  [[nodiscard]] std::vector<Argument> arguments(const std::vector<Argument>& own);

  [[nodiscard]] Asked load(bool describe) const { return question_.load(limits, describe); }
  [[nodiscard]] pbnobs::Engine engine() const;

  /// A `quiet` command has given standard output to a file, so its result needs no table.
  [[nodiscard]] pbnobs::ReportOptions report_options(bool quiet, bool why = false) const;
  /// Prints the result, and the `limit` that was reached, if any.
  void show(const pbnobs::Report& result, const std::string& limit, bool quiet, bool json) const;

  LimitArguments limits;

 private:
  bool stats_ = false;
  std::string engine_ = "auto";
  QuestionArguments question_;
};

}  // namespace cli
