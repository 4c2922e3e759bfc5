// The search for minimum sensor sets, as an implicit hitting set. Every sufficient set holds a node
// of each obstruction, so a minimum cover of the known obstructions is a lower bound. The engine
// either proves that cover sufficient, and then it is optimal, or finds an obstruction that it
// misses.

#include "search/search.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

/// From this effort on, a check takes long. So it is spent on the very set that will be reported,
/// and the search prepares for ending at a limit.
constexpr Effort dear_effort = 2;
/// Trimming the best set does not hasten the proof. So it gets a small share of the time, and
/// none in a search that is short, or short beside the time that the engine took to start.
constexpr double trimming_share = 1.0 / 8;
constexpr Seconds trimming_delay{0.25};
/// Nodes to drop at once. It doubles after a success, and is quartered after a failure.
constexpr std::size_t first_trimming_batch = 8;

/// Only the last exact cover is needed, and the others just keep the lower bound up to date.
constexpr double bounding_share = 1.0 / 6;
/// Listing takes a few times as long as the proof that a cover is optimal.
constexpr double listing_patience = 2;

/// `settle_forced_nodes` begins by leaving out one in this many of the nodes that may be forced.
constexpr std::size_t first_share_unread = 8;

class Search {
 public:
  Search(const Setting& setting, ObstructionFinder& engine, Pool& pool, const Budget& budget)
      : setting_(setting), engine_(engine), pool_(pool), given_(setting.given), budget_(budget) {}

  void run() {
    const auto proposed = engine_.optima(setting_.allowed, covering().costs, pool_.wanted());
    record(engine_.forced_nodes(given_));
    if (const auto answer = engine_.first_answer(given_)) pool_.offer(*answer);
    trim_.start = trimming_delay + 2 * budget_.elapsed();
    if (!pool_.bounds().infeasible && (pool_.bounds().upper_bound || suffices(setting_.allowed))) {
      prove_optimum();
      pool_.raise_bound(0);  // only reports the progress, which now has an optimal set
      bound_horizons(pool_.best(1));
      if (pool_.wants_any()) return;
      list_optima();
      bound_horizons(pool_.best(pool_.wanted()));
      settle_forced_nodes();
    }
    const auto sets = pool_.best(pool_.wanted());
    if (proposed && *proposed != sets) internal_error("the engine and the search disagree");
    for (std::size_t i = 0; setting_.has_horizon && i < sets.size(); ++i) {
      budget_.check();
      const auto timer = setting_.statistics.time("search/horizons");
      if (!pool_.horizon(i)) pool_.note_horizon(i, engine_.horizon(sets[i] | given_));
    }
  }

 private:
  /// Where `trim_best` has got to.
  struct Trim {
    NodeSet needed;  // could not be dropped at this effort
    Effort effort = 0;
    std::size_t batch = first_trimming_batch;
    bool undecided = false;  // whether a higher effort might drop more
    Seconds start{}, spent{};
  };

  /// The cover problem, brought up to date with what any engine has found.
  const CoverProblem& covering() {
    pool_.update(covering_);
    return covering_;
  }

  /// The first minimum covers in node order, of the problem as `covering` last gave it. `optimal`
  /// is any minimum cover of that.
  std::vector<Cover> first_covers(std::size_t most, const Cover& optimal) {
    const auto timer = setting_.statistics.time("cover/listing");
    return lister_.list(covering_, optimal, most, budget_);
  }

  /// Whether a cover of the first `known` obstructions also meets those that were found since.
  bool still_covers(const Cover& cover, std::size_t known) {
    return covering().taken.is_subset_of(cover) && covering_.is_met(cover, known);
  }

  void prove_optimum() {
    Cover cover = pool_.forced();
    while (!pool_.bounds().meet()) {
      extend_greedily(cover);
      if (pool_.bounds().meet()) break;
      {
        const auto timer = setting_.statistics.time("cover/local search");
        cover = good_cover(covering(), cover, budget_);
      }
      check_cover(cover);
    }
  }

