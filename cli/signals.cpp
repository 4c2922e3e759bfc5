#include "signals.hpp"

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdint>
#include <cstdlib>
#include <ctime>
#include <exception>
#include <new>
#include <string_view>
#include <system_error>
#include <thread>

#include <fcntl.h>
#include <sys/resource.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "command.hpp"

namespace cli {
namespace {

std::atomic<const char*> temporary_file = nullptr;
std::atomic<bool> pipe_closed = false;
std::array<int, 2> wake_pipe{};

void handle(int number, void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  sigaction(number, &action, nullptr);
}

bool handled_by(int number, void (*handler)(int)) {
  struct sigaction action {};
  return sigaction(number, nullptr, &action) == 0 && action.sa_handler == handler;
}

void remove_temporary_file() {
  if (const char* name = temporary_file) unlink(name);
}

void end_by(int number) {
  remove_temporary_file();
  handle(number, SIG_DFL);
  raise(number);
}

/// A signal handler may not touch a stop source, so it wakes a thread through a pipe.
void ask_to_stop(int number) {
  // `timeout` and a closing terminal both send their signal twice, and mean it once.
  constexpr std::int64_t echo_milliseconds = 100;
  static std::atomic<std::int64_t> first = 0;
  const int error = errno;
  timespec time{};
  clock_gettime(CLOCK_MONOTONIC, &time);
  const std::int64_t now = 1 + time.tv_sec * 1000 + time.tv_nsec / 1'000'000;
  if (std::int64_t earlier = 0; first.compare_exchange_strong(earlier, now)) {
    [[maybe_unused]] const auto written = ::write(wake_pipe[1], "", 1);
  } else if (now - earlier > echo_milliseconds && number != SIGXCPU) {
    end_by(number);
  }
  errno = error;
}

std::stop_token start_listening() {
  if (pipe(wake_pipe.data()) != 0) return {};
  const std::stop_source source;
  try {
    std::thread([source] {
      char byte = 0;
      if (read(wake_pipe[0], &byte, 1) == 1) source.request_stop();
    }).detach();
  } catch (const std::system_error&) {
    return {};
  }
  for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGXCPU}) {
    if (number != SIGHUP || !handled_by(number, SIG_IGN)) handle(number, ask_to_stop);  // nohup
  }
  return source.get_token();
}

/// The JSON library's destructors allocate, so running out of memory can end up here.
[[noreturn]] void on_terminate() {
  static constexpr std::string_view message = "pbnobs: error: out of memory\n";
  try {
    if (const auto error = std::current_exception()) std::rethrow_exception(error);
  } catch (const std::bad_alloc&) {
    remove_temporary_file();
    [[maybe_unused]] const auto written = ::write(STDERR_FILENO, message.data(), message.size());
    _exit(static_cast<int>(Exit::limit));
  } catch (...) {
    std::abort();
  }
  std::abort();
}

}  // namespace

void guard_process() {
  // Or the next file to be opened would take the place of a standard stream that is closed.
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
  if (handled_by(SIGPIPE, SIG_DFL)) handle(SIGPIPE, [](int) { pipe_closed = true; });
  handle(SIGXFSZ, SIG_IGN);
  for (int number = 1; number < NSIG; ++number) {
    const bool harmless = number == SIGCHLD || number == SIGCONT || number == SIGURG ||
                          number == SIGWINCH || number == SIGTSTP || number == SIGTTIN ||
                          number == SIGTTOU;
    if (!harmless && handled_by(number, SIG_DFL)) handle(number, end_by);
  }
  std::set_terminate(on_terminate);
#ifdef __GLIBC__
  // Each thread's own heap would take 64 MiB of what `ulimit -v` allows.
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur < rlim_t{4} << 30U) {
    mallopt(M_ARENA_MAX, 1);
  }
#endif
}

std::stop_token stop_at_signal() {
  static const std::stop_token token = start_listening();
  return token;
}

void note_temporary_file(const char* name) { temporary_file = name; }

void end_if_pipe_closed() {
  if (pipe_closed) end_by(SIGPIPE);
}

}  // namespace cli
