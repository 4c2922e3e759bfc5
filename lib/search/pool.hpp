#pragma once

#include <map>
#include <mutex>
#include <optional>
#include <vector>

#include <pbnobs/solve.hpp>

#include "cover/cover.hpp"
#include "problem/engine.hpp"

namespace pbnobs::detail {

/// All that is proved about one question: obstructions, sufficient sets and bounds. Engines that
/// race share it. It is a valid answer at every moment, even if a call runs out of memory.
/// Two facts that contradict each other are an `internal_error`, in every build.
class Pool {
 public:
  /// Only the `allowed` nodes may take a sensor, and there is a cost for every node. Of the
  /// options, it reads how many sets are wanted, how many sensors may fail, and where to report
  /// progress.
  Pool(const NodeSet& allowed, std::vector<Cost> costs, const SolveOptions& options);

  /// How many optimal sets are asked for.
  [[nodiscard]] std::size_t wanted() const { return options_.all ? options_.max_sets : 1; }
  [[nodiscard]] bool wants_all() const { return options_.all; }
  [[nodiscard]] bool shares_states() const { return options_.share_states; }
  [[nodiscard]] bool wants_any() const { return options_.quick; }

  void record(std::vector<Witness> obstructions);
  /// Takes a set that is proved sufficient. It is ignored if it holds a node that is not allowed.
  void offer(const Cover& sufficient);
  /// No cover of the obstructions recorded so far is cheaper than `bound`. This reports progress.
  void raise_bound(Cost bound);
  /// Says that all the wanted optimal sets have been offered, and one more if there is one.
  void note_listed();
  void note_horizon(std::size_t set, std::size_t horizon);
  void note_horizon_bound(const Cover& set, std::optional<std::size_t> bound);

  /// Brings a searcher's own copy of the cover problem up to date.
  void update(CoverProblem& covering) const;
  struct Bounds : Progress {
    bool infeasible = false;
    [[nodiscard]] bool meet() const { return upper_bound == lower_bound; }
  };
  [[nodiscard]] Bounds bounds() const;
  /// The first `most` of the cheapest sets that are proved sufficient.
  [[nodiscard]] std::vector<Cover> best(std::size_t most) const;
  [[nodiscard]] bool is_best(const Cover& cover) const;
  [[nodiscard]] std::optional<std::size_t> horizon(std::size_t set) const;
  [[nodiscard]] bool has_horizon_bound(const Cover& set) const;
  [[nodiscard]] NodeSet forced() const;

  /// The caller adds the engine and the limit. This allocates nothing, so it works when memory has
  /// run out.
  [[nodiscard]] Solution result() &&;

 private:
  /// Adds it to the cover problem, unless forced nodes meet it already.
  bool count(const Witness& witness);
  /// Whether the set holds as many of its nodes as a sufficient set must.
  [[nodiscard]] bool meets(const NodeSet& set, const Witness& witness) const;
  void check_meets(const NodeSet& sufficient, const Witness& obstruction) const;
  void check_best_sets();

  const SolveOptions& options_;
  const NodeSet& allowed_;
  /// A sufficient set holds this many nodes of each obstruction: one, and one for each that may
  /// fail.
  const std::size_t demand_;

  mutable std::recursive_mutex mutex_;
  Solution known_;         // with every obstruction, and every sufficient set of the best cost
  CoverProblem covering_;  // the allowed nodes of the obstructions; the forced ones are taken
  NodeSet common_;         // room for `check_best_sets`, which must not allocate
  bool listed_ = false;
  std::map<Cover, std::size_t> horizon_bounds_;
};

}  // namespace pbnobs::detail
