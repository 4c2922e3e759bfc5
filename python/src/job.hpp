#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <sstream>
#include <type_traits>

#include <pbnobs/solve.hpp>

#include "casters.hpp"

namespace binding {

/// What a job's work gets from its caller.
struct Context {
  pbnobs::Limits limits;
  std::function<void(const pbnobs::Progress&)> progress;
};

/// A call of the library, on another thread, which never touches Python. Python runs signal
/// handlers only on its main thread, so the caller must stay free for Ctrl-C; and a thread that
/// asked for the GIL while the interpreter ends would bring the process down.
class Job {
 public:
  using Work = std::function<void(const Context&)>;

  /// `take` runs on the caller's thread, once `work` has returned.
  Job(Work work, std::function<py::object()> take);
  Job(const Job&) = delete;
  /// Asks the work to stop, and does not wait for it.
  ~Job();

  /// Tries the work on this thread alone, without the GIL. If that takes `seconds`, it is given up
  /// and the job can still be started. Only for work that heeds its limits.
  bool attempt(double seconds, std::optional<std::size_t> bytes);
  void start(std::optional<double> seconds, std::optional<std::size_t> bytes, unsigned threads,
             bool with_news);
  /// Releases the GIL. True once the work has ended.
  bool wait(double seconds);
  /// The same, and false for a job that was never started or whose result is taken.
  bool has_result(double seconds) { return shared_ && take_ && wait(seconds); }
  void stop();
  /// The latest progress, if there was any since the last call.
  std::optional<pbnobs::Progress> news();
  /// Once only. Throws what the work threw.
  py::object result();

  /// Stops every job and waits for it, since none may run while the process takes itself apart.
  static void end_all();

 private:
  struct Shared;

  /// Throws in a forked child, which has none of its parent's threads.
  [[nodiscard]] Shared& shared() const;
  /// Joins the threads that have ended, and gives the other jobs.
  static std::vector<std::shared_ptr<Shared>>& under_way();

  Work work_;
  std::function<py::object()> take_;
  std::shared_ptr<Shared> shared_;
};

/// A function of the same arguments that gives a `Job` for `work(context, arguments...)`.
template <class Result, class... Arguments, class Work>
auto job_maker(Work work) {
  return [work](std::decay_t<Arguments>... arguments) {
    const auto result = std::make_shared<std::optional<Result>>();
    return std::make_unique<Job>(
        [work, result, ... kept = std::move(arguments)](const Context& context) {
          result->emplace(work(context, kept...));
        },
        [result] { return py::cast(std::move(*result).value()); });
  };
}

template <class Result, class... Arguments>
auto deferred(Result (*work)(const Context&, Arguments...)) {
  return job_maker<Result, Arguments...>(work);
}

/// For work that takes no limits. After Ctrl-C it runs to its end unheeded.
template <class Result, class... Arguments>
auto deferred(Result (*work)(Arguments...)) {
  return job_maker<Result, Arguments...>(
      [work](const Context&, const auto&... arguments) { return work(arguments...); });
}

/// What `write` puts on a stream.
template <class Write>
std::string written(const Write& write) {
  std::ostringstream out;
  out.exceptions(std::ios::badbit);  // or a failed allocation would cut the text short
  write(out);
  return std::move(out).str();
}

}  // namespace binding
