#include "search/race.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <future>
#include <mutex>
#include <system_error>

#include <pbnobs/error.hpp>

#include "engines/engines.hpp"
#include "support/parallel.hpp"

namespace pbnobs::detail {
namespace {

/// The SAT engine is alone for about as long as the bitset engine takes to fill its tables.
constexpr Seconds least_head_start{0.015};
constexpr Seconds head_start_per_byte{1e-9};
/// If the SAT engine can solve a network this small, it mostly does so within `early_time`. Until
/// then it gets a third of the time, and afterwards far less.
constexpr Seconds early_time{10};
constexpr double early_share = 1.0 / 3;
constexpr double late_share = 1.0 / 12;
/// In one round each engine has one turn. It is long beside the budget's poll, which ends a turn.
constexpr Seconds round_of_turns{0.12};

/// The user's words for the first trait of the problem that the engine lacks; or null.
const std::string* lacking(const EngineKind& kind, const Problem& problem) {
  for (const auto& [trait, words] : problem.traits) {
    if (std::count(kind.traits.begin(), kind.traits.end(), trait) == 0) return &words;
  }
  return nullptr;
}

std::string attempt(const EngineKind& kind, const Job& job, const Budget& budget) {
  return until_limit([&] {
    budget.check();
    budget.run([&] { job(kind, budget); });
  });
}

/// Each engine has a thread, and rests while it is not its turn.
class Race {
 public:
  Race(const Limits& limits, Seconds head_start)
      : head_start_(head_start),
        side_by_side_(limits.threads == 0),
        bitset_(limits),
        // On one thread, or its loops would take the workers from the other engine's.
        sat_({limits.time, limits.memory, 1, limits.stop}, [this](Budget& own) { referee(own); }) {
    referee(sat_);
  }

  Ending run(const Job& job) {
    const Job lending = [&](const EngineKind& kind, const Budget& budget) {
      lend_a_thread([&] { job(kind, budget); });
    };
    auto bitset = std::async(std::launch::async,
                             [&] { return enter(bitset_engine, lending, bitset_, sat_); });
    std::string sat_limit = enter(sat_engine, job, sat_, bitset_);
    if (bitset.get().empty() && !sat_limit.empty()) return {Engine::bitset, {}};
    return {Engine::sat, std::move(sat_limit)};
  }

 private:
  /// Under a stated thread count, taking turns would leave all threads but one idle in the SAT
  /// engine's turn. So one of the bitset engine's threads sleeps through the early time, and the
  /// SAT engine runs in its place. Once woken, it joins whatever loop is under way.
  void lend_a_thread(const std::function<void()>& work) {
    if (side_by_side_) return work();
    struct EndLoan {
      Race& race;
      ~EndLoan() { race.end_loan(); }
    };
    parallel_tasks(2, [&](std::size_t task) {
      if (task == 0) {
        const EndLoan at_exit{*this};
        // Isolated, or this thread might take up the other task while it waits for a loop.
        return isolated(work);
      }
      Loan wanted = Loan::wanted;
      if (loan_.compare_exchange_strong(wanted, Loan::made)) loan_.wait(Loan::made);
    });
  }

  void end_loan() {
    loan_ = Loan::over;
    loan_.notify_all();
  }

  std::string enter(const EngineKind& kind, const Job& job, Budget& own, Budget& other) {
    try {
      std::string limit = attempt(kind, job, own);
      if (limit.empty()) other.stop("the other engine finished");
      const std::lock_guard lock(mutex_);
      alone_ = true;
      end_loan();
      other.rest(false);
      return limit;
    } catch (...) {
      other.stop("the other engine failed");
      throw;
    }
  }

  /// Called at each poll of the budget. It lets the engine whose turn it is run, and rests the
  /// other.
  void referee(Budget& sat) {
    const std::lock_guard lock(mutex_);
    if (alone_) return;
    const Seconds time = sat.elapsed() - head_start_;
    const bool early = time < early_time;
    const double part_of_round = std::fmod(time / round_of_turns, 1);
    const bool sats_turn =
        time < Seconds(0) || part_of_round >= 1 - (early ? early_share : late_share);
    if (!early) end_loan();
    // With no stated thread count, the system shares out the cores in about the same way.
    const bool both = (side_by_side_ || loan_ == Loan::made) && time >= Seconds(0);
    sat.rest(!sats_turn && !(both && early));
    bitset_.rest(sats_turn && !both);
  }

  const Seconds head_start_;
  const bool side_by_side_;
  std::mutex mutex_;
  bool alone_ = false;
  enum class Loan { wanted, made, over };
  std::atomic<Loan> loan_ = Loan::wanted;
  Budget bitset_, sat_;
};

}  // namespace

Ending run_engines(const Problem& problem, Engine choice, const Limits& limits, const Job& job) {
  const EngineKind& kind = choice == Engine::enumerate ? enumerate_engine
                           : choice == Engine::sat || (choice == Engine::automatic &&
                                                       lacking(sat_engine, problem) == nullptr)
                               ? sat_engine
                               : bitset_engine;
  if (const std::string* words = lacking(kind, problem)) {
    throw Error(std::string("the ") + kind.name + " engine does not support " + *words +
                (lacking(bitset_engine, problem) == nullptr ? "; use the bitset engine"
                                                            : "; use the sat engine"));
  }
  const Seconds start = now();
  Ending ending{kind.id};
  std::string limit = until_limit([&] {
    const double bytes = bitset_engine_bytes(problem) *
                         static_cast<double>(std::max<std::size_t>(problem.variants, 1));
    // In a race the SAT engine has one thread. Variants are better served by its having them all,
    // unless they ask about runs, where it can be far the slower engine.
    const bool may_race = lacking(bitset_engine, problem) == nullptr &&
                          !(problem.one_reading && problem.variants > 0);
    if (choice == Engine::automatic && kind.id == Engine::sat && may_race && std::isfinite(bytes) &&
        bytes < static_cast<double>(limits.memory.value_or(memory_allowed()))) {
      try {
        ending = Race(limits, least_head_start + bytes * head_start_per_byte).run(job);
      } catch (const std::system_error&) {
        // There is no thread for a race.
      }
      if (ending.limit.empty()) return;
    }
    // After a race, the memory that stopped it may be enough for one engine.
    Limits left = limits;
    if (left.time > Seconds(0)) left.time = std::max(Seconds(0), *left.time - (now() - start));
    ending.limit = attempt(kind, job, Budget(left));
  });
  if (!limit.empty()) ending.limit = std::move(limit);
  return ending;
}

}  // namespace pbnobs::detail
