#include "files.hpp"

#include <array>
#include <cerrno>
#include <charconv>
#include <cstdlib>
#include <exception>
#include <filesystem>
#include <iostream>
#include <memory>
#include <optional>
#include <sstream>
#include <system_error>

#include <fcntl.h>
#include <pbnobs/error.hpp>
#include <sys/stat.h>
#include <unistd.h>

#include "signals.hpp"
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

/// Writes to a descriptor from where it stands, and throws at the first failure.
class DescriptorBuffer : public std::streambuf {
 public:
  DescriptorBuffer(int descriptor, const std::string& path)
      : descriptor_(descriptor), path_(path) {}

 private:
  int_type overflow(int_type next) override {
    for (const char* from = pbase(); from != pptr();) {
      const auto count = ::write(descriptor_, from, static_cast<std::size_t>(pptr() - from));
      if (count < 0 && errno != EINTR) cannot_write(path_);
      if (count > 0) from += count;
    }
    setp(block_.begin(), block_.end());
    return next == traits_type::eof() ? 0 : sputc(traits_type::to_char_type(next));
  }
  int sync() override { return overflow(traits_type::eof()); }

  int descriptor_;
  const std::string& path_;
  std::array<char, 1U << 16U> block_{};
};

void write_to(int descriptor, const std::string& path, const Writer& write) {
  DescriptorBuffer buffer(descriptor, path);
  std::ostream out(&buffer);
  out.exceptions(std::ios::badbit);
  write(out);
  out.flush();
}

void write_to_standard_output(const Writer& write) {
  if (isatty(STDOUT_FILENO) == 0) {
    write(std::cout);
  } else {
    std::stringstream text;
    write(text);
    for (std::string line; std::getline(text, line);) std::cout << printable(line) << '\n';
  }
  if (!std::cout.flush()) throw pbnobs::Error("cannot write to standard output");
}

/// Where a name leads.
struct Destination {
  /// `dash` is the descriptor that "-" stands for.
  Destination(const std::string& path, int dash) : file(path) {
    std::error_code error;
    if (path == "-") descriptor = dash;
    for (int links = 0; !descriptor; ++links) {
      if (fs::equivalent(file.parent_path(), "/dev/fd", error)) {
        const std::string number = file.filename().string();
        std::from_chars(number.data(), number.data() + number.size(), descriptor.emplace(-1));
      }
      if (descriptor || links == most_links || !fs::is_symlink(file, error)) break;
      file = file.parent_path() / fs::read_symlink(file);
    }
    exists = (descriptor ? fstat(*descriptor, &status) : stat(file.c_str(), &status)) == 0;
    problem = exists || (errno == ENOENT && !descriptor) ? 0 : errno;
  }

  [[nodiscard]] bool same_as(const Destination& other) const {
    if (exists || other.exists) {
      return exists && other.exists && status.st_dev == other.status.st_dev &&
             status.st_ino == other.status.st_ino;
    }
    std::error_code error;
    const auto folder = [](const fs::path& path) { return fs::absolute(path).parent_path(); };
    return file.filename() == other.file.filename() &&
           fs::equivalent(folder(file), folder(other.file), error);
  }

  static constexpr int most_links = 40;
  fs::path file;  // at the end of the links, even if it does not exist yet
  std::optional<int> descriptor;
  struct stat status {};
  bool exists = false;
  int problem = 0;
};

mode_t new_file_mode() {
  const mode_t mask = umask(0);
  umask(mask);
  return 0666 & ~mask;
}

/// Closes a descriptor at the end of its scope.
struct Opened {
  int descriptor;
  ~Opened() { close(descriptor); }
};

/// A new file beside its target. It is removed unless it takes the target's place.
class Replacement {
 public:
  explicit Replacement(const fs::path& target)
      : target_(target), name_((target.parent_path() / ".pbnobs-XXXXXX").string()) {
    note_temporary_file(name_.c_str());  // before it exists: `mkstemp` fills in this very name
  }
  Replacement(const Replacement&) = delete;
  Replacement& operator=(const Replacement&) = delete;
  ~Replacement() {
    if (exists_) unlink(name_.c_str());
    note_temporary_file(nullptr);
  }

