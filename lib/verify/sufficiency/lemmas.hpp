#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <mutex>
#include <optional>
#include <set>
#include <vector>

#include "verify/sufficiency/runs.hpp"

namespace pbnobs::detail::audit {

/// A short clause that a solver has learnt, stated in nodes and steps. It holds on every stretch of
/// `steps` steps of the runs that are sought, with its own steps counted from the start of that.
struct Lemma {
  struct Term {
    std::uint32_t node = 0;
    Runs::Part part = Runs::first;
    bool negated = false;
    /// None for a value that is the same at every step.
    std::optional<std::uint32_t> step{};

    // NOLINTNEXTLINE(modernize-use-nullptr): it misreads the comparison with 0 in here.
    auto operator<=>(const Term&) const = default;
  };

  std::vector<Term> terms;
  std::size_t steps = 0;
};

/// The lemmas of all the solvers that work on one claim. Threads may share it.
class LemmaPool {
 public:
  /// Adds the lemma, and that with the two copies swapped, unless they are known.
  void add(Lemma lemma);
  /// Appends to `copy` those that came after the ones that it has.
  void update(std::vector<Lemma>& copy) const;

 private:
  mutable std::mutex mutex_;
  std::set<std::vector<Lemma::Term>> known_;
  std::vector<Lemma> lemmas_;
};

/// Repeats what a solver learns about one stretch of a run on the other stretches.
///
/// Any k steps of a look-alike run are a look-alike run. So a clause that was learnt when the
/// formula had 10 steps can be moved by up to 3 steps once it has 13. On a cycle there is room on
/// both sides, so if only cycles are sought, it can be moved as far as its own terms fit.
class Repetition {
 public:
  /// `runs` must keep its frames. With `cycles_only`, runs that are no part of a cycle may be lost.
  Repetition(Runs& runs, LemmaPool& pool, bool cycles_only);

  /// Puts what the solver has learnt into the pool. The fewer steps `runs` has at this moment, the
  /// further those lemmas can be moved.
  void collect();
  /// Gives the solver each lemma of the pool, at every place where it fits.
  void spread();

 private:
  /// Nothing if a literal stands for no node, as one within a rule.
  [[nodiscard]] std::optional<Lemma> lemma_of(const std::vector<int>& clause) const;
  /// Moves the lemma to the start of the run, and drops the steps that its terms do not use.
  void trim(Lemma& lemma) const;

  Runs& runs_;
  LemmaPool& pool_;
  bool cycles_only_;
  /// By gate: its first place in the frames.
  std::vector<std::optional<Lemma::Term>> names_;
  std::uint32_t frames_named_ = 0;
  std::vector<Lemma> lemmas_;
  /// By lemma: at how many places the solver has it.
  std::vector<std::size_t> places_;
};

}  // namespace pbnobs::detail::audit
