#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace cli {

enum class Exit { answer = 0, no = 1, bad_input = 2, limit = 3 };

/// The values of an `Argument` that name a file. No output may be an input or another output.
inline const std::string input_file = "FILE";
inline const std::string output_file = "OUTFILE";

/// The values of an argument that may be repeated, each as it was given.
struct Repeated {
  std::vector<std::string> values;
};

/// An option that takes names between commas, or @FILE, and may be repeated. Only the model can
/// tell a file from a node whose name begins with @, so the functions of lists.hpp read it later.
struct NameList : Repeated {
  std::string option;
  /// Throws `pbnobs::Error` if the command would write over this file.
  std::function<void(const std::string& path)> protect;
};

/// One flag, option or positional argument. Commands describe themselves in these terms, so that
/// only main.cpp has to compile the argument parser.
struct Argument {
  /// "--name" for an option; "NAME" for a positional argument, which is required.
  std::string name;
  /// What the help calls the value, such as "SECONDS".
  std::string value;
  std::string help;
  /// A bool is a flag. A repeated positional argument leaves one value to each later one.
  std::variant<bool*, std::string*, NameList*, Repeated*, std::uint64_t*,
               std::optional<std::uint64_t>*, std::optional<double>*>
      target;
  /// If not empty, the only values allowed.
  std::vector<std::string> choices{};
  /// If not empty, the value may be left out, and is then this.
  std::string implicit{};
};

struct Command {
  std::string name;
  std::string summary;
  std::vector<Argument> arguments;
  /// Runs after parsing; it owns what `arguments` point to. It throws `pbnobs::Error` on bad
  /// input. Every command has `--json`.
  std::function<Exit(bool json)> run;
  /// The JSON members of "no answer yet", for a limit that strikes while the model is being read.
  /// They end in a key, which gets the limit in words.
  std::string nothing_proved{};
};

/// Runs the command. If a limit stops it before it has its input, its JSON still says so.
Exit run_command(const Command& command, bool json);

Command solve_command();
Command check_command();
Command explain_command();
Command verify_command();
Command generate_command();
Command convert_command();
Command simulate_command();
Command estimate_command();
Command choose_command();
Command classify_command();

}  // namespace cli
