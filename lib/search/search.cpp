#include "search/search.hpp"

#include <algorithm>

#include "model/model.hpp"
#include "model/question.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

std::vector<Cover> in_order(const std::set<Cover>& covers, std::size_t most) {
  std::vector<Cover> sorted(covers.begin(), covers.end());
  std::sort(sorted.begin(), sorted.end(), precedes);
  sorted.resize(std::min(sorted.size(), most));
  return sorted;
}

}  // namespace

Findings decide(ObstructionFinder& engine, const NodeSet& sensors) {
  for (Effort effort = 0;; ++effort) {
    Findings findings = engine.examine(sensors, effort);
    if (findings.sufficient() || !findings.obstructions.empty()) return findings;
  }
}

Search::Search(const Network& network, const SolveOptions& options, const Budget& budget)
    : options_(options),
      budget_(budget),
      given_(free_readings(network, options.question)),
      allowed_(~(given_ | sized(options.forbidden, network.model(), "the set of forbidden nodes"))),
      problem_{node_costs(network, options.costs), {}},
      forced_(network.node_count()),
      trim_{NodeSet(network.node_count())} {
  // Reading every node leaves no look-alike pair.
  if ((given_ | allowed_).all()) offer(allowed_);
}

void Search::run(ObstructionFinder& engine) {
  engine_ = &engine;
  record(engine.forced_nodes(given_));
  if (infeasible_ || (!best_ && !suffices(allowed_))) return;
  prove_optimum();
  list_optima();
  settle_forced_nodes();
  sets_ = in_order(optima_, options_.all ? options_.max_sets : 1);
  for (const Cover& cover : sets_) {
    budget_.check();
    horizons_.push_back(engine.horizon(cover | given_));
  }
}

void Search::prove_optimum() {
  Cover cover = forced_;
  while (!optimum_proved()) {
    extend_greedily(cover);
    if (optimum_proved()) break;
    cover = optimal_cover(problem_, cover, budget_);
    lower_bound_ = cost_of(problem_, cover);
    report();
    for (Effort effort = 0; !optimum_proved(); ++effort) {
      // A dear proof had better be spent on the set that will be reported.
      if (effort == 2) cover = optimal_covers(problem_, 1, budget_).front();
      if (!examine(cover, effort).obstructions.empty()) break;
      if (effort >= 2) trim_best(cover);
    }
  }
}

/// Greedy covers are cheap, and each one that fails yields obstructions for the exact one.
void Search::extend_greedily(Cover cover) {
  while (!optimum_proved()) {
    cover = greedy_cover(problem_, cover);
    if (cost_of(problem_, cover) >= best_cost_) return;
    if (examine(cover, 0).obstructions.empty()) return;
  }
}

/// Drops nodes outside `keep` from the best set, so that a limit leaves a good one behind. This
/// does not hasten the proof, so it gets a small share of the time, and none in a short search.
void Search::trim_best(const Cover& keep) {
  while (!optimum_proved() &&
         8 * trim_.spent + std::chrono::seconds(1) / 4 < Clock::now() - start_) {
    const auto began = Clock::now();
    auto spare = members(*best_ - keep - trim_.needed);
    if (spare.empty()) {
      if (trim_.needed.none()) return;
      trim_.needed.reset();
      ++trim_.effort;
      continue;
    }
    spare.resize(std::min(spare.size(), trim_.batch));
    const Cost before = best_cost_;
    const Cover smaller = greedy_cover(problem_, *best_ - set_of(keep.size(), spare));
    if (cost_of(problem_, smaller) < before) examine(smaller, trim_.effort);
    if (best_cost_ == before && spare.size() == 1) trim_.needed.set(spare[0]);
    trim_.batch = best_cost_ < before ? 2 * spare.size() : (spare.size() + 3) / 4;
    trim_.spent += Clock::now() - began;
  }
}

