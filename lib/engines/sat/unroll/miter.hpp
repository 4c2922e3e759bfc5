#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <unordered_map>
#include <vector>

#include "engines/sat/local/regions.hpp"
#include "engines/sat/rules/dynamics.hpp"
#include "engines/sat/simulate/trace.hpp"
#include "engines/sat/unroll/effort.hpp"
#include "engines/sat/unroll/lemmas.hpp"
#include "support/solver.hpp"

namespace pbnobs::detail {

/// Two copies of the network, unrolled in a solver, that may differ within one region and give
/// the same outputs. Wherever they cannot differ they share a variable, so the formula follows the
/// differences. The shared past that these depend on is added only for the subnetworks that the
/// solver really picks, since its cone grows with the union of all their wirings.
class Miter {
 public:
  using Result = Solver::Result;
  /// Whether the node at this place in the region may differ at this time.
  using Window = std::function<bool(std::size_t place, std::size_t time)>;

  /// Two look-alike states, with no step yet. They must stay distinct, except in a stem, which may
  /// merge, and in a tail under hidden switching, which may merge and part again.
  static Miter path(const Dynamics& dynamics, Region region, const Budget& budget,
                    Window window = {}, Sought sought = Sought::cycle) {
    return {dynamics, std::move(region), std::move(window), 0, sought, budget};
  }
  /// Two distinct states, and a step in this mode after which they are equal.
  static Miter merge(const Dynamics& dynamics, Region region, std::size_t mode,
                     const Budget& budget);
  /// Two distinct runs that return to their start after `period` steps.
  static Miter ring(const Dynamics& dynamics, Region region, std::size_t period,
                    const Budget& budget) {
    return {dynamics, std::move(region), {}, period, Sought::cycle, budget};
  }
  /// A stem or a tail of `steps` steps with its loop, on which the nodes of `cone` return. A stem
  /// may merge instead, and with an empty cone it must.
  static Miter lasso(const Dynamics& dynamics, Region region, Sought sought, std::size_t steps,
                     const Region& cone, const Budget& budget);

  Miter(Miter&&) = default;
  ~Miter();

  /// Adds a step after which the copies still look alike.
  void extend();

  [[nodiscard]] const Region& region() const { return region_; }
  [[nodiscard]] std::size_t steps() const { return frames_.size() - (period_ == 0 ? 1 : 0); }

  /// From now on, the copies must differ on a target at this time. That replaces an earlier demand.
  void demand_wrong_pair(std::size_t time);

  /// Is there such a run that differs within `allowed` alone?
  Result solve(const Region& allowed, int conflicts = Solver::no_limit);

  /// Strengthens the formula of a path with `Lemmas`, which every call must take to `hold` in the
  /// same way. With those of cycles, every solution is still a path, but paths that are no part of
  /// a cycle may be lost; there must then be no window.
  void repeat_lemmas(Lemmas::Hold hold = Lemmas::Hold::on_cycles);
  /// Once they are being repeated.
  [[nodiscard]] const Lemmas* lemmas() const { return lemmas_ ? &*lemmas_ : nullptr; }
  /// Takes up the lemmas that a miter of the same region and window has learnt on paths that were
  /// no longer than this one.
  void adopt(const Lemmas::Round& round);
  /// Takes up those lemmas of any other region's cycles that are quickly proved here too.
  void prove_again(const Lemmas::Round& round);
  /// Whether a name in the lemmas is that of a value or a difference, which a run determines.
  [[nodiscard]] static bool names_cell(std::uint64_t name);
  /// From now on, `solve` seeks only runs that violate this clause. That replaces an earlier one.
  void assume_false(const Lemmas::Lemma& clause);
  /// `solve` on the whole region, with `repeat_lemmas` between its slices if the path is long
  /// enough. It soon returns `unknown` if another thread sets `give_up`.
  Result solve_with_lemmas(Effort effort, const std::atomic<bool>& give_up = false);

  /// Every path of this many steps has a middle part that satisfies the formula, lemmas and all. So
  /// if the formula has no solution, no path is that long.
  [[nodiscard]] std::size_t steps_implied() const {
    return steps() + (lemmas_ ? 2 * lemmas_->margin() : 0);
  }

  /// After `satisfiable`.
  [[nodiscard]] Trace trace() const;
  [[nodiscard]] Region differing(std::size_t time) const;
  /// After `satisfiable`: a run whose differences cannot be cut down to a subset, as far as
  /// `conflicts` conflicts for each try can tell. Differences on `unreadable` do not count.
  [[nodiscard]] Trace shrunk_trace(int conflicts, const Region& unreadable = {});

 private:
  /// A signal at one time.
  struct Cell {
    Signal signal;
    std::uint32_t time;
    std::array<int, 2> value;
    int differs = -Solver::truth;
    std::vector<bool> defined{};  // by mode
    std::uint32_t visit = 0;
  };
  /// The variables that pick one of a node's branches, from `first` on.
  struct Pick {
    Signal node;
    std::size_t mode;
    std::size_t copy;
    int first;
  };
  /// One time, and the step that leaves it.
  struct Frame {
    Region open{};  // the nodes that may differ
    std::unordered_map<Signal, Cell*> cells{};
    std::array<int, 2> first_mode{};
    std::array<std::size_t, 2> mode{};  // in the last model
    std::vector<Pick> picks{};
    std::size_t picks_named = 0;
    int wrong = 0;  // a variable that makes this pair a wrong one, once that was demanded
  };

  Miter(const Dynamics& dynamics, Region region, Window window, std::size_t period, Sought sought,
        const Budget& budget, std::size_t mode = any_mode);
  void add_frame(Region open);
  void add_step(std::size_t time);
  void watch(std::size_t time);
  void add_root(Signal signal, std::size_t time);
  Cell& cell(Signal signal, std::size_t time);
  [[nodiscard]] const Branch* copying_branch(Signal signal, std::size_t time) const;
  [[nodiscard]] std::size_t source_time(const Cell& cell) const;
  [[nodiscard]] bool is_free(const Cell& cell) const;
  [[nodiscard]] std::size_t switching_copies() const { return dynamics_.modes_apart() ? 2 : 1; }
  [[nodiscard]] bool reads_any(Signal signal, const Region& nodes) const;
  bool define(Cell& target, std::size_t mode);
  void add_branch(const Cell& target, const Branch& branch, std::size_t copy, int mode_guard,
                  int pick_guard);
  bool define_past();
  void read_modes();
  void name_choices(std::size_t time);
  [[nodiscard]] int nearest_literal(const Lemmas::Term& term, std::size_t later) const;
  void tie_branches(TraceStep& step, const Region& before, const Region& after) const;

  const Dynamics& dynamics_;
  const Budget& budget_;
  Region region_;
  Window window_;
  std::size_t period_ = 0;
  std::size_t only_mode_;  // of every step; or `any_mode`
  bool stays_apart_;
  Solver solver_;
  int demand_ = Solver::truth;
  std::vector<int> assumed_;
  /// For a lasso: each literal makes the pair at one time return at another.
  struct Loop {
    int literal;
    std::size_t start, end;
  };
  std::vector<Loop> loops_;
  std::vector<int> ever_differs_;  // by place in the region; 0 until it can
  std::deque<Frame> frames_;
  std::deque<Cell> cells_;
  std::vector<Cell*> roots_;       // the cells that the copies' differences constrain
  std::size_t roots_defined_ = 0;  // with their past, under the frames' modes
  std::uint32_t visit_ = 1;
  std::optional<Lemmas> lemmas_;
  std::size_t cells_named_ = 0;
  std::vector<int> literals_, clause_;
};

}  // namespace pbnobs::detail
