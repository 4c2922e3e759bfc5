// `estimate_probabilities`: picks a filter, and takes it through the series and back.
#include "noise/probabilities.hpp"

#include <algorithm>
#include <numeric>

#include "noise/checkpoints.hpp"
#include "noise/exact/exact_filter.hpp"
#include "noise/particles/particle_filter.hpp"
#include "observer/readings.hpp"

namespace pbnobs {
namespace detail {
namespace {

/// The nodes whose choice of rule some step lacks.
NodeSet hidden_choices(const Model& model, const Readings& readings) {
  NodeSet hidden = ~NodeSet(model.size());
  const auto steps = std::span(readings.rows).first(readings.rows.size() - 1);
  for (std::size_t c = 0; c < readings.rules.size(); ++c) {
    hidden[index(readings.rules[c])] =
        std::ranges::any_of(steps, [&](const Readings::Row& row) { return !entry(row.rules, c); });
  }
  return hidden;
}

class Smoother {
 public:
  Smoother(const Process& process, const Readings& readings, const FilterOptions& options,
           const EstimateTuning& tuning, const Budget& budget, NoisyEstimate& result)
      : process_(process),
        series_{&readings, std::vector<std::size_t>(readings.sensors.size())},
        rows_(readings.rows.size()),
        width_(process.first_levels().back()),
        options_(options),
        tuning_(tuning),
        budget_(budget),
        result_(result) {
    std::iota(series_.columns.begin(), series_.columns.end(), 0);
  }

  void run() {
    // A step of the exact filter may take about this many nanoseconds of one thread. That admits 26
    // nodes in a few subnetworks, or about 18 that each choose between two rules unseen.
    constexpr double affordable_step = 5e8;
    const bool automatic = options_.method == FilterMethod::automatic;
    const NodeSet hidden = hidden_choices(process_.model(), *series_.readings);
    if (options_.method == FilterMethod::exact ||
        (automatic && Chain::step_cost(process_, hidden) <= affordable_step)) {
      try {
        return run_exact();
      } catch (const Interrupted&) {
        // Unless the budget is spent, this only says that the states would not fit.
        if (!automatic || budget_.exhausted()) throw;
      }
    }
    run_particles();
  }

 private:
  void run_exact() {
    result_.method = FilterMethod::exact;
    const Chain chain(process_, budget_, tuning_.exact);
    try {
      sweep(*exact_filter(chain, NumberRange::doubles, budget_));
    } catch (const Underflow&) {
      sweep(*exact_filter(chain, NumberRange::wide, budget_));
    }
  }

  void run_particles() {
    // Beyond 2,000 nodes, fewer particles keep a step's time and memory as they are there.
    constexpr std::size_t usual = 100'000, fewest = 1'000, most_bits = 2'000 * usual;
    result_.method = FilterMethod::particles;
    result_.particles = options_.particles.value_or(
        std::clamp(most_bits / std::max(process_.bits(), 1U), fewest, usual));
    sweep(*particle_filter(process_, result_.particles, options_.seed, budget_));
  }

  [[nodiscard]] std::size_t affordable_slots(const Filter& filter) const {
    // With more passes than this, the smoother would seem to hang.
    constexpr std::size_t most_passes = 16;
    // For the threads' stacks, and for huge pages that are partly used.
    constexpr double headroom = 1.05;
    // Particles may smooth twice, and then hold a third table for a while.
    const double tables = (result_.method == FilterMethod::exact ? 2.0 : 3.0) * sizeof(double) *
                          static_cast<double>(rows_ * width_);
    const auto bytes = [&](std::size_t slots) {
      return tables +
             headroom * (filter.working_bytes() + filter.slot_bytes() * static_cast<double>(slots));
    };
    const std::size_t fewest = slots_for(rows_, most_passes);
    budget_.require(tables, "the table of probabilities");
    if (result_.method == FilterMethod::exact) {
      budget_.require(bytes(fewest), "the exact filter", "; particles need less");
    } else {
      budget_.require(bytes(fewest), "the particle filter", "; take fewer --particles");
    }
    const auto ample = static_cast<std::size_t>(tuning_.ample_bytes / filter.slot_bytes());
    std::size_t slots = std::min(rows_ + 1, std::max(ample, slots_for(rows_, 2)));
    while (slots > fewest && !budget_.fits(bytes(slots))) slots -= (slots + 7) / 8;
    return std::max(slots, fewest);
  }

  void sweep(Filter& filter) {
    result_.filtered = {process_.first_levels()};
    progress_ = {.rows = rows_};
    log_likelihood_ = 0;
    const std::size_t slots = affordable_slots(filter);
    result_.filtered.values.reserve(rows_ * width_);
    std::optional<Smoothed> smoothed = journey(filter, slots);
    if (smoothed && filter.refine()) {
      if (const auto second = journey(filter, slots)) smoothed->merge(*second);
    }
    if (!smoothed) return;
    result_.smoothed = {process_.first_levels(), std::move(smoothed->values)};
    result_.smoother_collapse = smoothed->collapse;
  }