/// Every sufficient set is a cover, so once the first optimal covers all suffice they are the
/// first optimal sets, whichever obstructions happen to be known.
void Search::list_optima() {
  // One more than is wanted tells whether the list is complete.
  const std::size_t wanted = options_.all ? std::max(options_.max_sets, options_.max_sets + 1) : 1;
  while (!listed_) {
    const auto known = static_cast<std::ptrdiff_t>(problem_.sets.size());
    bool all_suffice = true;
    const auto covers = optimal_covers(problem_, wanted, budget_);
    std::vector<NodeSet> sensor_sets = covers;
    for (NodeSet& sensors : sensor_sets) sensors |= given_;
    engine_->expect(sensor_sets);
    for (const Cover& cover : covers) {
      const bool still_covers = std::all_of(problem_.sets.begin() + known, problem_.sets.end(),
                                            [&](const auto& set) { return hits(cover, set); });
      all_suffice &= still_covers && (optima_.contains(cover) || suffices(cover));
    }
    listed_ = all_suffice;
  }
}

void Search::settle_forced_nodes() {
  Cover candidates = allowed_ - forced_;
  for (const Cover& cover : optima_) candidates &= cover;
  for (const auto node : members(candidates)) {
    if (!forced_[node]) suffices(Cover(allowed_).reset(node));
  }
}

Findings Search::examine(const Cover& cover, Effort effort) {
  budget_.check();
  Findings findings = engine_->examine(cover | given_, effort);
  const Cover padded = cover | set_of(cover.size(), findings.suspects);
  if (padded.is_subset_of(allowed_)) offer(padded);
  record(findings.obstructions);
  return findings;
}

bool Search::suffices(const Cover& cover) {
  budget_.check();
  Findings findings = decide(*engine_, cover | given_);
  if (findings.sufficient()) offer(cover);
  record(std::move(findings.obstructions));
  return findings.sufficient();
}

void Search::record(std::vector<Witness> obstructions) {
  for (Witness& witness : obstructions) {
    std::vector<std::uint32_t> set;
    for (const NodeId node : witness.nodes) {
      if (allowed_[index(node)]) set.push_back(static_cast<std::uint32_t>(node));
    }
    if (set.empty()) {
      infeasible_ = std::move(witness);
      return;
    }
    if (set.size() == 1) forced_.set(set[0]);
    problem_.sets.push_back(std::move(set));
    witnesses_.push_back(std::move(witness));
  }
  if (!obstructions.empty() && !optimum_proved()) {
    lower_bound_ = std::max(lower_bound_, cover_lower_bound(problem_));
  }
  report();
}

void Search::offer(const Cover& sufficient) {
  const Cost cost = cost_of(problem_, sufficient);
  if (!best_ || cost < best_cost_) {
    best_ = sufficient;
    best_cost_ = cost;
    optima_.clear();
  }
  if (cost == best_cost_) optima_.insert(sufficient);
}

void Search::report() const {
  if (!options_.progress) return;
  options_.progress(
      {lower_bound_, best_ ? std::optional(best_cost_) : std::nullopt, problem_.sets.size()});
}

Solution Search::result() && {
  Solution solution;
  if (infeasible_) {
    solution.status = Status::infeasible;
    solution.complete = true;
    solution.forced.resize(forced_.size());
    solution.obstructions = {std::move(*infeasible_)};
    return solution;
  }
  const bool finished = optimum_proved() && (listed_ || !options_.all);
  solution.status = finished ? Status::optimal : Status::limit;
  solution.cost = best_cost_;
  solution.lower_bound = lower_bound_;
  const std::size_t most = options_.all && optimum_proved() ? options_.max_sets : 1;
  solution.sensor_sets = sets_.empty() ? in_order(optima_, most) : std::move(sets_);
  solution.horizons = std::move(horizons_);
  solution.horizons.resize(solution.sensor_sets.size());
  solution.complete = finished && (options_.all ? optima_.size() <= most : *best_ == forced_);
  // A set with a forced node among others adds nothing to the bound.
  NodeSet shown(forced_.size());
  for (std::size_t i = 0; i < witnesses_.size(); ++i) {
    const auto& set = problem_.sets[i];
    if (set.size() == 1 ? !shown.test_set(set[0]) : !hits(forced_, set)) {
      solution.obstructions.push_back(std::move(witnesses_[i]));
    }
  }
  solution.forced = std::move(forced_);
  return solution;
}

}  // namespace pbnobs::detail
