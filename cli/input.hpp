#pragma once

#include <array>
#include <chrono>
#include <istream>
#include <string>
#include <vector>

#include <pbnobs/error.hpp>
#include <pbnobs/io.hpp>
#include <pbnobs/variants.hpp>

#include "command.hpp"

namespace cli {

/// A limit struck while a file was being read.
struct NotRead : pbnobs::TooLarge {
  using TooLarge::TooLarge;
};

/// A file, or standard input for "-". It waits for a pipe or a terminal only as long as the limits
/// allow, and then throws `NotRead`.
class Input : private std::streambuf, public std::istream {
 public:
  Input(const std::string& path, pbnobs::Limits limits);
  ~Input() override;

  /// What messages call it.
  [[nodiscard]] const std::string& name() const { return name_; }
  /// Whether reading `path` may have to wait. The library reads any other file by itself.
  [[nodiscard]] static bool may_block(const std::string& path);

 private:
  std::streambuf::int_type underflow() override;

  std::string name_;
  pbnobs::Limits limits_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  int descriptor_;
  std::array<char, 1U << 16U> block_{};
};

/// MODEL and --config.
struct ModelFiles {
  /// "-" is standard input.
  std::string path;
  /// Empty if there is none.
  std::string config;

  [[nodiscard]] Argument argument();
  [[nodiscard]] Argument config_argument();
};

/// Reads a model, and reports its warnings.
[[nodiscard]] pbnobs::Network load_model(const ModelFiles& model,
                                         const pbnobs::Limits& limits = {});

/// The same, with a note of its size, for a command whose own output does not give that.
[[nodiscard]] pbnobs::Network load_and_describe_model(const ModelFiles& model,
                                                      const pbnobs::Limits& limits = {});

/// MODEL... and --config, for a command that takes several models. One model with several
/// configurations is a cohort; one configuration serves every model; or else they go in pairs.
class ModelList {
 public:
  [[nodiscard]] Argument argument();
  [[nodiscard]] Argument config_argument();

  /// At least one, each with a name of its own. It reports their warnings and, if `describe`, a
  /// note of their size.
  [[nodiscard]] std::vector<pbnobs::NamedNetwork> load(const pbnobs::Limits& limits,
                                                       bool describe) const;
  [[nodiscard]] bool reads_standard_input() const;
  /// The first model's file, and its configuration's if all share one.
  [[nodiscard]] std::string first_name() const;

 private:
  Repeated paths_, configs_;
};

}  // namespace cli
