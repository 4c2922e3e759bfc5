#include "support/command.hpp"

#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>

#include <sys/wait.h>

namespace testing {

namespace fs = std::filesystem;

Sandbox::Sandbox() {
  std::string pattern = (fs::temp_directory_path() / "pbnobs-test-XXXXXX").string();
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make a scratch folder");
  folder_ = pattern;
  fs::copy(fs::path(PBNOBS_SOURCE_DIR) / "examples", path("examples"), fs::copy_options::recursive);
}

Sandbox::~Sandbox() {
  std::error_code ignored;
  fs::remove_all(folder_, ignored);
}

void Sandbox::write(std::string_view name, std::string_view content) const {
  std::ofstream(path(name), std::ios::binary) << content;
}

std::string Sandbox::read(std::string_view name) const {
  std::ostringstream content;
  content << std::ifstream(path(name), std::ios::binary).rdbuf();
  return content.str();
}

Outcome Sandbox::shell(const std::string& line) const {
  const std::string whole = "cd '" + folder_.string() + "' && PATH='" +
                            fs::path(PBNOBS_COMMAND).parent_path().string() + "':\"$PATH\" && (" +
                            line + "\n) </dev/null >.out 2>.err";
  const int status = std::system(whole.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read(".out"), read(".err")};
}

Outcome Sandbox::run(const std::string& arguments) const { return shell("pbnobs " + arguments); }

}  // namespace testing
