// Local reasoning, which shows without a solver that most nodes agree in every obstruction. A node
// agrees if a difference on it would surely show in a reader that agrees. On a cycle it also agrees
// if all its regulators do. Each node that is cleared may clear its neighbours in turn.

#include <algorithm>
#include <cassert>
#include <mutex>
#include <numeric>

#include "engines/sat/local/neighbourhood.hpp"
#include "engines/sat/local/regions.hpp"
#include "support/ablation.hpp"
#include "support/paced.hpp"
#include "support/parallel.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

/// Enough to repay a task, and to keep many loads in flight.
constexpr std::size_t checks_per_task = 64;

using Places = std::vector<std::uint32_t>;

/// A node may differ only if the difference can go unseen in the mode of the next step. One *check*
/// asks that for one node and one mode. Keeping the modes apart clears more: if a is masked only by
/// a difference on b in mode 1, and b only by one on a in mode 2, then neither can differ.
class Narrowing {
 public:
  /// Which readers must agree after the step.
  enum class Watched { outputs, agreeing, all };

  Narrowing(const Dynamics& dynamics, const Region& region, std::size_t mode, const Budget& budget)
      : dynamics_(dynamics),
        region_(region),
        budget_(budget),
        first_mode_(mode == any_mode ? 0 : mode),
        modes_(mode == any_mode ? dynamics.modes() : 1),
        hides_(region.size() * modes_, 1),
        layers_(region.size(), no_delay_known) {
    assert(std::is_sorted(region.begin(), region.end()));
  }

  [[nodiscard]] const std::vector<std::uint32_t>& layers() const { return layers_; }
  /// How often nodes were cleared.
  [[nodiscard]] std::size_t rounds() const { return rounds_; }

  /// The nodes that a reader would reveal in every mode, given those cleared so far.
  Places revealed(Watched watched) {
    Places found;
    if (dynamics_.modes_apart()) return found;
    if (!std::exchange(started_, true)) {
      due_.resize(hides_.size());
      std::iota(due_.begin(), due_.end(), 0U);
    }
    while (!due_.empty()) {
      sort_unique(due_, budget_);
      std::erase_if(due_, [&](Check check) { return hides_[check] == 0; });
      for (const Check check : run_checks(std::exchange(due_, {}), watched)) {
        hides_[check] = 0;
        const auto own = std::span(hides_).subspan(check - check % modes_, modes_);
        if (std::ranges::count(own, 1) == 0)
          found.push_back(static_cast<std::uint32_t>(check / modes_));
      }
    }
    return found;
  }

  /// Notes that these nodes agree.
  void clear(const Places& places, std::uint32_t layer) {
    rounds_ += places.empty() ? 0U : 1U;
    for (const auto place : places) {
      layers_[place] = layer;
      for (Check check = place * modes_; check < (place + 1) * modes_; ++check) {
        if (std::exchange(hides_[check], 0) != 0 && started_) add_neighbours(check, due_);
      }
      if (!started_) continue;
      for (const Signal regulator : dynamics_.regulators(region_[place])) {
        const std::size_t at = open_place(regulator);
        for (std::size_t mode = 0; at < region_.size() && mode < modes_; ++mode)
          due_.push_back(at * modes_ + mode);
      }
    }
  }

  /// In a run with an endless past, a node agrees if its regulators do. This clears all such nodes
  /// among `places`, and downstream of them.
  void clear_by_regulators(Places places) {
    const auto is_open = [&](Signal node) { return open_place(node) < region_.size(); };
    while (!places.empty()) {
      budget_.check();
      sort_unique(places);
      std::erase_if(places, [&](std::uint32_t place) {
        // With hidden switching a difference can appear from nowhere.
        return layers_[place] != no_delay_known ||
               holds(dynamics_.unsynchronised(), region_[place]) ||
               std::ranges::any_of(dynamics_.regulators(region_[place]), is_open);
      });
      clear(places, 0);
      places = open_readers(places);
    }
  }

  [[nodiscard]] Places open_readers(const Places& places) const {
    Places readers;
    for (const auto place : places) {
      for (const Signal reader : dynamics_.readers(region_[place])) {
        if (const auto at = open_place(reader); at < region_.size())
          readers.push_back(static_cast<std::uint32_t>(at));
      }
    }
    return readers;
  }

 private:
  /// A place times `modes_`, plus a mode.
  using Check = std::size_t;

  /// The region's size for a signal that is known to agree.
  [[nodiscard]] std::size_t open_place(Signal signal) const {
    const std::size_t place = place_in(region_, signal);
    return place < region_.size() && layers_[place] == no_delay_known ? place : region_.size();
  }

