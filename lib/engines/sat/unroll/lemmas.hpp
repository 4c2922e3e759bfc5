#pragma once

#include <cstdint>
#include <set>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "support/solver.hpp"

namespace pbnobs::detail {

/// A cycle has no first step and no first copy. So whatever a solver learns about some steps of a
/// path holds, on cycles, at every other time and with the copies swapped. This repeats the short
/// clauses in that way, which lets a window of steps prove what would need a far longer one.
///
/// A finite path allows less. A clause that was learnt about paths of 10 steps holds on each
/// stretch of 10 steps within a longer one: on a path of 12, where it was, and 1 or 2 steps later.
class Lemmas {
 public:
  enum class Hold { on_cycles, on_paths };

  /// A quantity at a time.
  struct Term {
    std::uint64_t name;
    std::uint32_t time;
    bool negated;

    bool operator<(const Term& other) const {
      return std::tie(name, time, negated) < std::tie(other.name, other.time, other.negated);
    }
  };
  using Lemma = std::vector<Term>;
  /// What one call of `repeat` took up, at the times at which it was learnt. Another solver can
  /// read it, since it has names and no variables.
  struct Round {
    std::size_t times = 0;
    std::vector<Lemma> lemmas{};
  };

  explicit Lemmas(Hold hold = Hold::on_cycles) : hold_(hold) {}

  /// Says that `literal` stands for the quantity `name` at `time`. Names 2k and 2k + 1 swap with
  /// the copies if `has_twin`. Clauses with a variable that has no name are not repeated. A
  /// variable may have several names; it is positive in the first.
  void name(int literal, std::uint64_t name, std::size_t time, bool has_twin = false);
  /// The literal of that name at that time; 0 if there is none.
  [[nodiscard]] int literal(std::uint64_t name, std::size_t time) const;
  /// Whether it is one variable at all times, as for an input that keeps its value.
  [[nodiscard]] bool timeless(std::uint64_t name) const { return series_.at(name).timeless(); }

  /// Repeats what `solver` has newly learnt at all `times`, and the older lemmas in the new steps.
  /// The clauses in `learnt` count as learnt too.
  void repeat(Solver& solver, std::size_t times, std::vector<std::vector<int>> learnt = {});
  [[nodiscard]] const std::vector<Round>& rounds() const { return rounds_; }

  /// On a finite path, the lemmas of cycles hold only at this many steps or more from both ends. A
  /// lemma is proved within a window of steps, with the help of earlier lemmas, so each round adds
  /// a window.
  [[nodiscard]] std::size_t margin() const { return margin_; }

 private:
  /// One quantity over time.
  struct Series {
    std::uint64_t name = 0, twin = 0;
    std::vector<int> literals{};  // 0 where there is none

    [[nodiscard]] bool timeless() const {
      return literals.size() > 1 && literals[0] != 0 && literals[0] == literals[1];
    }
  };
  struct Meaning {
    const Series* series = nullptr;
    std::uint32_t time = 0;
  };
  /// A lemma whose times count from its first, and the steps that it needs before and after it.
  struct Repeated {
    const Lemma* lemma;
    std::size_t span, before, after;
  };

  [[nodiscard]] Lemma translate(const std::vector<int>& clause) const;
  bool take_up(Lemma lemma, Solver& solver);
  void add(const Repeated& repeated, std::size_t old_times, Solver& solver);

  Hold hold_;
  std::vector<Meaning> meanings_;  // by variable
  std::unordered_map<std::uint64_t, Series> series_;
  std::set<Lemma> known_;
  std::vector<Repeated> in_order_;  // of `known_`, as they were learnt
  std::vector<Round> rounds_;
  std::size_t times_ = 0, margin_ = 0;
  std::vector<const Series*> terms_;
  std::vector<int> clause_;
};

}  // namespace pbnobs::detail
