// `choose`: finds good panels by simulation.
//
// Most candidates are plainly worse than the best, and a few runs show it. So the candidates meet
// in a *tournament*: each round doubles the runs and keeps the best third, as in the "successive
// halving" of bandit problems. The winner was picked for its luck on those runs as well as for its
// merit, so its error is then stated from runs that it has never met.
#include "noise/choose.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "noise/exact/exact_filter.hpp"
#include "noise/particles/particle_filter.hpp"
#include "noise/trials.hpp"
#include "observer/readings.hpp"
#include "support/sets.hpp"

namespace pbnobs {
namespace detail {
namespace {

/// Runs that all gave the same error do not show that no run gives another. So a spread is worked
/// out as if two more runs had each been off by one target, as is done for a proportion near 0.
constexpr double unseen_squares = 2;

/// The mean of `count` numbers, and the sum of their squared distances from it.
template <class Value>
std::pair<double, double> mean_and_squares(std::size_t count, const Value& value) {
  double mean = 0, squares = 0;
  for (std::size_t i = 0; i < count; ++i) mean += value(i);
  mean /= static_cast<double>(count);
  for (std::size_t i = 0; i < count; ++i) squares += (value(i) - mean) * (value(i) - mean);
  return {mean, squares};
}

double standard_error(double squares, std::size_t count) {
  const auto runs = static_cast<double>(count);
  return std::sqrt((squares + unseen_squares) / runs / (runs - 1));
}

class PanelSearch {
 public:
  /// `run_cost` is about how many nanoseconds one panel takes on one run.
  PanelSearch(PanelMethod method, Trials& trials, SensorList allowed, std::size_t runs,
              double run_cost)
      : trials_(trials),
        allowed_(std::move(allowed)),
        runs_(runs),
        first_runs_(std::min(runs, std::max<std::size_t>(runs / 32, 16))),
        few_panels_(std::clamp(4e9 / run_cost / static_cast<double>(first_runs_), 300.0, 5000.0)) {
    if (method == PanelMethod::swaps) few_panels_ = 0;
  }

  /// Whether it tries every panel of this size: as many as take some seconds in the first round.
  [[nodiscard]] bool tries_all(std::size_t size) const {
    double panels = 1;
    for (std::size_t i = 0; i < size; ++i)
      panels = panels * static_cast<double>(allowed_.size() - i) / static_cast<double>(i + 1);
    return size == 1 || panels <= few_panels_;
  }

  /// A good panel with one sensor more than `smaller`, which is the best that is known of its size.
  SensorList next(const SensorList& smaller) {
    const std::size_t size = smaller.size() + 1;
    if (tries_all(size)) return tournament(all_panels(size));
    std::set<SensorList> tried;
    SensorList best = tournament(with_one_more(smaller, tried));
    // Each swap lowers the error on the same runs. Late ones gain little more than luck.
    for (std::size_t swaps = 0; swaps < size; ++swaps) {
      std::vector<SensorList> rivals{best};
      for (std::size_t i = 0; i < size; ++i) {
        SensorList rest = best;
        rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(i));
        std::ranges::move(with_one_more(rest, tried), std::back_inserter(rivals));
      }
      const SensorList winner = tournament({tournament(std::move(rivals)), best}, runs_);
      if (winner == best) break;
      best = winner;
    }
    return best;
  }

 private:
  [[nodiscard]] std::vector<SensorList> all_panels(std::size_t size) const {
    std::vector<SensorList> panels;
    std::vector<char> taken(allowed_.size());
    std::fill_n(taken.begin(), size, 1);
    do {
      SensorList& panel = panels.emplace_back();
      for (std::size_t i = 0; i < taken.size(); ++i) {
        if (taken[i] != 0) panel.push_back(allowed_[i]);
      }
    } while (std::prev_permutation(taken.begin(), taken.end()));
    return panels;
  }

  /// Those that are not yet `tried`, to which they are added.
  std::vector<SensorList> with_one_more(const SensorList& base, std::set<SensorList>& tried) const {
    std::vector<SensorList> panels;
    for (const std::uint32_t node : allowed_) {
      if (std::ranges::binary_search(base, node)) continue;
      SensorList panel = base;
      panel.insert(std::ranges::upper_bound(panel, node), node);
      if (tried.insert(panel).second) panels.push_back(std::move(panel));
    }
    return panels;
  }

  SensorList tournament(std::vector<SensorList> panels) {
    return tournament(std::move(panels), first_runs_);
  }

  SensorList tournament(std::vector<SensorList> panels, std::size_t runs) {
    // A small error comes from rare runs, which a short round may lack. So this many panels stay in
    // until they are far behind, and only a round of some length may say that they are.
    constexpr std::size_t finalists = 8, telling_runs = 100;
    constexpr double far_behind = 5;  // standard errors
    for (sort_unique(panels); panels.size() > 1; runs = 3 * runs > runs_ ? runs_ : 2 * runs) {
      rank(panels, runs);
      if (runs == runs_) break;
      panels.resize(std::min(panels.size(), std::max(finalists, (panels.size() + 2) / 3)));
      if (runs < telling_runs) continue;
      const std::vector<double>& best = trials_.errors(panels[0]);
      std::erase_if(panels, [&](const SensorList& panel) {
        const std::vector<double>& own = trials_.errors(panel);
        const auto [behind, squares] =
            mean_and_squares(runs, [&](std::size_t i) { return own[i] - best[i]; });
        return behind > far_behind * standard_error(squares, runs);
      });
    }
    return panels.at(0);
  }

