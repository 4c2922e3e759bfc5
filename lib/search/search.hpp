#pragma once

#include <chrono>
#include <optional>
#include <set>
#include <vector>

#include <pbnobs/solve.hpp>

#include "cover/cover.hpp"
#include "search/engine.hpp"

namespace pbnobs::detail {

/// Raises the effort until `engine` proves the sensors sufficient, or finds an obstruction.
[[nodiscard]] Findings decide(ObstructionFinder& engine, const NodeSet& sensors);

/// The loop between an engine and the cover solver: cover the known obstructions, ask for one
/// that the cover misses, repeat. What it has proved survives an `Interrupted`.
class Search {
 public:
  Search(const Network& network, const SolveOptions& options, const Budget& budget);

  void run(ObstructionFinder& engine);
  /// All that is proved so far; the caller adds the engine and the limit.
  [[nodiscard]] Solution result() &&;

 private:
  using Clock = std::chrono::steady_clock;

  /// Where `trim_best` has got to.
  struct Trim {
    NodeSet needed;  // could not be dropped at this effort
    Effort effort = 0;
    std::size_t batch = 8;
    Clock::duration spent{};
  };

  void prove_optimum();
  void extend_greedily(Cover cover);
  void trim_best(const Cover& keep);
  void list_optima();
  void settle_forced_nodes();

  Findings examine(const Cover& cover, Effort effort);
  bool suffices(const Cover& cover);
  void record(std::vector<Witness> obstructions);
  void offer(const Cover& sufficient);
  void report() const;
  [[nodiscard]] bool optimum_proved() const { return best_ && lower_bound_ == best_cost_; }

  const SolveOptions& options_;
  const Budget& budget_;
  ObstructionFinder* engine_ = nullptr;
  NodeSet given_;
  NodeSet allowed_;

  CoverProblem problem_;            // the allowed nodes of each obstruction
  std::vector<Witness> witnesses_;  // parallel to `problem_.sets`
  NodeSet forced_;
  std::optional<Witness> infeasible_;

  Cost lower_bound_ = 0;
  std::optional<Cover> best_;
  Cost best_cost_ = 0;
  std::set<Cover> optima_;  // proved sufficient, at the cost of `best_`
  bool listed_ = false;     // `optima_` holds the first optima, as many as are wanted
  std::vector<std::optional<std::size_t>> horizons_;
  std::vector<Cover> sets_;
  Clock::time_point start_ = Clock::now();
  Trim trim_;
};

}  // namespace pbnobs::detail
