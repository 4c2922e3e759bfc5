#include "input.hpp"

#include <cerrno>
#include <filesystem>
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

}  // namespace cli
