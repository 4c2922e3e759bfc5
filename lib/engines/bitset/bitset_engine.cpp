// The bitset engine, which holds every transition in tables and follows look-alike pairs
// explicitly. A sensor set first meets the cheap tests: earlier results, short cycles, and a sample
// of the pairs. Only if those find no obstruction does it get a full search, which decides it.

#include <algorithm>
#include <bit>
#include <map>
#include <mutex>

#include "engines/bitset/searches/paths.hpp"
#include "engines/bitset/searches/searches.hpp"
#include "engines/bitset/searches/targets.hpp"
#include "engines/engines.hpp"
#include "support/ablation.hpp"
#include "support/parallel.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

/// The words that are tried for short cycles double whenever a full search finds a cycle first.
constexpr std::size_t first_words = 100, most_words = 1600;
/// Sampling takes a step for one state in this many, within these bounds: a small part of a search.
constexpr std::size_t states_per_sampled_step = 4, least_sample = 64, largest_sample = 1U << 18U;
/// One search on more states keeps all threads busy, and two would take twice the memory.
constexpr std::size_t most_states_side_by_side = 1U << 20U;

Mask mask_of(const NodeSet& nodes) { return static_cast<Mask>(nodes.to_ulong()); }

class BitsetEngine final : public ObstructionFinder {
 public:
  BitsetEngine(const Problem& problem, const Budget& budget)
      : problem_(problem),
        space_(problem, budget),
        budget_(budget),
        paths_(space_, *(is_on("vectors") ? usable_kernels().front() : usable_kernels().back()),
               budget) {
    if (problem.steady) steady_ = steady_points(space_, mask_of(problem.inputs), budget);
    if (problem.shape != Shape::stems && problem.shape != Shape::tails) return;
    targets_.emplace(space_, mask_of(problem.targets),
                     problem.shape == Shape::stems ? Direction::forward : Direction::backward,
                     budget);
  }

  std::vector<Witness> forced_nodes(const NodeSet& sensors) override {
    if (!problem_.merges_count() || !is_on("forced nodes")) return {};
    auto timer = problem_.statistics.time("bitset/forced nodes");
    const auto unread = members(~sensors);
    std::vector<std::optional<PairRun>> runs(unread.size());
    parallel_for(unread.size(),
                 [&](std::size_t i) { runs[i] = find_flip_merge(space_, unread[i], budget_); });
    std::vector<Witness> witnesses;
    for (const auto& run : runs) {
      if (run) witnesses.push_back(space_.witness(*run));
    }
    timer.found(witnesses.size());
    return witnesses;
  }

  Findings examine(const NodeSet& sensors, Effort /*effort*/) override {
    seek_short_cycles();
    const auto [decision, runs] = decide(mask_of(sensors));
    Findings findings{decision, {}, problem_.trivial_completion(sensors)};
    for (const PairRun& run : runs) findings.obstructions.push_back(space_.witness(run));
    return findings;
  }

  void expect(const std::vector<NodeSet>& sensor_sets) override {
    seek_short_cycles();
    if (space_.size() > most_states_side_by_side) return;
    parallel_tasks(sensor_sets.size(), [&](std::size_t i) {
      // Isolated, or a thread that waits for its last tasks would start on another set.
      isolated([&] { decide(mask_of(sensor_sets[i])); });
    });
  }

  std::size_t horizon(const NodeSet& sensors) override {
    const Mask read = mask_of(sensors);
    if (!horizons_.contains(read)) {
      const Outcome outcome = search_fully(read, targets_ ? 0 : sample(read).horizon);
      if (outcome.decision != Decision::proved)
        internal_error("a set that does not suffice has no horizon");
      horizons_[read] = outcome.horizon;
    }
    return horizons_[read];
  }

  /// A proof measures the horizon of its set on the way, and more sensors never take longer.
  std::optional<std::size_t> horizon_bound(const NodeSet& sensors) override {
    std::optional<std::size_t> least;
    for (const auto& [proved, horizon] : horizons_) {
      if ((proved & ~mask_of(sensors)) == 0 && horizon < least.value_or(SIZE_MAX)) least = horizon;
    }
    return least;
  }

 private:
  void seek_short_cycles() {
    if (!is_on("short cycles") || !space_.reversible() || words_tried_ == words_wanted_) return;
    words_tried_ = words_wanted_;
    std::vector<PairRun> runs;
    for (PairRun& run : short_cycles(space_, words_tried_, budget_)) {
      if (auto harmful = targets_ ? targets_->from_wrong_pair(run) : std::move(run))
        runs.push_back(std::move(*harmful));
    }
    runs_.insert(runs_.begin(), runs.begin(), runs.end());
  }