  struct Smoothed {
    std::vector<double> values;
    std::optional<Collapse> collapse;

    /// Two journeys go astray at different steps, so their mean is safer than either.
    void merge(const Smoothed& other) {
      for (std::size_t i = 0; i < values.size(); ++i) values[i] = (values[i] + other.values[i]) / 2;
      if (other.collapse && (!collapse || other.collapse->particles < collapse->particles))
        collapse = other.collapse;
    }
  };

  /// To the last row and back. It gives nothing if some row has probability 0.
  std::optional<Smoothed> journey(Filter& filter, std::size_t slots) {
    Smoothed smoothed;
    progress_.rows_smoothed = 0;
    const auto advance = [&](std::size_t row, std::size_t from, std::size_t to) {
      return row == progress_.rows_filtered
                 ? filter_row(filter, row, from, to)
                 : filter.advance(series_, row, from, to, {}) > log_of_zero;
    };
    const auto visit = [&](std::size_t row, std::size_t slot, std::size_t spare) {
      smoothed.values.resize(rows_ * width_);
      filter.retreat(series_, row, slot, spare,
                     std::span(smoothed.values).subspan(row * width_, width_));
      note_collapse(filter, row, smoothed.collapse);
      count(progress_.rows_smoothed);
    };
    rewind_rows(rows_, slots, {advance, visit});
    if (progress_.rows_smoothed < rows_) return {};
    return smoothed;
  }

  /// A row's first step forward, which gives its filtered probabilities.
  bool filter_row(Filter& filter, std::size_t row, std::size_t from, std::size_t to) {
    probabilities_.resize(width_);
    process_.observe(series_, row, seen_);
    // The last row's switching leads nowhere, but it too must be possible.
    const bool possible =
        process_.switching(*series_.readings, row, odds_) && seen_.log_fixed > log_of_zero;
    const double log_probability =
        possible ? filter.advance(series_, row, from, to, probabilities_) : log_of_zero;
    if (log_probability == log_of_zero) {
      if (possible && result_.method == FilterMethod::particles) {
        throw Interrupted("no particle fits the readings at step " + std::to_string(row) +
                          "; they may have probability 0, or need more --particles or --noise");
      }
      result_.contradiction = row;
      return false;
    }
    std::vector<double>& values = result_.filtered.values;
    values.insert(values.end(), probabilities_.begin(), probabilities_.end());
    log_likelihood_ += log_probability;
    if (row + 1 == rows_) result_.log_likelihood = static_cast<double>(log_likelihood_);
    note_collapse(filter, row, result_.filter_collapse);
    count(progress_.rows_filtered);
    return true;
  }

  static void note_collapse(const Filter& filter, std::size_t row, std::optional<Collapse>& worst) {
    if (filter.effective_size() < (worst ? worst->particles : collapsed_below))
      worst = {row, filter.effective_size()};
  }

  void count(std::size_t& rows_done) {
    ++rows_done;
    if (options_.progress) options_.progress(progress_);
  }

  const Process& process_;
  Series series_;
  std::size_t rows_, width_;
  const FilterOptions& options_;
  const EstimateTuning& tuning_;
  const Budget& budget_;
  NoisyEstimate& result_;
  Progress progress_;
  long double log_likelihood_ = 0;  // a sum of up to a million terms
  std::vector<double> probabilities_;
  Observation seen_;
  RuleOdds odds_;
};

}  // namespace

NoisyEstimate tuned_estimate(const Network& network, const Readings& readings,
                             const FilterOptions& options, const EstimateTuning& tuning) {
  validate(network.model(), readings);
  check_particles(options);
  NoisyEstimate result;
  if (options.method == FilterMethod::particles) result.method = options.method;
  result.limit = until_limit([&] {
    const Budget budget(options.limits);
    const Process process(network, options);
    budget.run([&] { Smoother(process, readings, options, tuning, budget, result).run(); });
  });
  return result;
}

}  // namespace detail

double ProbabilityTable::at(std::size_t step, NodeId node, Level level) const {
  if (step >= rows() || index(node) + 1 >= first.size() ||
      level >= first[index(node) + 1] - first[index(node)])
    throw Error("the table of probabilities has no such step, node or level");
  return values[step * first.back() + first[index(node)] + level];
}

NoisyEstimate estimate_probabilities(const Network& network, const Readings& readings,
                                     const FilterOptions& options) {
  return detail::tuned_estimate(network, readings, options, {});
}

}  // namespace pbnobs
