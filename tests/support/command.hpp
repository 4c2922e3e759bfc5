#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace testing {

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;
};

/// A scratch folder, removed at the end of the test, in which the built command runs.
class Sandbox {
 public:
  Sandbox();
  Sandbox(const Sandbox&) = delete;
  Sandbox& operator=(const Sandbox&) = delete;
  ~Sandbox();

  [[nodiscard]] std::filesystem::path path(std::string_view name) const { return folder_ / name; }
  void write(std::string_view name, std::string_view content) const;
  [[nodiscard]] std::string read(std::string_view name) const;

  /// Runs a shell command line here. `pbnobs` is on its path, and `examples/` is the project's.
  [[nodiscard]] Outcome shell(const std::string& line) const;
  /// Runs `pbnobs ARGUMENTS`.
  [[nodiscard]] Outcome run(const std::string& arguments) const;

 private:
  std::filesystem::path folder_;
};

inline bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

}  // namespace testing