  /// Checks `cover` with more and more effort, until it fails or the bounds meet.
  ///
  /// While the check runs, we replace the cover with a minimum one, and then with the first minimum
  /// one in node order. Both searches are wasted if the check finds a new obstruction. So each is
  /// delayed, in proportion to the time that it took when it last ran.
  void check_cover(Cover& cover) {
    const Seconds began = budget_.elapsed();
    const std::size_t known = covering_.sets.size();
    bool first = pool_.wants_any();  // whether no earlier minimum cover is to be sought
    for (Effort effort = 0;; ++effort) {
      // Read the bounds first: another engine may raise them with obstructions that we have not
      // seen.
      auto bounds = pool_.bounds();
      if (bounds.meet() || !still_covers(cover, known)) return;
      const Cost cost = cost_of(covering_, cover);
      if (cost > bounds.lower_bound &&
          (cost >= bounds.upper_bound.value() || budget_.elapsed() >= next_bound_)) {
        const auto timer = setting_.statistics.time("cover/optimum");
        bound_time_ = time_of([&] { cover = optimal_cover(covering_, cover, budget_); });
        next_bound_ = budget_.elapsed() + bound_time_ / bounding_share;
        pool_.raise_bound(bounds.lower_bound = cost_of(covering_, cover));
        if (bounds.lower_bound < cost || pool_.bounds().meet()) return;
      }
      if (effort >= dear_effort && !first && cost == bounds.lower_bound &&
          budget_.elapsed() - began >= listing_patience * std::max(bound_time_, listing_time_)) {
        listing_time_ = time_of([&] { cover = first_covers(1, cover).front(); });
        first = true;
        effort = dear_effort;
      }
      if (refutes(cover, effort)) return;
      if (effort >= dear_effort) trim_best(cover, effort);
    }
  }

  template <class Work>
  Seconds time_of(const Work& work) const {
    const Seconds began = budget_.elapsed();
    work();
    return budget_.elapsed() - began;
  }

  /// Greedy covers are cheap, and each one that fails yields obstructions for the exact one.
  void extend_greedily(Cover cover) {
    while (!pool_.bounds().meet()) {
      cover = greedy_cover(covering(), cover);
      if (cost_of(covering_, cover) >= pool_.bounds().upper_bound || !refutes(cover, 0)) return;
      trim_best(cover, dear_effort);
    }
  }

  /// Tries to drop nodes outside `keep` from the best set, so that a limit leaves a good one
  /// behind. Its effort stays `below` the search's own, or one try could take longer than the
  /// search.
  void trim_best(const Cover& keep, Effort below) {
    while (!pool_.bounds().meet() &&
           trim_.spent < trimming_share * (budget_.elapsed() - trim_.start)) {
      const auto timer = setting_.statistics.time("search/trimming");
      const Seconds began = budget_.elapsed();
      const Cover best = pool_.best(1).front();
      auto dropped = members(best - keep - trim_.needed);
      if (dropped.empty()) {
        if (trim_.effort + 1 >= below || !std::exchange(trim_.undecided, false)) return;
        trim_.needed.reset();
        ++trim_.effort;
        continue;
      }
      dropped.resize(std::min(dropped.size(), trim_.batch));
      const Cost before = cost_of(covering(), best);
      const Cover smaller = greedy_cover(covering_, best - set_of(keep.size(), dropped));
      const bool refuted = cost_of(covering_, smaller) >= before || refutes(smaller, trim_.effort);
      const bool gained = pool_.bounds().upper_bound < before;
      trim_.undecided |= !refuted && !gained;
      if (!gained && dropped.size() == 1) trim_.needed.set(dropped[0]);
      trim_.batch = gained ? 2 * dropped.size() : (dropped.size() + 3) / 4;
      trim_.spent += budget_.elapsed() - began;
    }
  }

  /// Every sufficient set is a cover, so once the first optimal covers all suffice they are the
  /// first optimal sets, whichever obstructions happen to be known.
  void list_optima() {
    // One more than is wanted tells whether the list is complete.
    const auto wanted = pool_.wants_all() ? std::max(pool_.wanted(), pool_.wanted() + 1) : 1;
    for (bool all_suffice = false; !std::exchange(all_suffice, true);) {
      covering();
      const auto covers = first_covers(wanted, pool_.best(1).front());
      const std::size_t known = covering_.sets.size();
      assert(cost_of(covering_, covers.front()) == pool_.bounds().upper_bound);
      // The list is copied for the engine, for the pool, and once more from there.
      budget_.require(static_cast<double>(3 * covers.size() * given_.size()) / 8,
                      "the list of optimal sets");
      std::vector<NodeSet> sensor_sets = covers;
      for (NodeSet& sensors : sensor_sets) sensors |= given_;
      engine_.expect(sensor_sets);
      for (const Cover& cover : covers) {
        budget_.check();
        all_suffice &= still_covers(cover, known) && (pool_.is_best(cover) || suffices(cover));
      }
    }
    pool_.note_listed();
  }

