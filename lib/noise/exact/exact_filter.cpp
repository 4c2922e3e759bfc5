// The forward-backward algorithm for hidden Markov chains, without the chain's matrix.
//
// A step forward applies the rules, then the flips, and then multiplies each state by the
// probability of the row's readings there. The belief is not divided by its sum at once, which
// would take a pass of its own: the next row's weights do that. The way back carries the *future*,
// the probability of the later rows from each state, scaled so that its mean under the belief is 1.
#include "noise/exact/exact_filter.hpp"

#include <algorithm>
#include <numeric>

#include "noise/exact/wide.hpp"

namespace pbnobs::detail {
namespace {

/// The probability of one row's readings in each state. That of the sensors is a product of a
/// factor for the state's place in its tile and one for the tile. Codes that are no level get 0.
template <class Number>
class RowWeights {
 public:
  explicit RowWeights(const Chain& chain)
      : chain_(chain),
        inner_(chain.tiling.size),
        outer_(chain.tiling.count),
        by_outputs_(chain.outputs.size()) {}

  /// Gives a lower bound on the weights that are not 0, without `factor`.
  double set(const Observation& seen, Number factor) {
    const Process& process = chain_.process;
    double least = 1;
    inner_[0] = 1;
    outer_[0] = factor;
    for (std::size_t f = 0; f < seen.levels.size(); ++f) {
      const BitField& field = process.fields()[f];
      const Odds odds = seen.levels[f] ? process.reading(field.top) : Odds{1, 1};
      const bool inner = f < chain_.tiling.fields;
      extend(inner ? inner_.data() : outer_.data(), field.first - (inner ? 0 : chain_.tiling.bits),
             field, seen.levels[f].value_or(0), odds);
      least *= odds.least();
    }
    for (std::size_t group = 0; group < by_outputs_.size(); ++group) {
      const auto outputs = std::span(seen.outputs).subspan(8 * group);
      const auto bits = static_cast<unsigned>(std::min<std::size_t>(outputs.size(), 8));
      by_outputs_[group].clear();
      if (std::ranges::count(outputs.first(bits), std::optional<bool>()) == bits) continue;
      by_outputs_[group].resize(std::size_t{1} << bits, 1);
      for (unsigned bit = 0; bit < bits; ++bit) {
        const Odds odds = outputs[bit] ? process.reading(1) : Odds{1, 1};
        extend(by_outputs_[group].data(), bit, {}, outputs[bit].value_or(false) ? 1 : 0, odds);
        least *= odds.least();
      }
    }
    return least;
  }

  struct Summary {
    Number sum = 0;
    /// For doubles, the least value that is not 0.
    double least = 1;
  };

  /// Multiplies the values of a tile by their weights.
  Summary apply(std::size_t tile, Number* values) const {
    const std::size_t size = chain_.tiling.size;
    for (std::size_t group = 0; group < by_outputs_.size(); ++group) {
      if (by_outputs_[group].empty()) continue;
      const std::uint8_t* const outputs = chain_.outputs[group].data() + tile * size;
      const Number* const weights = by_outputs_[group].data();
      for (std::size_t i = 0; i < size; ++i) values[i] *= weights[outputs[i]];
    }
    if constexpr (has_kernels<Number>) {
      if (size >= BeliefKernels::least_size) {
        const auto [sum, least] =
            chain_.tiling.kernels.weigh(values, inner_.data(), outer_[tile], size);
        return {sum, least};
      }
    }
    Summary summary;
    for (std::size_t i = 0; i < size; ++i) {
      if (is_zero(values[i])) continue;
      summary.sum += values[i] = values[i] * inner_[i] * outer_[tile];
      if constexpr (has_kernels<Number>)
        summary.least = std::min(summary.least, values[i] > 0 ? values[i] : 1);
    }
    return summary;
  }

 private:
  /// `table` has the weights of the lowest `bits` bits. This adds the field above them.
  static void extend(Number* table, unsigned bits, const BitField& field, Level reading,
                     Odds odds) {
    const std::size_t size = std::size_t{1} << bits;
    for (Level level = 1U << field.width; level-- > 0;) {
      const double weight = level > field.top ? 0 : level == reading ? odds.keep : odds.move;
      Number* const to = table + level * size;
      if (weight != 1) {
        for (std::size_t i = 0; i < size; ++i) to[i] = table[i] * weight;
      } else if (level > 0) {
        std::copy_n(table, size, to);
      }
    }
  }

  const Chain& chain_;
  LargeArray<Number> inner_, outer_;
  /// For each table of `Chain::outputs`; empty where none of its outputs is read.
  std::vector<std::vector<Number>> by_outputs_;
};

/// Sums an array over all fields but one, for each field in turn. The top field's sums are those of
/// the array's halves. Adding the halves then removes that field, so all n fields cost two passes.
template <class Number>
class Marginals {
 public:
  explicit Marginals(const Chain& chain)
      : chain_(chain), inner_(std::span(chain.process.fields()).first(chain.tiling.fields)) {
    for (const BitField& field : inner_) levels_ += field.top + 1;
    sums_.resize(levels_ * chain.tiling.count);
    totals_.resize(chain.tiling.count);
  }

