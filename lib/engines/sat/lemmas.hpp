#pragma once

#include <array>
#include <cstdint>
#include <set>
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

  /// Adds the repetitions that are new: of what `solver` has learnt, and into new steps.
  void repeat(Solver& solver, std::size_t times);

  /// On a finite path, all repetitions hold that lie this many steps from both ends. Each rests on
  /// a shifted window, with the repetitions that were in that.
  [[nodiscard]] std::size_t margin() const { return margin_; }

 private:
  struct Meaning {
    std::uint32_t series = ~0U;
    std::uint32_t time = 0;
  };
  /// One quantity over time.
  struct Series {
    std::vector<int> literals{};  // 0 where there is none
    std::uint32_t twin = 0;

    /// As for an input that keeps its value.
    [[nodiscard]] bool timeless() const {
      return literals.size() > 1 && literals[0] != 0 && literals[0] == literals[1];
    }
  };
  /// A series, a time counted from the clause's first, and whether it is negated.
  using Term = std::array<std::uint32_t, 3>;
  using Lemma = std::vector<Term>;

  std::uint32_t series_of(std::uint64_t name);
  void learn(Lemma lemma, Solver& solver);
  void add(const Lemma& lemma, std::size_t first_end, Solver& solver);

  std::vector<Meaning> meanings_;  // by variable
  std::unordered_map<std::uint64_t, std::uint32_t> numbers_;
  std::vector<Series> series_;
  std::set<Lemma> lemmas_;
  std::size_t times_ = 0, margin_ = 0;
  std::vector<int> clause_;
};

}  // namespace pbnobs::detail