  /// If the sensors are refuted, it also gives some obstructions that they miss.
  std::pair<Decision, std::vector<PairRun>> decide(Mask sensors) {
    const auto within = [&](Mask proved) { return (proved & ~sensors) == 0; };
    std::unique_lock lock(mutex_);
    for (const auto& [proved, horizon] : horizons_) {
      if (within(proved)) return {Decision::proved, {}};
    }
    for (const PairRun& run : runs_) {
      if ((run.nodes & sensors) == 0) return {Decision::refuted, {run}};
    }
    const bool merge_free = !problem_.merges_count() || std::ranges::any_of(merge_free_, within);
    lock.unlock();

    Outcome outcome = sample(sensors);
    bool searched = false;
    if (outcome.decision == Decision::undecided) {
      Outcome merges =
          merge_free ? Outcome::proved() : find_merge(space_, sensors, space_.size(), budget_);
      searched = merges.decision == Decision::proved;
      outcome = searched ? search_fully(sensors, outcome.horizon) : std::move(merges);
    }
    const Decision decision = outcome.decision;
    if (decision == Decision::undecided) internal_error("a full search decided nothing");
    // Further obstructions come cheaply: read the nodes of the last one, and sample again.
    std::vector<PairRun> runs;
    for (Mask read = sensors; outcome.obstruction; outcome = sample(read)) {
      shrink(*outcome.obstruction, read);
      const Mask choices = runs.emplace_back(std::move(*outcome.obstruction)).nodes & ~unreadable_;
      if (choices == 0) break;
      read |= choices;
    }

    lock.lock();
    if (searched && !merge_free) merge_free_.push_back(sensors);
    // It took a full search to find this obstruction, so try longer words from now on.
    if (searched && !runs.empty()) words_wanted_ = std::min(2 * words_tried_, most_words);
    if (decision == Decision::proved) horizons_[sensors] = outcome.horizon;
    runs_.insert(runs_.end(), runs.begin(), runs.end());
    return {decision, std::move(runs)};
  }

  /// Decides sensors that miss no merge. Some path is known to have `known_length` pairs.
  [[nodiscard]] Outcome search_fully(Mask sensors, std::uint64_t known_length) {
    switch (problem_.shape) {
      case Shape::merges_and_cycles:
      case Shape::cycles:
        return paths_.run(sensors, known_length);
      case Shape::merges_and_closed_pairs:
      case Shape::closed_pairs:
        return refine_partition(space_, sensors, budget_);
      case Shape::stems:
      case Shape::tails:
        return targets_.value().run(sensors);
      case Shape::fate_pairs:
        internal_error("the bitset engine was given fates");
      case Shape::steady_pairs:
        return sample(sensors);
    }
    return {Decision::undecided};
  }

  /// A quick look at some of the pairs. It proves nothing, but for steady pairs: it sees all those.
  [[nodiscard]] Outcome sample(Mask sensors) const {
    if (problem_.shape == Shape::steady_pairs)
      return find_steady_pair(space_, steady_, sensors, mask_of(problem_.targets), budget_);
    const std::size_t work =
        std::clamp(space_.size() / states_per_sampled_step, least_sample, largest_sample);
    if (targets_) return targets_->sample(sensors, work);
    if (problem_.merges_count() &&
        space_.size() >> std::popcount(sensors) <= states_per_sampled_step * work) {
      Outcome merges = find_merge(space_, sensors, work, budget_);
      if (merges.decision == Decision::refuted) return merges;
    }
    if (problem_.closed_pairs_count()) return {Decision::undecided};
    return sample_paths(space_, sensors, work, budget_);
  }

  /// Tries to do without each node of the run in turn, by sampling with all other nodes read.
  void shrink(PairRun& run, Mask sensors) const {
    for (Mask left = run.nodes & ~unreadable_; left != 0 && !std::has_single_bit(run.nodes);
         left &= run.nodes) {
      const Mask node = std::bit_floor(left);
      left ^= node;
      const Mask others = space_.all_nodes() & ~(run.nodes ^ node) & ~unreadable_;
      if (auto smaller = sample(sensors | others).obstruction) run = std::move(*smaller);
    }
  }

  const Problem& problem_;
  StateSpace space_;
  const Budget& budget_;
  PathSearch paths_;
  std::optional<TargetSearch> targets_;
  std::vector<Point> steady_;
  /// Forbidden targets are in every obstruction, so forbidden nodes are left to differ freely.
  Mask unreadable_ = problem_.traits.contains(Trait::some_targets)
                         ? mask_of(~(problem_.allowed | problem_.given))
                         : 0;

  std::mutex mutex_;  // of what follows, during `expect`
  std::vector<PairRun> runs_;
  std::size_t words_tried_ = 0;
  std::size_t words_wanted_ = first_words;
  std::map<Mask, std::uint64_t> horizons_;  // of the sets proved sufficient
  std::vector<Mask> merge_free_;
};

}  // namespace

const EngineKind bitset_engine{
    Engine::bitset,
    "bitset",
    {Trait::almost_surely, Trait::possibly, Trait::markers, Trait::some_targets,
     Trait::harmless_merges, Trait::free_inputs, Trait::independent_copies},
    make_engine<BitsetEngine>};

double bitset_engine_bytes(const Problem& problem) { return StateSpace::bytes_needed(problem); }

}  // namespace pbnobs::detail
