#include "verify/cases.hpp"

#include <algorithm>
#include <atomic>
#include <mutex>

#include "support/parallel.hpp"
#include "verify/fates/snapshots.hpp"
#include "verify/obstructions/form.hpp"
#include "verify/obstructions/witnesses.hpp"
#include "verify/sufficiency/sufficiency.hpp"

namespace pbnobs::detail::audit {

namespace {

[[noreturn]] void refute_obstruction(const Fault& fault) {
  throw Refuted("obstruction " + std::to_string(fault.place + 1) + " fails: " + fault.reason);
}

}  // namespace

class Cases::Case {
 public:
  Case(const Cohort& cohort, std::size_t variant, const Budget& budget)
      : cohort_(cohort), variant_(variant) {
    if (cohort.common.fates || cohort.common.spare > 0 || cohort.hidden) {
      snapshots_.emplace(cohort, variant, budget);
    } else {
      states_.emplace(wiring_.emplace(cohort[variant].network, cohort[variant].question, budget));
    }
  }

  /// The first of the witnesses at these places that fails.
  std::optional<Fault> replay(const std::vector<Witness>& witnesses,
                              const std::vector<std::size_t>& places) {
    if (!snapshots_) {
      auto fault = first_fault(wiring_.value(), states_.value(), witnesses, places);
      if (const std::string where = cohort_.where(variant_); fault && !where.empty())
        fault->reason += ',' + where;
      return fault;
    }
    for (const std::size_t place : places) {
      try {
        snapshots_->replay(witnesses[place]);
      } catch (const Refuted& fault) {
        return Fault{place, fault.what()};
      }
    }
    return std::nullopt;
  }

  /// The first set that does not suffice, and where. Marks in `tight` those that need their whole
  /// horizon.
  std::optional<Fault> prove(const std::vector<NodeSet>& sets,
                             const std::vector<std::optional<std::size_t>>& horizons,
                             NodeSet& tight) {
    if (snapshots_) return prove_at_once(sets, horizons, tight);
    Sufficiency sufficiency(wiring_.value(), states_.value());
    for (std::size_t i = 0; i < sets.size(); ++i) {
      const NodeSet read = wiring_.value().coding.in_bits(sets[i]) | wiring_.value().given;
      const Finding finding = sufficiency.check({read, horizons[i]});
      tight[i] = finding == Finding::holds;
      if (tight[i] || finding == Finding::sooner) continue;
      const std::string step = horizons[i] ? " by step " + std::to_string(*horizons[i]) : "";
      return Fault{i, step + cohort_.where(variant_)};
    }
    return std::nullopt;
  }

 private:
  std::optional<Fault> prove_at_once(const std::vector<NodeSet>& sets,
                                     const std::vector<std::optional<std::size_t>>& horizons,
                                     NodeSet& tight) {
    NodeSet all = sets[0];
    for (const NodeSet& set : sets) all |= set;
    snapshots_.value().expect(all);
    for (std::size_t i = 0; i < sets.size(); ++i) {
      tight[i] = horizons[i].value_or(0) == 0;
      const auto variants = snapshots_.value().confused(sets[i]);
      if (!variants) continue;
      const auto [one, other] = std::minmax((*variants)[0], (*variants)[1]);
      if (one == other) return Fault{i, cohort_.where(one)};
      return Fault{
          i, ": it confuses a cell" + cohort_.where(one) + " with one" + cohort_.where(other)};
    }
    return std::nullopt;
  }

  const Cohort& cohort_;
  std::size_t variant_;
  // A case has either the first of these, or the other two.
  std::optional<Snapshots> snapshots_;
  std::optional<Wiring> wiring_;
  std::optional<Explicit> states_;
};

Cases::Cases(const Network& network, const Question& question, const Budget& budget)
    : cohort(network, question), cases_(cohort.hidden ? 1 : cohort.size()) {
  parallel_for(cases_.size(),
               [&](std::size_t c) { cases_[c] = std::make_unique<Case>(cohort, c, budget); });
}

Cases::~Cases() = default;

void Cases::replay(const std::vector<Witness>& witnesses) {
  std::vector<std::vector<std::size_t>> places(cases_.size());
  for (std::size_t i = 0; i < witnesses.size(); ++i) {
    const auto [one, other] = std::minmax(witnesses[i].variant, witnesses[i].other_variant);
    if (other >= cohort.size())
      refute_obstruction({i, "the question has no variant " + std::to_string(other + 1ULL)});
    if (one != other && !cohort.hidden)
      refute_obstruction({i, "its copies are of different variants, but the variant is known"});
    try {
      check_levels(cohort.common.network.model(), witnesses[i]);
    } catch (const Refuted& fault) {
      refute_obstruction({i, fault.what()});
    }
    places[cohort.hidden ? 0 : one].push_back(i);
  }
  std::vector<std::optional<Fault>> faults(cases_.size());
  parallel_for(cases_.size(),
               [&](std::size_t c) { faults[c] = cases_[c]->replay(witnesses, places[c]); });
  const auto& first = *std::ranges::min_element(
      faults, {}, [](const auto& fault) { return fault ? fault->place : SIZE_MAX; });
  if (first) refute_obstruction(*first);
}

void Cases::prove(const std::vector<NodeSet>& sets,
                  const std::vector<std::optional<std::size_t>>& horizons) && {
  if (sets.empty()) return;
  std::mutex mutex;
  // The reason is that of the first case that fails, whichever thread finds one first.
  std::atomic<std::size_t> failed = cases_.size();
  Fault first;
  // The horizon is the largest of the cases', so one of them must need all of it.
  NodeSet tight(sets.size());
  parallel_tasks(cases_.size(), [&](std::size_t c) {
    const auto each = std::move(cases_[c]);
    if (c > failed) return;
    NodeSet tight_here(sets.size());
    const auto fault = each->prove(sets, horizons, tight_here);
    const std::lock_guard lock(mutex);
    tight |= tight_here;
    if (!fault || c > failed) return;
    failed = c;
    first = *fault;
  });
  const auto name = [](std::size_t i) { return "sensor set " + std::to_string(i + 1); };
  if (failed < cases_.size()) throw Refuted(name(first.place) + " does not suffice" + first.reason);
  if (tight.all()) return;
  const std::size_t i = (~tight).find_first();
  throw Refuted(name(i) + " suffices before step " + std::to_string(horizons[i].value_or(0)));
}

}  // namespace pbnobs::detail::audit
