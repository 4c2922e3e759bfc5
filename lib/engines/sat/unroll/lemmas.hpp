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
class Lemmas {
 public:
  /// Says that `literal` stands for the quantity `name` at `time`. Names 2k and 2k + 1 swap with
  /// the copies if `has_twin`. Clauses with a variable that has no name are not repeated. A
  /// variable may have several names; it is positive in the first.
  void name(int literal, std::uint64_t name, std::size_t time, bool has_twin = false);

  /// Repeats what `solver` has newly learnt at all `times`, and the older lemmas in the new steps.
  void repeat(Solver& solver, std::size_t times);

  /// On a finite path, the lemmas hold only at this many steps or more from both ends. A lemma is
  /// proved within a window of steps, with the help of earlier lemmas, so each round adds a window.
  [[nodiscard]] std::size_t margin() const { return margin_; }

 private:
  /// A quantity, at a time counted from the clause's first.
  struct Term {
    std::uint64_t name;
    std::uint32_t time;
    bool negated;

    bool operator<(const Term& other) const {
      return std::tie(name, time, negated) < std::tie(other.name, other.time, other.negated);
    }
  };
  using Lemma = std::vector<Term>;

  /// One quantity over time.
  struct Series {
    std::uint64_t name = 0, twin = 0;
    std::vector<int> literals{};  // 0 where there is none

    /// As for an input that keeps its value.
    [[nodiscard]] bool timeless() const {
      return literals.size() > 1 && literals[0] != 0 && literals[0] == literals[1];
    }
  };
  struct Meaning {
    const Series* series = nullptr;
    std::uint32_t time = 0;
  };

  void translate(const std::vector<int>& clause, std::vector<Lemma>& lemmas) const;
  void add(const Lemma& lemma, std::size_t first_end, Solver& solver);

  std::vector<Meaning> meanings_;  // by variable
  std::unordered_map<std::uint64_t, Series> series_;
  std::set<Lemma> known_;
  std::vector<const Lemma*> in_order_;  // of `known_`, as they were learnt
  std::size_t times_ = 0, margin_ = 0;
  std::vector<const Series*> terms_;
  std::vector<int> clause_;
};

}  // namespace pbnobs::detail
