#include "noise/trials.hpp"

#include <algorithm>

#include "noise/exact/exact_filter.hpp"
#include "noise/particles/particle_filter.hpp"
#include "observer/readings.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {

/// One thread's filter, and the run that it is working on.
class Trials::Judge {
 public:
  explicit Judge(Trials& trials)
      : trials_(trials), probabilities_(trials.process_.first_levels().back()) {}

  double error(std::size_t number, const SensorList& panel) {
    if (number != number_) draw_run(number);
    // The run has a column for every node, so a node's number is its column's.
    Series series{&run_.readings, members<std::size_t>(trials_.given_)};
    series.columns.insert(series.columns.end(), panel.begin(), panel.end());
    try {
      filter_all_rows(series);
    } catch (const Underflow&) {
      // This run alone is wide, or its last digits would depend on which thread took it.
      filter_ = made(NumberRange::wide);
      filter_all_rows(series);
      filter_ = made(NumberRange::doubles);
    }
    return wrong_calls();
  }

 private:
  [[nodiscard]] std::unique_ptr<Filter> made(NumberRange range) const {
    return exact_filter(*trials_.chain_, range, trials_.budget_);
  }

  void draw_run(std::size_t number) {
    const ChooseOptions& options = trials_.options_;
    const std::uint64_t seed = mix(trials_.seed_ + number);
    run_ = simulate(trials_.network_, {.steps = options.steps,
                                       .seed = seed,
                                       .sensors = ~NodeSet(trials_.network_.node_count()),
                                       .inputs = options.filter.inputs,
                                       .switching = SwitchingView::hidden,
                                       .fixed_levels = options.filter.fixed,
                                       .noise = options.filter.noise});
    number_ = number;
    if (trials_.chain_ == nullptr) {
      filter_ = particle_filter(trials_.process_, trials_.particles_, ~seed, trials_.budget_);
    } else if (!filter_) {
      filter_ = made(NumberRange::doubles);
    }
  }

  void filter_all_rows(const Series& series) {
    const std::size_t rows = run_.readings.rows.size();
    bool collapsed = false;
    for (std::size_t row = 0; row < rows; ++row) {
      const auto advance = [&](const Series& heeded) {
        return filter_->advance(heeded, row, (row + 1) % 2, row % 2,
                                row + 1 == rows ? probabilities_ : std::span<double>());
      };
      // Particles that none of the readings fits can only go on without that row.
      if (advance(series) == log_of_zero) {
        advance({&run_.readings, {}, false});
        collapsed = true;
      }
      collapsed |= filter_->effective_size() < collapsed_below;
    }
    if (collapsed) ++trials_.collapses_;
  }

  /// The filter calls each target's likeliest level. The exact filter knows the probability that
  /// its call is wrong. That has the same mean as counting the wrong calls, and varies far less.
  /// Particles may be sure of a wrong call, so theirs are counted.
  [[nodiscard]] double wrong_calls() const {
    const std::vector<std::size_t>& first = trials_.process_.first_levels();
    double wrong = 0;
    for (const std::uint32_t node : trials_.targets_) {
      const auto levels =
          std::span(probabilities_).subspan(first[node], first[node + 1] - first[node]);
      const auto call = static_cast<Level>(std::ranges::max_element(levels) - levels.begin());
      if (trials_.chain_ != nullptr) {
        for (Level level = 0; level < levels.size(); ++level)
          wrong += level == call ? 0 : levels[level];
      } else if (call != run_.states.back().level(node_id(node))) {
        ++wrong;
      }
    }
    return wrong;
  }

  Trials& trials_;
  std::optional<std::size_t> number_;
  Run run_;
  std::unique_ptr<Filter> filter_;
  std::vector<double> probabilities_;
};

Trials::Trials(const Network& network, const ChooseOptions& options, const Process& process,
               const Chain* chain, std::size_t particles, std::uint64_t series,
               const Budget& budget)
    : network_(network),
      options_(options),
      process_(process),
      chain_(chain),
      particles_(particles),
      seed_(mix(mix(options.filter.seed) + series)),
      budget_(budget),
      given_(sized(options.measured, network.model(), "the set of measured nodes") |
             driven_nodes(network, options.filter.inputs, options.filter.fixed)) {
  const NodeSet targets = sized(options.targets, network.model(), "the set of targets");
  targets_ = members(targets.none() ? ~targets : targets);
}

void Trials::run(std::span<const SensorList> panels, std::size_t runs) {
  struct Job {
    const SensorList* panel;
    std::vector<double>* errors;
    std::size_t known;
  };
  budget_.require(static_cast<double>(panels.size() * sizeof(double)) * static_cast<double>(runs),
                  "the list of errors");
  std::vector<Job> jobs;
  std::size_t first = runs;
  for (const SensorList& panel : panels) {
    std::vector<double>& errors = errors_[panel];
    if (errors.size() >= runs) continue;
    jobs.push_back({&panel, &errors, errors.size()});
    first = std::min(first, errors.size());
    filtered_ += runs - errors.size();
    errors.resize(runs);
  }
  // The panels of one run lie side by side, so that a thread seldom simulates a run for just one.
  PerThread<Judge> judges([&] { return Judge(*this); });
  parallel_ranges((runs - first) * jobs.size(), [&](std::size_t begin, std::size_t end) {
    Judge& judge = judges.local();
    const auto work = [&] {
      for (std::size_t i = begin; i < end; ++i) {
        const std::size_t number = first + i / jobs.size();
        const auto& [panel, errors, known] = jobs[i % jobs.size()];
        if (number >= known) (*errors)[number] = judge.error(number, *panel);
      }
    };
    isolated(work, 1);
  });
}

double Trials::collapsed() const {
  return static_cast<double>(collapses_) / static_cast<double>(std::max<std::size_t>(filtered_, 1));
}

}  // namespace pbnobs::detail
