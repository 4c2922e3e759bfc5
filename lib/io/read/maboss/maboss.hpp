#pragma once

// MaBoSS's models: a .bnd file of nodes and their rates, and a .cfg file that sets its parameters.

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include <pbnobs/network.hpp>

#include "io/text/scanner.hpp"

namespace pbnobs::detail::maboss {

struct Config {
  std::string file;
  /// By their names, without the '$'.
  std::map<std::string, double, std::less<>> parameters;
  /// The nodes that it gives an initial state or the like.
  std::vector<Word> nodes;
  /// Statements that might matter, and that we do not know.
  std::vector<Word> ignored;
};

[[nodiscard]] Config read_config(std::string_view text, const std::string& file, Meter& meter);
/// `config` may be null.
[[nodiscard]] Network read_model(std::string_view text, const std::string& file,
                                 const Config* config, Meter& meter);

/// What a text's first statement looks like.
enum class Opening {
  other,
  /// `node A {`
  block,
  /// `A : B`, which other tools write too
  short_rule,
  /// `$rate = 1;` or the like
  config,
};
[[nodiscard]] Opening opening_of(std::string_view text, Meter& meter);
[[nodiscard]] bool is_setting(std::string_view name);

/// Reads a text that opens with `A : B`. It is MaBoSS's if the file's name or signs such as '$' say
/// so, and is otherwise read by `as_rules`.
[[nodiscard]] Network read_short_rules(std::string_view text, const std::string& file, Meter& meter,
                                       const std::function<Network()>& as_rules);

[[noreturn]] void refuse_config_as_model(const std::string& file);

}  // namespace pbnobs::detail::maboss
