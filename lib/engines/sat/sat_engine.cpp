// The SAT engine for runs of two copies. Local reasoning first shows that most nodes cannot differ
// unseen. What is left falls into components, and each is searched by unrolling the copies in a
// solver: for merges first, and for the longer obstructions once no merge is left.

#include "engines/sat/sat_engine.hpp"

#include <algorithm>
#include <cassert>
#include <map>

#include "engines/engines.hpp"
#include "engines/sat/fates/pairs.hpp"
#include "engines/sat/local/regions.hpp"
#include "engines/sat/searches/path_bounds.hpp"
#include "engines/sat/searches/sweep.hpp"
#include "support/ablation.hpp"
#include "support/parallel.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

/// A merge takes one step, and one mode's wiring falls into far smaller components than all modes'
/// together. With more modes than this, a solver for each costs more than that saves.
constexpr std::size_t few_modes = 8;

/// The obstructions that count besides merges, which take one step and are sought on their own.
Sought lasting_obstructions(Shape shape) {
  switch (shape) {
    case Shape::merges_and_cycles:
    case Shape::cycles:
      return Sought::cycle;
    case Shape::merges_and_closed_pairs:
    case Shape::closed_pairs:
      return Sought::closed_pair;
    case Shape::stems:
      return Sought::stem;
    case Shape::tails:
      return Sought::tail;
    case Shape::steady_pairs:
    case Shape::fate_pairs:
      break;
  }
  internal_error("a search of runs was started for a question that has none");
}

class SatEngine final : public ObstructionFinder {
 public:
  SatEngine(std::shared_ptr<const Dynamics> dynamics, const Budget& budget, NodeSet always_read)
      : owner_(std::move(dynamics)),
        dynamics_(*owner_),
        merges_matter_(dynamics_.problem.merges_count()),
        lasting_(lasting_obstructions(dynamics_.problem.shape)),
        budget_(budget),
        always_read_(std::move(always_read)) {}

  std::vector<Witness> forced_nodes(const NodeSet& sensors) override {
    always_read_ = sensors;
    if (!is_on("forced nodes")) return {};
    auto witnesses =
        one_node_obstructions(dynamics_, members(dynamics_.problem.targets - sensors), budget_);
    for (const Witness& witness : witnesses) always_read_.set(index(witness.nodes[0]));
    return witnesses;
  }

  std::optional<NodeSet> first_answer(const NodeSet& sensors) override {
    if (!forgives_merges()) return {};
    const NodeSet forced = always_read_ - sensors;
    if (!forced.is_subset_of(dynamics_.problem.allowed)) return {};
    start_sweeps();
    const Region region = others_->candidates(sensors);
    const auto cut =
        cut_feedback(dynamics_, region, those_in(region, dynamics_.problem.targets), budget_);
    if (!cut) return {};
    return set_of(sensors.size(), *cut) | forced;
  }

  Findings examine(const NodeSet& sensors, Effort effort) override {
    assert(always_read_.is_subset_of(sensors));  // the sweeps were narrowed on that promise
    start_sweeps();
    std::vector<Findings> merges(merges_.size());
    parallel_tasks(merges.size(),
                   [&](std::size_t m) { merges[m] = merges_[m]->run(sensors, effort); });
    Findings all{Decision::proved};  // until some mode says otherwise
    NodeSet completion(sensors.size());
    for (Findings& in_mode : merges) {
      all.decision = both(all.decision, in_mode.decision);
      completion |= in_mode.completion.value();
      std::ranges::move(in_mode.obstructions, std::back_inserter(all.obstructions));
    }
    if (all.decision != Decision::proved) {
      // The longer obstructions wait until no merge is left, so all their candidates stay open.
      all.completion = completion | set_of(sensors.size(), others_->candidates(sensors));
      return all;
    }
    all = others_->run(sensors, effort);
    if (forgives_merges() && all.decision != Decision::proved) {
      const Region open = members(all.completion.value());
      const Region region = lasting_ == Sought::cycle ? open : others_->candidates(sensors);
      if (const auto cut = cut_feedback(dynamics_, region, open, budget_))
        all.completion = set_of(sensors.size(), *cut);
    }
    return all;
  }

