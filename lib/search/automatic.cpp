#include "search/automatic.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <condition_variable>
#include <future>
#include <mutex>
#include <system_error>

#include "bitset/bitset_engine.hpp"

namespace pbnobs::detail {
namespace {

bool wait_unless_stopped(Seconds time, const std::stop_token& stop) {
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any wake;
  return !wake.wait_for(lock, stop, time, [&] { return stop.stop_requested(); });
}

}  // namespace

void race_engines(const Network& network, const Question& question, const Limits& limits,
                  const Attempt& attempt) {
  const auto start = std::chrono::steady_clock::now();
  const auto spent = [&] { return Seconds(std::chrono::steady_clock::now() - start); };
  const double bytes = bitset_engine_bytes(network, question);
  if (!std::isfinite(bytes) || !Budget(limits).fits(bytes) ||
      (limits.time && !(*limits.time > Seconds(0)))) {
    attempt(Engine::sat, limits);
    return;
  }
  const std::stop_source over;
  const std::stop_callback relay(limits.stop, [&] { over.request_stop(); });
  const auto run = [&](Engine engine, Seconds most, unsigned threads) {
    Limits own = limits;
    own.threads = threads;
    own.stop = over.get_token();
    own.time = limits.time ? std::clamp(*limits.time - spent(), Seconds(0), most) : most;
    if (attempt(engine, own)) over.request_stop();
  };
  // About what the bitset engine takes to fill its tables.
  const Seconds head_start(0.015 + bytes * 1e-9);
  if (limits.threads != 0) {
    // A stated thread count leaves no room for a second search.
    run(Engine::sat, 3 * head_start, limits.threads);
    if (!over.stop_requested()) run(Engine::bitset, Seconds::max(), limits.threads);
  } else {
    std::future<void> bitset;
    try {
      bitset = std::async(std::launch::async, [&] {
        const Seconds wait = std::min(head_start, limits.time.value_or(head_start));
        if (wait_unless_stopped(wait, over.get_token())) run(Engine::bitset, Seconds::max(), 0);
      });
    } catch (const std::system_error&) {
      return run(Engine::sat, Seconds::max(), 0);  // there is no thread for a race
    }
    try {
      // On one thread, or its loops would take the workers from the other engine's.
      run(Engine::sat, std::max(Seconds(10), 12 * head_start), 1);
    } catch (...) {
      over.request_stop();
      throw;
    }
    bitset.get();
  }
  // The bitset engine ran out of memory, which the other may not.
  if (!over.stop_requested() && (!limits.time || spent() < *limits.time)) {
    run(Engine::sat, Seconds::max(), limits.threads);
  }
}

}  // namespace pbnobs::detail
