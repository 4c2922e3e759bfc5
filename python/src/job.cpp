#include "job.hpp"

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <utility>

#include <unistd.h>

namespace binding {
namespace {

using Seconds = std::chrono::duration<double>;

/// Not a guard object: Python ends a daemon thread by unwinding it from the call that takes the GIL
/// back, and a destructor would not let that pass. So `work` must not throw.
template <class Work>
void without_gil(const Work& work) {
  PyThreadState* const python = PyEval_SaveThread();
  work();
  PyEval_RestoreThread(python);
}

}  // namespace

struct Job::Shared {
  void run(const Work& work, const Context& context) {
    try {
      work(context);
    } catch (...) {
      error = std::current_exception();
    }
    const std::lock_guard lock(mutex);
    done = true;
    ended.notify_all();
  }

  [[nodiscard]] bool is_ours() const { return process == getpid(); }

  const pid_t process = getpid();
  std::stop_source stop;
  std::mutex mutex;
  std::condition_variable ended;
  std::atomic<bool> done = false;
  std::optional<pbnobs::Progress> news;
  std::exception_ptr error;
  /// None for an attempt.
  std::thread thread;
};

Job::Job(Work work, std::function<py::object()> take)
    : work_(std::move(work)), take_(std::move(take)) {}

Job::~Job() { stop(); }

std::vector<std::shared_ptr<Job::Shared>>& Job::under_way() {
  // The GIL guards this list. A forked child keeps its parent's entries for good, as their threads
  // and locks cannot be taken apart there; so the list is never destroyed.
  static auto* const jobs = new std::vector<std::shared_ptr<Shared>>;
  std::erase_if(*jobs, [](const auto& job) {
    if (!job->done || !job->is_ours()) return false;
    if (job->thread.joinable()) job->thread.join();
    return true;
  });
  return *jobs;
}

Job::Shared& Job::shared() const {
  if (!shared_ || !shared_->is_ours())
    throw std::runtime_error("this call was not started in this process");
  return *shared_;
}

bool Job::attempt(double seconds, std::optional<std::size_t> bytes) {
  const auto job = under_way().emplace_back(std::make_shared<Shared>());
  const auto start = std::chrono::steady_clock::now();
  bool in_time = false;
  without_gil([&] {
    job->run(work_, {{Seconds(seconds), bytes, 1, job->stop.get_token()}, {}});
    in_time = std::chrono::steady_clock::now() - start < Seconds(seconds);
  });
  if (in_time) shared_ = job;
  return in_time;
}

void Job::start(std::optional<double> seconds, std::optional<std::size_t> bytes, unsigned threads,
                bool with_news) {
  auto& jobs = under_way();
  jobs.reserve(jobs.size() + 1);
  const auto job = std::make_shared<Shared>();
  Context context{{std::optional<Seconds>(seconds), bytes, threads, job->stop.get_token()}, {}};
  if (with_news) {
    context.progress = [&own = *job](const pbnobs::Progress& progress) {
      const std::lock_guard lock(own.mutex);
      own.news = progress;
    };
  }
  job->thread = std::thread(&Shared::run, job.get(), std::move(work_), std::move(context));
  jobs.push_back(shared_ = job);
}

bool Job::wait(double seconds) {
  Shared& job = shared();
  if (job.done) return true;
  without_gil([&] {
    std::unique_lock lock(job.mutex);
    job.ended.wait_for(lock, Seconds(seconds), [&] { return job.done.load(); });
  });
  return job.done;
}

void Job::stop() {
  if (shared_ && shared_->is_ours()) shared_->stop.request_stop();
}

std::optional<pbnobs::Progress> Job::news() {
  const std::lock_guard lock(shared().mutex);
  return std::exchange(shared().news, {});
}

py::object Job::result() {
  if (!shared().done || !take_) throw std::runtime_error("this call has no result to give");
  static_cast<void>(under_way());
  const auto take = std::exchange(take_, {});
  if (shared().error) std::rethrow_exception(shared().error);
  return take();
}

void Job::end_all() {
  auto jobs = under_way();
  std::erase_if(jobs, [](const auto& job) { return !job->is_ours(); });
  for (const auto& job : jobs) job->stop.request_stop();
  for (const auto& job : jobs) {
    std::unique_lock lock(job->mutex);
    job->ended.wait(lock, [&] { return job->done.load(); });
  }
  static_cast<void>(under_way());
}

}  // namespace binding
