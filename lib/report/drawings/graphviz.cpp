// Runs Graphviz's `dot`. The library never does so by itself: a caller has to ask for this layout.
#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <string>

#include <fcntl.h>
#include <pbnobs/report.hpp>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/clock.hpp"

namespace pbnobs {
namespace {

/// `dot`, with a socket for its input and output. Unlike a pipe, a socket can be written to without
/// a SIGPIPE when the child has died.
class DotProcess {
 public:
  DotProcess() {
    std::array<int, 2> ends{};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) return;
    socket_ = ends[0];
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    std::string name = "dot";
    std::string format = "-Tsvg";
    const std::array<char*, 3> arguments{name.data(), format.data(), nullptr};
    if (posix_spawnp(&child_, "dot", &actions, nullptr, arguments.data(), environ) != 0) child_ = 0;
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
  }
  DotProcess(const DotProcess&) = delete;
  DotProcess& operator=(const DotProcess&) = delete;
  ~DotProcess() {
    if (socket_ >= 0) close(socket_);
    if (child_ == 0 || waitpid(child_, nullptr, WNOHANG) != 0) return;
    kill(child_, SIGKILL);
    while (waitpid(child_, nullptr, 0) < 0 && errno == EINTR) {
    }
  }

  /// What it writes for this input; empty if it is not done in time.
  [[nodiscard]] std::string answer(std::string_view input, detail::Seconds limit,
                                   const std::stop_token& stop) const {
    constexpr int poll_milliseconds = 50;
    constexpr std::size_t most_bytes = std::size_t{1} << 26U;
    const detail::Seconds end = detail::now() + limit;
    std::string output;
    std::array<char, 1U << 14U> block{};
    while (child_ != 0 && detail::now() < end && !stop.stop_requested() &&
           output.size() < most_bytes) {
      pollfd wanted{socket_, static_cast<short>(input.empty() ? POLLIN : POLLIN | POLLOUT), 0};
      if (poll(&wanted, 1, poll_milliseconds) <= 0) continue;
      if ((wanted.revents & POLLOUT) != 0) {
        const auto sent = send(socket_, input.data(), input.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
        if (sent > 0) input.remove_prefix(static_cast<std::size_t>(sent));
        if (input.empty()) shutdown(socket_, SHUT_WR);
      }
      const auto count = recv(socket_, block.data(), block.size(), MSG_DONTWAIT);
      if (count == 0) return output;
      if (count > 0) output.append(block.data(), static_cast<std::size_t>(count));
      if (count < 0 && errno != EAGAIN && errno != EINTR) break;
    }
    return {};
  }

 private:
  int socket_ = -1;
  pid_t child_ = 0;
};

}  // namespace

std::string graphviz_layout(const std::string& dot) { return graphviz_layout_within(dot, {}); }

std::string graphviz_layout_within(const std::string& dot, const Limits& limits) {
  constexpr detail::Seconds longest_wait{10};
  const std::string file = DotProcess().answer(
      dot, std::min(limits.time.value_or(longest_wait), longest_wait), limits.stop);
  // Within a page, the element needs neither the XML prologue nor its namespaces.
  const std::size_t start = file.find("<svg ");
  const std::size_t body = file.find('>', start);
  const std::size_t end = file.rfind("</svg>");
  if (body == std::string::npos || end == std::string::npos || end < body) return {};
  std::string svg = file.substr(start, std::min(body, file.find(" xmlns", start)) - start);
  // The titles are our own identifiers, which a browser would show as tooltips.
  for (std::size_t at = body; at < end;) {
    const std::size_t title = std::min(end, file.find("<title>", at));
    svg.append(file, at, title - at);
    at = std::min(end, file.find("</title>", title)) + std::string_view("</title>").size();
  }
  return svg + "</svg>";
}

}  // namespace pbnobs