  /// Appends the checks that may pass now that this node agrees: those of the nodes that stand in a
  /// rule with it.
  void add_neighbours(Check check, std::vector<Check>& checks) const {
    const Signal node = region_[check / modes_];
    const std::size_t mode = first_mode_ + check % modes_;
    dynamics_.for_each_reader(node, mode, [&](Signal reader) {
      for (const Branch& branch : dynamics_.branches(reader, mode)) {
        if (branch.wide()) continue;  // no check looks at it
        for (const Signal other : branch.regulators) {
          const std::size_t place = other == node ? region_.size() : place_in(region_, other);
          if (place < region_.size())
            grow(checks, budget_, "local reasoning").push_back(place * modes_ + check % modes_);
        }
      }
    });
  }

  /// Gives those that pass, and makes their neighbours due.
  std::vector<Check> run_checks(const std::vector<Check>& checks, Watched which) {
    std::vector<Check> passed;
    std::mutex mutex;
    const Neighbourhood::Test watched = [&](Signal reader) {
      return which == Watched::all || dynamics_.is_output(reader) ||
             (which == Watched::agreeing && open_place(reader) == region_.size());
    };
    const auto run = [&](std::size_t begin, std::size_t end) {
      Neighbourhood neighbourhood(dynamics_);
      std::size_t mode = 0;
      const Neighbourhood::Test loose = [&](Signal node) {
        const std::size_t place = place_in(region_, node);
        return place < region_.size() && hides_[place * modes_ + mode] != 0;
      };
      std::vector<Check> own;
      std::vector<Check> neighbours;
      for (auto i = begin; i < end; ++i) {
        budget_.check();
        if ((i - begin) % checks_per_task == 0)
          expect(std::span(checks).subspan(i, std::min(checks_per_task, end - i)));
        mode = checks[i] % modes_;
        if (!neighbourhood.surely_shows(region_[checks[i] / modes_], first_mode_ + mode, loose,
                                        watched))
          continue;
        own.push_back(checks[i]);
        add_neighbours(checks[i], neighbours);
      }
      const std::lock_guard lock(mutex);
      passed.insert(passed.end(), own.begin(), own.end());
      due_.insert(due_.end(), neighbours.begin(), neighbours.end());
    };
    parallel_ranges(checks.size(), run, checks_per_task);
    return passed;
  }

  void expect(std::span<const Check> checks) const {
    std::vector<std::pair<Signal, std::size_t>> nodes;
    nodes.reserve(checks.size());
    for (const Check check : checks)
      nodes.emplace_back(region_[check / modes_], first_mode_ + check % modes_);
    dynamics_.prefetch_readers(nodes);
  }

  const Dynamics& dynamics_;
  const Region& region_;
  const Budget& budget_;
  std::size_t first_mode_, modes_;
  std::vector<std::uint8_t> hides_;  // by check: whether the difference might go unseen
  std::vector<std::uint32_t> layers_;
  std::vector<Check> due_;
  bool started_ = false;
  std::size_t rounds_ = 0;
};

}  // namespace

Narrowed narrow(const Dynamics& dynamics, const Region& region, Sought sought, const Budget& budget,
                std::size_t mode) {
  assert(mode == any_mode || sought == Sought::merge);
  const auto timer = dynamics.statistics.time("sat/local reasoning");
  if (!is_on("local reasoning")) return {region};
  // Regulators say something only about a run with an endless past, and readers only about one that
  // goes on. A closed pair counts as having a past, since it leads to a cycle of closed pairs. A
  // tail ends at its wrong pair, but with one switching value it lies on its cycle.
  const bool has_past = sought != Sought::merge && sought != Sought::stem;
  const bool has_future = sought != Sought::tail || dynamics.deterministic();
  Narrowing narrowing(dynamics, region, mode, budget);
  Places places(region.size());
  std::iota(places.begin(), places.end(), 0U);
  if (has_past) narrowing.clear_by_regulators(places);
  for (bool more = has_future; more; more = !places.empty() && sought != Sought::merge) {
    places = narrowing.revealed(sought == Sought::merge ? Narrowing::Watched::all
                                                        : Narrowing::Watched::agreeing);
    narrowing.clear(places, 0);
    if (has_past) narrowing.clear_by_regulators(narrowing.open_readers(places));
  }
  Region rest;
  for (std::size_t i = 0; i < region.size(); ++i) {
    if (narrowing.layers()[i] == no_delay_known) rest.push_back(region[i]);
  }
  return {std::move(rest), narrowing.rounds()};
}

std::vector<std::uint32_t> delays(const Dynamics& dynamics, const Region& region,
                                  const Budget& budget) {
  const auto timer = dynamics.statistics.time("sat/local reasoning");
  Narrowing narrowing(dynamics, region, any_mode, budget);
  if (dynamics.is_output(static_cast<Signal>(dynamics.signals() - 1)))
    narrowing.clear(Narrowing(dynamics, region, 0, budget).revealed(Narrowing::Watched::outputs),
                    0);
  for (std::uint32_t layer = 1;; ++layer) {
    const Places places = narrowing.revealed(Narrowing::Watched::agreeing);
    if (places.empty()) return narrowing.layers();
    narrowing.clear(places, layer);
  }
}

}  // namespace pbnobs::detail