  /// `scratch` has room for half a tile, and may be `values`.
  void add_tile(std::size_t tile, const Number* values, Number* scratch) {
    totals_[tile] =
        fold(inner_, chain_.tiling.size, values, scratch, sums_.data() + tile * levels_);
  }

  /// Call this once every tile is added.
  void write(std::span<double> probabilities) {
    const Process& process = chain_.process;
    all_.assign(probabilities.size(), 0);
    for (std::size_t tile = 0; tile < totals_.size(); ++tile) {
      for (std::size_t i = 0; i < levels_; ++i) all_[i] += sums_[tile * levels_ + i];
    }
    fold(std::span(process.fields()).subspan(inner_.size()), totals_.size(), totals_.data(),
         totals_.data(), all_.data() + levels_);
    process.clear(probabilities);
    const Number* sums = all_.data();
    for (const BitField& field : process.fields()) {
      const Number total = std::accumulate(sums, sums + field.top + 1, Number(0));
      for (Level level = 0; level <= field.top; ++level)
        probabilities[process.first_levels()[field.node] + level] = narrowed(*sums++ / total);
    }
  }

 private:
  /// Writes a sum for each level of each field, and gives the total.
  Number fold(std::span<const BitField> fields, std::size_t size, const Number* values,
              Number* scratch, Number* sums) const {
    for (const BitField& field : fields) sums += field.top + 1;
    for (std::size_t f = fields.size(); f-- > 0; values = scratch) {
      const BitField& field = fields[f];
      sums -= field.top + 1;
      size >>= field.width;
      if constexpr (has_kernels<Number>) {
        if (field.top == 1 && 2 * size >= BeliefKernels::least_size) {
          std::ranges::copy(chain_.tiling.kernels.fold(values, 2 * size, scratch), sums);
          continue;
        }
      }
      for (Level level = 0; level <= field.top; ++level) {
        const Number* const part = values + level * size;
        sums[level] = std::accumulate(part, part + size, Number(0));
        for (std::size_t i = 0; i < size; ++i)
          scratch[i] = level == 0 ? part[i] : scratch[i] + part[i];
      }
    }
    return values[0];
  }

  const Chain& chain_;
  std::span<const BitField> inner_;
  std::size_t levels_ = 0;
  std::vector<Number> sums_, totals_, all_;
};

template <class Number>
class ExactFilter final : public Filter {
 public:
  ExactFilter(const Chain& chain, const Budget& budget)
      : chain_(chain),
        tiling_(chain.tiling),
        workers_(scratch_size(), budget),
        weights_(chain),
        marginals_(chain),
        summaries_(tiling_.count) {}

  [[nodiscard]] double slot_bytes() const override {
    return static_cast<double>(sizeof(Belief) + tiling_.states() * sizeof(Number));
  }
  [[nodiscard]] double working_bytes() const override {
    const std::size_t scratch = available_threads(0) * scratch_size();
    return slot_bytes() + static_cast<double>((parcel_count() + scratch) * sizeof(Number));
  }

  double advance(const Series& series, std::size_t row, std::size_t from, std::size_t to,
                 std::span<double> probabilities) override {
    Number* const values = slot(to).values.data();
    const Process& process = chain_.process;
    process.observe(series, row, seen_);
    if (row == 0) {
      double states = 1;
      for (const BitField& field : process.fields()) states *= field.top + 1;
      check_range(weights_.set(seen_, 1 / states) / states);
    } else {
      const Belief& before = slots_[from];
      process.switching(*series.readings, row - 1, odds_);
      check_range(weights_.set(seen_, Number(1) / before.sum) * least_prediction(before));
      apply_rules(before.values.data(), values, true);
      chain_.afterwards.across_tiles(workers_, values);
    }
    workers_.each(tiling_.count, [&](std::size_t tile, Number* scratch) {
      Number* const own = values + tile * tiling_.size;
      if (row == 0) {
        std::fill_n(own, tiling_.size, Number(1));
      } else {
        chain_.afterwards.within_tile(own);
      }
      summaries_[tile] = weights_.apply(tile, own);
      if (!probabilities.empty()) marginals_.add_tile(tile, own, scratch);
    });
    Belief& belief = slots_[to];
    belief.sum = 0;
    belief.least = 1;
    for (const auto& [sum, least] : summaries_) {
      belief.sum += sum;
      belief.least = std::min(belief.least, least);
    }
    if (is_zero(belief.sum)) return log_of_zero;
    if (!probabilities.empty()) marginals_.write(probabilities);
    return log_of(belief.sum) + seen_.log_fixed;
  }

