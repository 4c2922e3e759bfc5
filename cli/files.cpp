#include "files.hpp"

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <sstream>
#include <system_error>

#include <fcntl.h>
#include <pbnobs/error.hpp>
#include <sys/stat.h>
#include <unistd.h>

#include "terminal.hpp"

namespace cli {
namespace {

namespace fs = std::filesystem;
using Writer = std::function<void(std::ostream&)>;

[[noreturn]] void cannot_write(const std::string& path, int error = errno) {
  throw pbnobs::Error(
      "cannot write the file: " + std::generic_category().message(error == 0 ? EIO : error),
      {path});
}

void write_to(const std::string& file, const std::string& shown, const Writer& write) {
  std::ofstream out(file, std::ios::binary);
  if (!out) cannot_write(shown);
  write(out);
  out.close();
  if (!out) cannot_write(shown);
}

/// The file that `path` leads to, even if it does not exist yet.
fs::path follow_links(const std::string& path) {
  fs::path file = path;
  std::error_code error;
  for (int links = 0; fs::is_symlink(file, error); ++links) {
    if (links == 40) cannot_write(path, ELOOP);
    file = file.parent_path() / fs::read_symlink(file);
  }
  return file;
}

/// Such as /dev/stdout. Replacing its file would cut off what else the command prints.
bool is_open_as(int descriptor, const struct stat& file) {
  struct stat open {};
  return fstat(descriptor, &open) == 0 && open.st_dev == file.st_dev && open.st_ino == file.st_ino;
}

mode_t new_file_mode() {
  const mode_t mask = umask(0);
  umask(mask);
  return 0666 & ~mask;
}

/// A new file beside its target. It is removed unless it takes the target's place.
class Replacement {
 public:
  explicit Replacement(const std::string& path)
      : path_(path),
        target_(follow_links(path)),
        name_((target_.parent_path() / ".pbnobs-XXXXXX").string()),
        descriptor_(mkstemp(name_.data())) {
    if (descriptor_ < 0) cannot_write(path_);
  }
  Replacement(const Replacement&) = delete;
  Replacement& operator=(const Replacement&) = delete;
  ~Replacement() {
    close(descriptor_);
    if (!name_.empty()) unlink(name_.c_str());
  }

  void commit(const Writer& write, mode_t mode) {
    write_to(name_, path_, write);
    fchmod(descriptor_, mode);  // some file systems have no modes
    if (fsync(descriptor_) != 0 || rename(name_.c_str(), target_.c_str()) != 0) cannot_write(path_);
    name_.clear();
  }

 private:
  std::string path_;
  fs::path target_;
  std::string name_;
  int descriptor_;
};

}  // namespace

pbnobs::Network load_model(const std::string& path) {
  auto network =
      path == "-" ? pbnobs::read_network(std::cin, "<stdin>") : pbnobs::read_network(path);
  for (const std::string& warning : network.warnings()) report("warning", warning);
  return network;
}

void replace_file(const std::string& path, const Writer& write) {
  std::signal(SIGXFSZ, SIG_IGN);  // a file size limit is then a failed write like any other
  struct stat old {};
  const bool exists = path != "-" && stat(path.c_str(), &old) == 0;
  if (path == "-" || (exists && is_open_as(STDOUT_FILENO, old))) {
    if (isatty(STDOUT_FILENO) == 0) {
      write(std::cout);
    } else {
      std::stringstream text;
      write(text);
      for (std::string line; std::getline(text, line);) std::cout << printable(line) << '\n';
    }
    if (!std::cout.flush()) throw pbnobs::Error("cannot write to standard output");
  } else if (exists && !S_ISREG(old.st_mode)) {
    write_to(path, path, write);
  } else {
    if (exists && access(path.c_str(), W_OK) != 0) cannot_write(path);
    Replacement(path).commit(write, exists ? old.st_mode & 0777 : new_file_mode());
  }
}

}  // namespace cli
