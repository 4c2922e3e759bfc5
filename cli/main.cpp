#include <charconv>
#include <cmath>
#include <iostream>
#include <new>
#include <type_traits>

#include <CLI/CLI.hpp>
#include <pbnobs/error.hpp>

#include "command.hpp"
#include "files.hpp"
#include "signals.hpp"
#include "terminal.hpp"

namespace cli {
namespace {

std::vector<Command> all_commands() {
  return {
      solve_command(),    check_command(),    explain_command(),  verify_command(),
      generate_command(), simulate_command(), estimate_command(), choose_command(),
      classify_command(), convert_command(),
  };
}

/// Stricter than CLI11's own conversion, which wraps "-1" around and reads "010" as octal.
template <class Number>
Number parse_number(const std::string& option, const std::string& text) {
  Number number{};
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number);
  if (error == std::errc{} && stop == end && text[0] != '-' && std::isfinite(number)) return number;
  throw CLI::ValidationError(option, "'" + text + "' is not a " +
                                         (std::is_integral_v<Number> ? "whole " : "") +
                                         "number of 0 or more");
}

struct Adder {
  CLI::App& app;
  const Argument& argument;

  template <class Number, class Target>
  CLI::Option* number(Target* target) const {
    const auto store = [target, name = argument.name](const std::string& text) {
      *target = parse_number<Number>(name, text);
    };
    return app.add_option_function<std::string>(argument.name, store, argument.help);
  }

  CLI::Option* operator()(bool* target) const {
    return app.add_flag(argument.name, *target, argument.help);
  }
  CLI::Option* operator()(std::string* target) const {
    return app.add_option(argument.name, *target, argument.help)->capture_default_str();
  }
  CLI::Option* operator()(NameList* target) const {
    target->option = argument.name;
    return (*this)(static_cast<Repeated*>(target));
  }
  /// CLI11 gives every value to the first positional argument that takes many.
  CLI::Option* positional(Repeated* target) const {
    const auto share = [target, command = &app](const std::vector<std::string>& values) {
      target->values = values;
      auto waiting = command->get_options(
          [](CLI::Option* other) { return other->get_positional() && other->empty(); });
      if (waiting.size() >= values.size()) return;
      for (; !waiting.empty(); waiting.pop_back()) {
        waiting.back()->add_result(target->values.back());
        target->values.pop_back();
      }
    };
    return app.add_option_function<std::vector<std::string>>(argument.name, share, argument.help);
  }
  CLI::Option* operator()(Repeated* target) const {
    if (argument.name[0] != '-') return positional(target);
    const auto append = [target](const std::string& value) { target->values.push_back(value); };
    return app.add_option_function<std::string>(argument.name, append, argument.help)
        ->trigger_on_parse();
  }
  CLI::Option* operator()(std::uint64_t* target) const {
    return number<std::uint64_t>(target)->default_str(std::to_string(*target));
  }
  template <class Number>
  CLI::Option* operator()(std::optional<Number>* target) const {
    return number<Number>(target);
  }
};

/// The arguments in the reverse order that CLI11 wants. It would take what follows "--name=" for
/// the value, so an empty value becomes an argument of its own.
std::vector<std::string> reversed_arguments(int argc, char** argv,
                                            const std::vector<Command>& commands) {
  std::vector<std::string> words;
  for (int i = argc; i-- > 1;) {
    words.emplace_back(argv[i]);
    for (const Command& command : commands) {
      for (const Argument& argument : command.arguments) {
        if (argument.value.empty() || argument.name[0] != '-' ||
            words.back() != argument.name + '=')
          continue;
        words.back().clear();
        words.push_back(argument.name);
      }
    }
  }
  return words;
}

/// Both slips come from a shell variable that is not set.
void refuse_missing_file_name(CLI::Option& option, const CLI::App& command) {
  option.check([&command](const std::string& name) -> std::string {
    if (name.empty()) return "the file name is empty";
    const bool is_option = name.starts_with("--") && command.get_option_no_throw(name) != nullptr;
    return is_option ? "the file name is missing before " + name : "";
  });
}

Exit parse_and_run(int argc, char** argv) {
  CLI::App app("The fewest sensors that make a probabilistic Boolean network observable.",
               "pbnobs");
  app.set_version_flag("--version", "pbnobs " PBNOBS_VERSION);
  app.footer("Exit status: 0 an answer, 1 a \"no\", 2 bad input or usage, 3 a limit was reached.");
  app.require_subcommand(0, 1);
  bool json = false;
  const auto commands = all_commands();
  for (const Command& command : commands) {
    CLI::App& sub = *app.add_subcommand(command.name, command.summary);
    for (const Argument& argument : command.arguments) {
      CLI::Option* option = std::visit(Adder{sub, argument}, argument.target);
      option->type_name(argument.value)->required(argument.name[0] != '-');
      if (argument.value == input_file || argument.value == output_file) {
        refuse_missing_file_name(*option, sub);
      }
      if (!argument.implicit.empty()) option->expected(0, 1)->default_str(argument.implicit);
      if (!argument.choices.empty()) option->check(CLI::IsMember(argument.choices));
    }
    sub.add_flag("--json", json, "Print the result as JSON");
  }
  try {
    app.parse(reversed_arguments(argc, argv, commands));
  } catch (const CLI::Success& request) {
    app.exit(request);
    return Exit::answer;
  } catch (const CLI::ParseError& error) {
    throw pbnobs::Error(std::string(error.what()) + " (see --help)");
  }
  for (const Command& command : commands) {
    if (!app.got_subcommand(command.name)) continue;
    check_outputs(command.arguments);
    return run_command(command, json);
  }
  std::cerr << app.help();
  return Exit::bad_input;
}

Exit guarded(int argc, char** argv) {
  try {
    const Exit status = parse_and_run(argc, argv);
    if (!std::cout.flush()) throw pbnobs::Error("cannot write to standard output");
    return status;
  } catch (const pbnobs::TooLarge& error) {
    report("error", error.what());
    return Exit::limit;
  } catch (const std::bad_alloc&) {
    report("error", "out of memory");
    return Exit::limit;
  } catch (const std::exception& error) {
    if (!std::cout) end_if_pipe_closed();
    report("error", error.what());
    return Exit::bad_input;
  }
}

}  // namespace

}  // namespace cli

int main(int argc, char** argv) {
  cli::guard_process();
  std::ios::sync_with_stdio(false);
  return static_cast<int>(cli::guarded(argc, argv));
}