  void commit(const std::string& path, const Writer& write, mode_t mode) {
    const Opened file{mkstemp(name_.data())};
    if (file.descriptor < 0) cannot_write(path);
    exists_ = true;
    write_to(file.descriptor, path, write);
    fchmod(file.descriptor, mode);  // some file systems have no modes
    if (fsync(file.descriptor) != 0 || rename(name_.c_str(), target_.c_str()) != 0)
      cannot_write(path);
    exists_ = false;
  }

 private:
  fs::path target_;
  std::string name_;
  bool exists_ = false;
};

/// A file that an argument names.
struct NamedFile {
  std::string argument, path;
  bool input;
};

void refuse_sharing(const NamedFile& output, const NamedFile& other) {
  const Destination written(output.path, STDOUT_FILENO);
  const Destination used(other.path, other.input ? STDIN_FILENO : STDOUT_FILENO);
  // Nothing is lost on a terminal or /dev/null, nor where two streams were joined by `2>&1`.
  const bool shared = written.descriptor && used.descriptor && !other.input
                          ? written.descriptor == used.descriptor
                          : written.same_as(used) && !S_ISCHR(used.status.st_mode) &&
                                !S_ISSOCK(used.status.st_mode);
  if (!shared) return;
  throw pbnobs::Error(
      output.argument + " needs a file of its own, and this is " + other.argument + " too",
      {output.path});
}

std::vector<NamedFile> files_of(const std::vector<Argument>& arguments) {
  std::vector<NamedFile> files;
  for (const Argument& argument : arguments) {
    if (argument.value != input_file && argument.value != output_file) continue;
    const auto* const many = std::get_if<Repeated*>(&argument.target);
    for (const std::string& path :
         many ? (*many)->values : std::vector{*std::get<std::string*>(argument.target)}) {
      if (!path.empty()) files.push_back({argument.name, path, argument.value == input_file});
    }
  }
  return files;
}

}  // namespace

void check_outputs(const std::vector<Argument>& arguments) {
  const auto files = std::make_shared<std::vector<NamedFile>>(files_of(arguments));
  for (const NamedFile& output : *files) {
    if (output.input) continue;
    // Later on, the number might be that of a file of our own.
    if (const Destination written(output.path, STDOUT_FILENO);
        written.descriptor && !written.exists)
      cannot_write(output.path, EBADF);
    for (const NamedFile& other : *files) {
      if (&other != &output) refuse_sharing(output, other);
    }
  }
  for (const Argument& argument : arguments) {
    const auto* const list = std::get_if<NameList*>(&argument.target);
    if (list == nullptr) continue;
    (*list)->protect = [files, name = argument.name](const std::string& path) {
      const NamedFile listed{name, path, true};
      for (const NamedFile& file : *files) {
        if (!file.input) refuse_sharing(file, listed);
        if (file.input && file.path == "-" && path == "-")
          throw pbnobs::Error(file.argument + " and " + name + " cannot both read standard input");
      }
      files->push_back(listed);
    };
  }
}

void replace_file(const std::string& path, const Writer& write) {
  const Destination to(path, STDOUT_FILENO);
  if (to.problem != 0) cannot_write(path, to.problem);
  // Replacing the file of a standard stream would cut off what else the command prints.
  if (to.same_as({"-", STDOUT_FILENO})) return write_to_standard_output(write);
  if (to.descriptor) return write_to(*to.descriptor, path, write);
  if (to.same_as({"-", STDERR_FILENO})) return write_to(STDERR_FILENO, path, write);
  if (to.exists && !S_ISREG(to.status.st_mode)) {
    const Opened device{open(path.c_str(), O_WRONLY)};
    if (device.descriptor < 0) cannot_write(path);
    return write_to(device.descriptor, path, write);
  }
  if (to.exists && access(path.c_str(), W_OK) != 0) cannot_write(path);
  Replacement(to.file).commit(path, write, to.exists ? to.status.st_mode & 0777 : new_file_mode());
}

void try_each(const std::vector<std::function<void()>>& jobs) {
  std::exception_ptr first;
  for (const auto& job : jobs) {
    try {
      job();
    } catch (const std::exception& error) {
      if (first) report("error", error.what());
      if (!first) first = std::current_exception();
    }
  }
  if (first) std::rethrow_exception(first);
}

}  // namespace cli
