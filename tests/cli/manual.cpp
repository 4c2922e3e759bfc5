#include <algorithm>
#include <fstream>
#include <span>
#include <sstream>
#include <vector>

#include <doctest/doctest.h>

#include "support/command.hpp"

namespace {

using Lines = std::vector<std::string>;

struct Example {
  std::string command;
  Lines output{};
};

Lines lines_of(std::istream&& in) {
  Lines lines;
  for (std::string line; std::getline(in, line);) lines.push_back(line);
  return lines;
}

/// The `$ command` lines of a page's console blocks, each with the output shown after it.
std::vector<Example> examples_of(const std::filesystem::path& page) {
  std::vector<Example> examples;
  bool inside = false;
  for (const std::string& line : lines_of(std::ifstream(page))) {
    if (line.starts_with("```")) {
      inside = line == "```console";
    } else if (inside && line.starts_with("$ ")) {
      examples.push_back(
          {line.starts_with("$ ./run ") ? "pbnobs" + line.substr(7) : line.substr(2)});
    } else if (inside) {
      examples.back().output.push_back(line);
    }
  }
  return examples;
}

/// A shown line "..." stands for any lines.
bool matches(std::span<const std::string> shown, std::span<const std::string> real) {
  if (shown.empty()) return real.empty();
  if (shown[0] == "...") {
    return matches(shown.subspan(1), real) || (!real.empty() && matches(shown, real.subspan(1)));
  }
  return !real.empty() && shown[0] == real[0] && matches(shown.subspan(1), real.subspan(1));
}

}  // namespace

TEST_CASE("the commands in the manual print what it shows") {
  const std::filesystem::path root = PBNOBS_SOURCE_DIR;
  std::vector pages{root / "README.md"};
  for (const auto& entry : std::filesystem::directory_iterator(root / "docs")) {
    if (entry.path().extension() == ".md") pages.push_back(entry.path());
  }
  std::size_t count = 0;
  for (const auto& page : pages) {
    const testing::Sandbox sandbox;
    for (const Example& example : examples_of(page)) {
      const auto outcome = sandbox.shell(example.command);
      INFO(page.filename().string(), ": ", example.command, "\n", outcome.out, outcome.err);
      CHECK(matches(example.output, lines_of(std::istringstream(outcome.out))));
      CHECK(outcome.status != 2);
      ++count;
    }
  }
  CHECK(count > 10);
}