  void retreat(const Series& series, std::size_t row, std::size_t at, std::size_t spare,
               std::span<double> probabilities) override {
    const bool last = row + 1 == series.readings->rows.size();
    if (!future_.data()) future_ = LargeArray<Number>(tiling_.states());
    chain_.process.observe(series, row, seen_);
    weights_.set(seen_, Number(1) / slots_[at].sum);
    workers_.each(tiling_.count, [&](std::size_t tile, Number* scratch) {
      Number* const future = future_.data() + tile * tiling_.size;
      if (last) std::fill_n(future, tiling_.size, Number(1));
      meet(slots_[at].values.data() + tile * tiling_.size, future, scratch);
      marginals_.add_tile(tile, scratch, scratch);
      if (row == 0) return;
      weights_.apply(tile, future);
      chain_.afterwards.within_tile(future);
    });
    marginals_.write(probabilities);
    if (row == 0) return;
    chain_.afterwards.across_tiles(workers_, future_.data());
    chain_.process.switching(*series.readings, row - 1, odds_);
    apply_rules(future_.data(), slot(spare).values.data(), false);
    std::swap(future_, slots_[spare].values);
  }

 private:
  struct Belief {
    LargeArray<Number> values;
    Number sum = 0;
    double least = 1;
  };

  Belief& slot(std::size_t number) {
    if (slots_.size() <= number) slots_.resize(number + 1);
    if (!slots_[number].values.data()) slots_[number].values = LargeArray<Number>(tiling_.states());
    return slots_[number];
  }

  [[nodiscard]] std::size_t scratch_size() const {
    return std::max(Flips::scratch_size(tiling_), Jumps::most_legs * tiling_.size);
  }
  [[nodiscard]] std::size_t parcel_count() const {
    return chain_.jumps ? chain_.jumps->parcels() : 0;
  }

  /// A lower bound on what matters in the next step. Where flips take every state to every other,
  /// the likeliest states give each state far more than the least likely ones could.
  [[nodiscard]] double least_prediction(const Belief& before) const {
    double least = chain_.least_transition;
    if (chain_.mixes_all) return least * narrowed(before.sum);
    for (const double weight : odds_.subnetworks) {
      if (weight > 0) least = std::min(least, chain_.least_transition * weight);
    }
    return least * before.least;
  }

  /// A double ends near 10^-308. The rest of the range keeps its digits, and the future finite.
  static void check_range(double least) {
    if (has_kernels<Number> && least < 1e-280) throw Underflow();
  }

  /// The rules, or the perturbation that takes their place.
  void apply_rules(const Number* from, Number* to, bool forward) {
    const bool perturbs = chain_.process.noise().perturbs;
    if (perturbs) {
      workers_.each(tiling_.count, [&](std::size_t tile, Number*) {
        std::fill_n(to + tile * tiling_.size, tiling_.size, Number(0));
        chain_.perturbation.within_tile(to + tile * tiling_.size, from + tile * tiling_.size);
      });
      chain_.perturbation.across_tiles(workers_, to, from);
    }
    const RuleStep<Number> step{odds_,    from,    to, chain_.perturbation.unflipped(),
                                perturbs, workers_};
    if (chain_.branches)
      return forward ? chain_.branches->forward(step) : chain_.branches->backward(step);
    if (!parcels_.data()) parcels_ = LargeArray<Number>(parcel_count());
    forward ? chain_.jumps->forward(step, parcels_.data())
            : chain_.jumps->backward(step, parcels_.data());
  }

  /// The future of a state that the belief rules out has no bound, and no use. So it is cleared.
  void meet(const Number* belief, Number* future, Number* product) const {
    if constexpr (has_kernels<Number>) {
      if (tiling_.size >= BeliefKernels::least_size)
        return tiling_.kernels.meet(belief, future, product, tiling_.size);
    }
    for (std::size_t i = 0; i < tiling_.size; ++i) {
      if (is_zero(belief[i])) future[i] = 0;
      product[i] = belief[i] * future[i];
    }
  }

  const Chain& chain_;
  const Tiling& tiling_;
  Workers<Number> workers_;
  RowWeights<Number> weights_;
  Marginals<Number> marginals_;
  std::vector<typename RowWeights<Number>::Summary> summaries_;
  std::vector<Belief> slots_;
  LargeArray<Number> future_, parcels_;
  Observation seen_;
  RuleOdds odds_;
};

}  // namespace

std::unique_ptr<Filter> exact_filter(const Chain& chain, NumberRange range, const Budget& budget) {
  if (range == NumberRange::wide) return std::make_unique<ExactFilter<Wide>>(chain, budget);
  return std::make_unique<ExactFilter<double>>(chain, budget);
}

}  // namespace pbnobs::detail
