#include "input.hpp"

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <map>
#include <system_error>

#include <fcntl.h>
#include <pbnobs/error.hpp>
#include <pbnobs/report.hpp>
#include <poll.h>
#include <unistd.h>

#include "terminal.hpp"

namespace cli {

Input::Input(const std::string& path, pbnobs::Limits limits)
    : std::istream(this),
      name_(path == "-" ? "<stdin>" : path),
      limits_(std::move(limits)),
      descriptor_(path == "-" ? STDIN_FILENO : open(path.c_str(), O_RDONLY | O_NONBLOCK)) {
  if (descriptor_ < 0) {
    throw pbnobs::Error("cannot open the file: " + std::generic_category().message(errno), {name_});
  }
  exceptions(badbit);  // lets out what `underflow` throws
}

Input::~Input() {
  if (descriptor_ != STDIN_FILENO) close(descriptor_);
}

bool Input::may_block(const std::string& path) {
  std::error_code ignored;
  return path == "-" || std::filesystem::is_other(path, ignored);
}

std::streambuf::int_type Input::underflow() {
  using Traits = std::char_traits<char>;
  // Even at a limit of 0, the program before us in a pipe has a moment to start.
  constexpr std::chrono::duration<double> least_wait{0.5};
  constexpr int poll_milliseconds = 20;
  while (true) {
    if (pollfd wanted{descriptor_, POLLIN, 0}; poll(&wanted, 1, poll_milliseconds) > 0) {
      const auto count = ::read(descriptor_, block_.data(), block_.size());
      if (count >= 0) {
        setg(block_.data(), block_.data(), block_.data() + count);
        if (count == 0) return Traits::eof();
      } else if (errno != EAGAIN && errno != EINTR) {
        throw pbnobs::Error("cannot read the file", {name_});
      }
    }
    const auto waited = std::chrono::steady_clock::now() - start_;
    const bool late = limits_.time && waited > std::max(*limits_.time, least_wait);
    if (late || limits_.stop.stop_requested()) {
      throw NotRead(std::string(late ? "the time limit was reached" : "interrupted") +
                        " while the file was being read",
                    {name_});
    }
    if (gptr() != egptr()) return Traits::to_int_type(*gptr());
  }
}

Argument ModelFiles::argument() {
  return {"MODEL", input_file, "The model, in any format; - is standard input", &path};
}

Argument ModelFiles::config_argument() {
  return {"--config", input_file, "The .cfg file that sets a MaBoSS model's parameters", &config};
}

pbnobs::Network load_model(const ModelFiles& model, const pbnobs::Limits& limits) try {
  const std::string& path = model.path;
  if (model.config == "-") throw pbnobs::Error("--config needs a file, and not standard input");
  auto network = [&] {
    if (!model.config.empty()) {
      if (!Input::may_block(path) && !Input::may_block(model.config))
        return pbnobs::read_maboss(path, model.config, limits);
      Input in(path, limits);
      Input config(model.config, limits);
      return pbnobs::read_maboss(in, in.name(), config, config.name(), limits);
    }
    if (!Input::may_block(path)) return pbnobs::read_network(path, limits);
    Input in(path, limits);
    return pbnobs::read_network(in, in.name(), limits);
  }();
  for (const std::string& warning : network.warnings()) report("warning", warning);
  return network;
} catch (const pbnobs::TooLarge& limit) {
  throw NotRead(limit.cause(), limit.place());
}

pbnobs::Network load_and_describe_model(const ModelFiles& model, const pbnobs::Limits& limits) {
  auto network = load_model(model, limits);
  report("note", "read " + pbnobs::describe(network).headline());
  return network;
}

Argument ModelList::argument() {
  return {"MODEL", input_file,
          "The model, in any format; - is standard input. Each of several is a variant", &paths_};
}

Argument ModelList::config_argument() {
  return {"--config", input_file,
          "The .cfg file that sets a MaBoSS model's parameters. Each of several is a variant",
          &configs_};
}

bool ModelList::reads_standard_input() const { return std::ranges::count(paths_.values, "-") > 0; }

std::string ModelList::first_name() const {
  const auto file = [](const std::filesystem::path& path) { return path.filename().string(); };
  if (paths_.values.at(0) == "-") return {};
  return file(paths_.values[0]) +
         (configs_.values.size() == 1 ? " with " + file(configs_.values[0]) : "");
}

std::vector<pbnobs::NamedNetwork> ModelList::load(const pbnobs::Limits& limits,
                                                  bool describe) const {
  const auto& paths = paths_.values;
  const auto& configs = configs_.values;
  if (paths.size() > 1 && configs.size() > 1 && paths.size() != configs.size()) {
    throw pbnobs::Error("there are " + std::to_string(paths.size()) + " models and " +
                        std::to_string(configs.size()) +
                        " of --config; give one for all the models, or one for each");
  }
  if (std::ranges::count(paths, "-") > 1)
    throw pbnobs::Error("only one model can come from standard input");
  if (paths.size() == 1 && configs.size() > 1 && Input::may_block(paths[0]))
    throw pbnobs::Error("with several of --config, the model must be a file and not a pipe");

  const auto start = std::chrono::steady_clock::now();
  std::vector<pbnobs::NamedNetwork> models;
  std::map<std::string, std::size_t> uses;
  for (std::size_t i = 0; i < std::max(paths.size(), configs.size()); ++i) {
    const ModelFiles files{paths[paths.size() > 1 ? i : 0],
                           configs.empty() ? "" : configs[configs.size() > 1 ? i : 0]};
    std::string name = files.path == "-" ? "<stdin>" : files.path;
    if (configs.size() > 1 && paths.size() > 1) {
      name.append(" with ").append(files.config);
    } else if (configs.size() > 1) {
      name = files.config;
    }
    if (const std::size_t use = ++uses[name]; use > 1) name += " (" + std::to_string(use) + ")";
    pbnobs::Limits left = limits;
    if (left.time && i > 0) {
      *left.time -= std::chrono::steady_clock::now() - start;
      if (left.time->count() <= 0)
        throw NotRead("the time limit was reached while the models were being read", {name});
    }
    models.push_back({name, load_model(files, left)});
  }
  if (describe) {
    const std::string size = pbnobs::describe(models[0].network).headline();
    report("note", models.size() == 1 ? "read " + size
                                      : "read " + std::to_string(models.size()) +
                                            " models; the first has " + size);
  }
  return models;
}

}  // namespace cli
