#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <map>
#include <mutex>
#include <thread>
#include <utility>

// The library's only parallel loops. TBB's own return early, and say nothing, once their group is
// cancelled, so that skipped work would read as "nothing found". These run every index or throw.

namespace pbnobs::detail {

using RangeBody = std::function<void(std::size_t begin, std::size_t end)>;

/// Calls `body` on ranges that make up 0..count. One of at most `grain` indices is not split.
void parallel_ranges(std::size_t count, const RangeBody& body, std::size_t grain = 1);

/// Calls `body` on each of 0..count-1, as a task of its own: for few jobs of uneven length.
void parallel_tasks(std::size_t count, const std::function<void(std::size_t)>& body);

/// The same for many small jobs.
template <class Body>
void parallel_for(std::size_t count, const Body& body) {
  parallel_ranges(count, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) body(i);
  });
}

/// Runs `work` apart from the tasks around it: cancelling those does not reach its loops, and a
/// thread that waits for its loops starts on none of those. Its loops get at most `threads`
/// threads; 0 leaves that to the caller's arena.
void isolated(const std::function<void()>& work, unsigned threads = 0);

/// The threads that `isolated` would use.
[[nodiscard]] unsigned available_threads(unsigned threads);

/// One value for each thread that asks for it. A list of them, once the loops have ended.
template <class T>
class PerThread {
 public:
  explicit PerThread(std::function<T()> make) : make_(std::move(make)) {}

  T& local() {
    const std::lock_guard lock(mutex_);
    T*& own = owners_[std::this_thread::get_id()];
    if (own == nullptr) own = &values_.emplace_back(make_());
    return *own;
  }
  auto begin() { return values_.begin(); }
  auto end() { return values_.end(); }

 private:
  std::function<T()> make_;
  std::mutex mutex_;
  std::map<std::thread::id, T*> owners_;
  struct alignas(128) Padded : T {  // or two threads would write to one cache line
    explicit Padded(T value) : T(std::move(value)) {}
  };
  std::deque<Padded> values_;
};

}  // namespace pbnobs::detail