  /// Sorts the panels by their mean error. Those that differ by rounding alone go in node order.
  void rank(std::vector<SensorList>& panels, std::size_t runs) {
    trials_.run(panels, runs);
    std::vector<std::pair<double, SensorList>> ranked;
    for (SensorList& panel : panels) {
      const double* const errors = trials_.errors(panel).data();
      const double mean = std::accumulate(errors, errors + runs, 0.0) / static_cast<double>(runs);
      ranked.emplace_back(std::round(mean * 1e10), std::move(panel));
    }
    std::ranges::sort(ranked);
    for (std::size_t i = 0; i < panels.size(); ++i) panels[i] = std::move(ranked[i].second);
  }

  Trials& trials_;
  SensorList allowed_;
  std::size_t runs_, first_runs_;
  double few_panels_;
};

RatedPanel rated(Trials& fresh, const SensorList& panel, std::size_t nodes, std::size_t runs) {
  constexpr double normal_95 = 1.96;
  fresh.run({&panel, 1}, runs);
  const std::vector<double>& errors = fresh.errors(panel);
  const auto [mean, squares] = mean_and_squares(runs, [&](std::size_t i) { return errors[i]; });
  return {set_of(nodes, panel), mean, normal_95 * standard_error(squares, runs)};
}

/// Checks the options, and gives the nodes that can take a sensor.
SensorList candidates_of(const Network& network, const ChooseOptions& options) {
  constexpr std::size_t fewest_runs = 30, most_runs = 100'000'000;
  const Model& model = network.model();
  const auto& [count, steps, targets, forbidden, measured, runs, filter] = options;
  check_particles(filter);
  static_cast<void>(sized(targets, model, "the set of targets"));
  SensorList allowed = members(~(sized(forbidden, model, "the set of forbidden nodes") |
                                 sized(measured, model, "the set of measured nodes") |
                                 fixed_nodes(model, filter.fixed) |
                                 driven_nodes(network, filter.inputs, filter.fixed)));
  if (count == 0) throw Error("--count is at least 1");
  if (count > allowed.size()) {
    throw Error("--count is " + std::to_string(count) + ", but " +
                (allowed.empty() ? "none" : "only " + std::to_string(allowed.size())) +
                " of the nodes can take a sensor");
  }
  if (steps > max_steps)
    throw Error("the number of steps is over the limit of " + std::to_string(max_steps));
  if (runs && (*runs < fewest_runs || *runs > most_runs)) {
    throw Error("--runs is a number from " + std::to_string(fewest_runs) + " to " +
                std::to_string(most_runs) + "; fewer would not give an honest margin");
  }
  return allowed;
}

void choose_within(PanelMethod method, const Network& network, const ChooseOptions& options,
                   SensorList allowed, const Process& process, const Budget& budget,
                   PanelChoice& choice) {
  // In nanoseconds: the longest exact step that is worth its accuracy over thousands of runs, which
  // is about 16 nodes; and what the runs behind one stated error take by default.
  constexpr double affordable_step = 5e5, rating_cost = 1e9;
  constexpr std::size_t usual_particles = 4096;
  const FilterOptions& filter = options.filter;
  double step_cost = Chain::step_cost(process, ~NodeSet(network.node_count()));
  std::optional<Chain> chain;
  if (filter.method == FilterMethod::exact ||
      (filter.method == FilterMethod::automatic && step_cost <= affordable_step)) {
    chain.emplace(process, budget);
  } else {
    choice.method = FilterMethod::particles;
    choice.particles = filter.particles.value_or(usual_particles);
    step_cost = particle_cost(process) * static_cast<double>(choice.particles);
  }
  const auto one = chain ? exact_filter(*chain, NumberRange::doubles, budget)
                         : particle_filter(process, choice.particles, 0, budget);
  budget.require(available_threads(0) * (one->working_bytes() + 2 * one->slot_bytes()),
                 "a filter for each thread");
  const double run_cost = step_cost * static_cast<double>(options.steps + 1);
  choice.runs = options.runs.value_or(
      static_cast<std::size_t>(std::clamp(rating_cost / run_cost / 100, 4.0, 200.0)) * 100);

  // Telling panels apart needs fewer particles than stating an error does.
  const std::size_t search_particles =
      std::max(choice.particles / 4, std::min(choice.particles, usual_particles / 4));
  const Chain* const tables = chain ? &*chain : nullptr;
  Trials common(network, options, process, tables, search_particles, 0, budget);
  Trials fresh(network, options, process, tables, choice.particles, 1, budget);
  PanelSearch search(method, common, std::move(allowed), choice.runs, run_cost);
  SensorList panel;
  const auto announce = [&] {
    if (filter.progress) filter.progress({.panels = options.count, .panels_done = panel.size()});
  };
  announce();
  choice.baseline = rated(fresh, panel, network.node_count(), choice.runs);
  while (panel.size() < options.count) {
    panel = search.next(panel);
    choice.panels.push_back(rated(fresh, panel, network.node_count(), choice.runs));
    choice.panels.back().exhaustive = search.tries_all(panel.size());
    choice.collapsed = fresh.collapsed();
    announce();
  }
}

}  // namespace

PanelChoice choose_by(PanelMethod method, const Network& network, const ChooseOptions& options) {
  const SensorList allowed = candidates_of(network, options);
  PanelChoice choice;
  choice.limit = until_limit([&] {
    const Budget budget(options.filter.limits);
    const Process process(network, options.filter);
    budget.run([&] { choose_within(method, network, options, allowed, process, budget, choice); });
  });
  return choice;
}

}  // namespace detail

PanelChoice choose(const Network& network, const ChooseOptions& options) {
  return detail::choose_by(detail::PanelMethod::automatic, network, options);
}

}  // namespace pbnobs