  std::size_t horizon(const NodeSet& sensors) override {
    auto parts = components(dynamics_, members(~sensors), lasting_);
    std::stable_sort(parts.begin(), parts.end(),
                     [](const Region& a, const Region& b) { return a.size() > b.size(); });
    // The largest part mostly sets the horizon, and the others need only be shown not to beat it.
    std::size_t longest = 0;
    for (const Region& part : parts) {
      Length& known = lengths_[part];
      if (known.at_most <= longest) continue;
      if (!known.exact) {
        const PathBounds bounds = bound_paths(dynamics_, lasting_, part, longest, budget_);
        const std::size_t reached = std::max(longest, bounds.at_least);
        known.at_most = reached >= bounds.at_most ? reached
                        : lasting_ == Sought::cycle
                            ? longest_path(dynamics_, part, reached, budget_)
                            : longest_wrong_path(dynamics_, lasting_, part, reached, budget_);
        known.exact = known.at_most > longest;
      }
      longest = known.at_most;
    }
    return longest;
  }

  std::optional<std::size_t> horizon_bound(const NodeSet& sensors) override {
    // With one switching value, the proof for tails uses the steps after the wrong pair. A finite
    // path need not have those, so that proof bounds nothing.
    if (lasting_ == Sought::tail && dynamics_.deterministic()) return {};
    start_sweeps();
    return others_->horizon_bound(sensors);
  }

 private:
  struct Length {
    std::size_t at_most = ~std::size_t{0};
    bool exact = false;
  };

  /// Whether copies that become equal are harmless. Then a node counts as determined once its
  /// regulators are, so a feedback vertex set suffices.
  [[nodiscard]] bool forgives_merges() const { return !merges_matter_ && lasting_ != Sought::stem; }

  void start_sweeps() {
    if (others_) return;
    const Region unread = members(~always_read_);
    const bool by_mode =
        is_on("merges by mode") && dynamics_.modes() <= few_modes && !dynamics_.modes_apart();
    merges_.resize(!merges_matter_ ? 0 : by_mode ? dynamics_.modes() : 1);
    parallel_tasks(merges_.size() + 1, [&](std::size_t m) {
      if (m < merges_.size()) {
        merges_[m].emplace(dynamics_, Sought::merge, unread, budget_, by_mode ? m : any_mode);
      } else {
        others_.emplace(dynamics_, lasting_, unread, budget_);
      }
    });
  }

  std::shared_ptr<const Dynamics> owner_;
  const Dynamics& dynamics_;
  bool merges_matter_;
  Sought lasting_;
  const Budget& budget_;
  NodeSet always_read_;
  std::vector<std::optional<Sweep>> merges_;
  std::optional<Sweep> others_;
  std::map<Region, Length> lengths_;
};

std::unique_ptr<ObstructionFinder> make_sat_engine(const Problem& problem, const Budget& budget) {
  if (problem.one_reading) return make_fate_pair_finder(problem, budget);
  if (problem.independent && problem.network.subnetwork_count() > 1 && is_on("evident modes"))
    return make_hidden_mode_finder(problem, budget);
  return make_run_finder(std::make_shared<Dynamics>(problem, budget), budget, problem.given);
}

}  // namespace

std::unique_ptr<ObstructionFinder> make_run_finder(std::shared_ptr<const Dynamics> dynamics,
                                                   const Budget& budget,
                                                   const NodeSet& always_read) {
  return std::make_unique<SatEngine>(std::move(dynamics), budget, always_read);
}

const EngineKind sat_engine{Engine::sat,
                            "sat",
                            {Trait::almost_surely, Trait::markers, Trait::harmless_merges,
                             Trait::some_targets, Trait::free_inputs, Trait::independent_copies,
                             Trait::fates, Trait::spare_sensors, Trait::hidden_variants},
                            make_sat_engine};

}  // namespace pbnobs::detail