  void bound_horizons(const std::vector<Cover>& sets) {
    for (const Cover& set : sets) {
      budget_.check();
      if (setting_.has_horizon && !pool_.has_horizon_bound(set))
        pool_.note_horizon_bound(set, engine_.horizon_bound(set | given_));
    }
  }

  /// Finds the nodes that every sufficient set needs. It checks a set that has every allowed node
  /// but a batch: if that suffices, none of the batch is forced. The batches start small, since a
  /// set that lacks too much is as hard to decide as an optimal one.
  void settle_forced_nodes() {
    const auto timer = setting_.statistics.time("search/forced nodes");
    Cover open = setting_.allowed - pool_.forced();
    for (const Cover& cover : pool_.best(SIZE_MAX)) open &= cover;
    for (std::size_t batch = 1 + open.count() / first_share_unread;
         (open -= pool_.forced()).any();) {
      auto unread = members(open);
      unread.resize(std::min(unread.size(), batch));
      const Cover rest = greedy_cover(covering(), setting_.allowed - set_of(open.size(), unread));
      if (!suffices(rest)) continue;
      open &= rest;
      batch *= 2;
    }
  }

  /// Asks the engine about a cover, and puts all that it learns into the pool.
  bool refutes(const Cover& cover, Effort effort) {
    budget_.check();
    Findings findings = engine_.examine(cover | given_, effort);
    if (findings.decision != Decision::proved && findings.completion)
      pool_.offer(cover | *findings.completion);
    return record(cover, std::move(findings)) == Decision::refuted;
  }

  bool suffices(const Cover& cover) {
    budget_.check();
    return record(cover, decide(engine_, cover | given_)) == Decision::proved;
  }

  Decision record(const Cover& cover, Findings findings) {
    if (findings.decision == Decision::proved) pool_.offer(cover);
    record(std::move(findings.obstructions));
    return findings.decision;
  }

  void record(std::vector<Witness> obstructions) {
    const bool any = !obstructions.empty();
    for (Witness& witness : obstructions) {
      if (!witness.background || pool_.shares_states()) continue;
      budget_.check();
      witness = spelled_out(std::move(witness));
    }
    pool_.record(std::move(obstructions));
    pool_.raise_bound(any && !pool_.bounds().meet() ? cover_lower_bound(covering()) : 0);
  }

  const Setting& setting_;
  ObstructionFinder& engine_;
  Pool& pool_;
  const NodeSet& given_;
  const Budget& budget_;
  CoverProblem covering_;
  CoverLister lister_;
  Seconds bound_time_{}, next_bound_{}, listing_time_{};
  Trim trim_{NodeSet(given_.size())};
};

}  // namespace

Findings decide(ObstructionFinder& engine, const NodeSet& sensors) {
  for (Effort effort = 0;; ++effort) {
    Findings findings = engine.examine(sensors, effort);
    if (findings.decision != Decision::undecided) return findings;
  }
}

void search(const Setting& setting, ObstructionFinder& engine, Pool& pool, const Budget& budget) {
  Search(setting, engine, pool, budget).run();
}

void SharedVerdict::check(const Setting& setting, ObstructionFinder& engine,
                          const NodeSet& sensors) {
  const NodeSet read = sensors | setting.given;
  Findings findings{Decision::refuted, engine.forced_nodes(read)};
  if (findings.obstructions.empty()) findings = decide(engine, read);
  const bool proved = findings.decision == Decision::proved;
  std::unique_lock lock(mutex_);
  if (proved ? known_.witness.has_value() : known_.sufficient)
    internal_error("two engines disagree on whether a set suffices");
  known_.sufficient = proved;
  if (!proved) known_.witness = spelled_out(std::move(findings.obstructions.at(0)));
  if (!proved || !setting.has_horizon) return;
  lock.unlock();
  const auto bound = engine.horizon_bound(read);
  lock.lock();
  if (!known_.horizon_bound) known_.horizon_bound = bound;
  lock.unlock();
  const std::size_t horizon = engine.horizon(read);
  lock.lock();
  if (known_.horizon.value_or(horizon) != horizon)
    internal_error("two engines disagree on a horizon");
  known_.horizon = known_.horizon_bound = horizon;
}

}  // namespace pbnobs::detail
