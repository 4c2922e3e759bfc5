// A particle filter for a chain whose states are discrete, and so are often met twice.
//
// A belief is a *cloud*: distinct states, each with a weight. A step sends particles out from those
// states, moves them in blocks, weighs them by the readings, and merges those that meet. The way
// back passes each state's smoothed weight to the states that its particles came from. Since merged
// particles share their future, that goes on working where a plain family tree would have died out.
//
// Each state has a *claim* to particles. Any positive claims give the right answer in the long run,
// since the particles' weights make up for them; good ones give it sooner. Where states are few
// beside the particles, we can see which of them matter, from a trial step and from an earlier
// journey.
#include "noise/particles/particle_filter.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "noise/particles/block.hpp"
#include "support/parallel.hpp"
#include "support/prefetch.hpp"

namespace pbnobs::detail {
namespace {

struct Cloud {
  /// The distinct states, and their weights, which sum to 1.
  std::vector<std::uint64_t> states;
  std::vector<double> weights;
  /// For each particle: its state in the cloud before, its state in this one, and its weight.
  std::vector<std::uint32_t> parents, places;
  std::vector<double> shares;
  std::size_t states_before = 0;
};

class ParticleFilter final : public Filter {
 public:
  ParticleFilter(const Process& process, std::size_t count, std::uint64_t seed,
                 const Budget& budget)
      : process_(process),
        count_(count),
        words_(process.words()),
        seed_(mix(seed)),
        budget_(budget),
        rules_(process.graph(), process.next_bits()),
        outputs_(process.graph(), process.outputs()),
        blocks_([this] { return ParticleBlock(process_, rules_, outputs_); }) {}

  [[nodiscard]] double slot_bytes() const override {
    return static_cast<double>(sizeof(Cloud) + count_ * (8 * words_ + 24));
  }
  [[nodiscard]] double working_bytes() const override {
    return static_cast<double>(count_ * (64 + 12 * most_hints));
  }
  [[nodiscard]] double effective_size() const override { return effective_; }

  double advance(const Series& series, std::size_t row, std::size_t from, std::size_t to,
                 std::span<double> probabilities) override {
    clouds_.resize(std::max(clouds_.size(), to + 1));
    Cloud& cloud = clouds_[to];
    Random random(seed_ + row);
    process_.observe(series, row, seen_);
    if (row == 0) {
      cloud.shares.assign(count_, 1 / static_cast<double>(count_));
    } else {
      process_.switching(*series.readings, row - 1, odds_);
      const Cloud& before = clouds_[from];
      claims_.clear();
      for (const double weight : before.weights) claims_.push_back(std::sqrt(weight));
      if (is_crowded(before)) rehearse(before, random, cloud);
      if (refining_) follow_hints(before, hints_[row - 1]);
      send_out(before, random.fraction(), cloud);
    }
    const double log_scale = move(row == 0 ? nullptr : &clouds_[from], random.word(), cloud);
    const double sum = std::accumulate(cloud.shares.begin(), cloud.shares.end(), 0.0);
    if (sum < std::numeric_limits<double>::min()) return log_of_zero;
    merge(cloud, 1 / sum);
    if (!probabilities.empty()) write(cloud, cloud.weights, probabilities);
    return log_scale + std::log(sum) + seen_.log_fixed;
  }

  void retreat(const Series& series, std::size_t row, std::size_t slot, std::size_t /*spare*/,
               std::span<double> probabilities) override {
    const Cloud& cloud = clouds_[slot];
    if (row + 1 == series.readings->rows.size()) {
      smoothed_ = cloud.weights;
      hints_.resize(row);
    } else if (!refining_ && is_crowded(cloud)) {
      leave_hints(cloud, hints_[row]);
    }
    write(cloud, smoothed_, probabilities);
    std::vector<double> shares(count_), earlier(row == 0 ? 0 : cloud.states_before);
    for (std::size_t i = 0; i < count_; ++i) {
      if (cloud.shares[i] == 0) continue;
      const std::uint32_t place = cloud.places[i];
      shares[i] = smoothed_[place] * (cloud.shares[i] / cloud.weights[place]);
      if (row > 0) earlier[cloud.parents[i]] += shares[i];
    }
    effective_ = 1 / std::inner_product(shares.begin(), shares.end(), shares.begin(), 0.0);
    least_smoothed_ = std::min(least_smoothed_, effective_);
    if (row > 0) find_merits(cloud, shares);
    smoothed_ = std::move(earlier);
  }

  bool refine() override {
    // With this many, chance moves a probability by less than 0.01.
    constexpr double plenty = 10'000;
    if (refining_ || hint_count_ == 0 || least_smoothed_ >= plenty) return false;
    seed_ = mix(seed_);
    return refining_ = true;
  }

 private:
  /// The hash of a state, and its merit on the first way back. A row's are sorted.
  using Hints = std::vector<std::pair<std::uint32_t, float>>;
  /// For each particle, in all rows together. A long series has hints for its later rows only.
  static constexpr std::size_t most_hints = 8;

  /// Whether each state gets enough particles to show what it is worth.
  [[nodiscard]] bool is_crowded(const Cloud& cloud) const {
    return 4 * cloud.weights.size() <= count_;
  }

  [[nodiscard]] std::uint32_t hash_of(const Cloud& cloud, std::size_t state) const {
    std::uint64_t hash = 0;
    for (std::size_t w = 0; w < words_; ++w) hash = mix(hash + cloud.states[state * words_ + w]);
    return static_cast<std::uint32_t>(hash);
  }

  /// A state's *merit* is the claim that would have made these shares of its particles vary least:
  /// its weight times the root mean square of their gains. The merits sum to 1, unless all are 0.
  void find_merits(const Cloud& cloud, std::span<const double> shares) {
    merits_.assign(cloud.states_before, 0);
    for (std::size_t first = 0, end = 0; first < count_; first = end) {
      double squares = 0;
      for (; end < count_ && cloud.parents[end] == cloud.parents[first]; ++end)
        squares += shares[end] * shares[end];
      merits_[cloud.parents[first]] += std::sqrt(squares * static_cast<double>(end - first));
    }
    normalise(merits_);
  }

  static void normalise(std::span<double> values) {
    const double sum = std::accumulate(values.begin(), values.end(), 0.0);
    for (double& value : values) value = sum > 0 ? value / sum : 0;
  }

  /// Most states lead to nothing that fits the next readings, and their particles are wasted. So
  /// the step is first taken on trial, and the states then claim by their merit. They keep a part
  /// of their old claims, as the trial may have missed what they can do.
  void rehearse(const Cloud& before, Random& random, Cloud& cloud) {
    constexpr double kept = 0.2;
    send_out(before, random.fraction(), cloud);
    move(&before, random.word(), cloud);
    find_merits(cloud, cloud.shares);
    normalise(claims_);
    for (std::size_t state = 0; state < claims_.size(); ++state)
      claims_[state] = kept * claims_[state] + (1 - kept) * merits_[state];
  }

  /// A trial sees one row ahead, and the way back has seen them all.
  void leave_hints(const Cloud& cloud, Hints& hints) {
    constexpr double least_merit = 1e-4;
    for (std::size_t state = 0; state < merits_.size(); ++state) {
      if (merits_[state] < least_merit || hint_count_ == most_hints * count_) continue;
      hints.emplace_back(hash_of(cloud, state), static_cast<float>(merits_[state]));
      ++hint_count_;
    }
    std::ranges::sort(hints);
  }

  void follow_hints(const Cloud& before, const Hints& hints) {
    normalise(claims_);
    for (std::size_t state = 0; !hints.empty() && state < claims_.size(); ++state) {
      const std::uint32_t hash = hash_of(before, state);
      const auto hint = std::ranges::lower_bound(hints, std::pair(hash, 0.0F));
      if (hint != hints.end() && hint->first == hash) claims_[state] += hint->second;
    }
  }

  /// Systematic resampling, in proportion to each state's claim. A plain claim is the square root
  /// of the weight, which keeps an unlikely state alive until later readings can speak for it. Each
  /// particle's weight makes up for all this.
  void send_out(const Cloud& before, double offset, Cloud& cloud) const {
    cloud.states_before = before.weights.size();
    cloud.parents.assign(count_, 0);
    cloud.shares.assign(count_, 0);
    const double per_claim =
        static_cast<double>(count_) / std::accumulate(claims_.begin(), claims_.end(), 0.0);
    std::size_t sent = 0;
    for (std::uint32_t state = 0; state < before.weights.size(); ++state) {
      const double expected = claims_[state] * per_claim;
      offset += expected;
      const std::size_t end = std::min(count_, static_cast<std::size_t>(offset));
      // A state that is sure to get particles passes on just its own weight.
      const double share =
          end == sent
              ? 0
              : before.weights[state] / (expected < 1 ? expected : static_cast<double>(end - sent));
      for (; sent < end; ++sent) {
        cloud.parents[sent] = state;
        cloud.shares[sent] = share;
      }
    }
  }

  /// Gives each particle its next state, and multiplies its share by the probability of the
  /// readings there. That may be tiny for all of them, so a common factor is left out, and its
  /// logarithm is returned. Each block has a seed of its own, whichever thread takes it.
  double move(const Cloud* before, std::uint64_t seed, Cloud& cloud) {
    cloud.states.resize(count_ * words_);
    hashes_.resize(count_);
    log_scales_.resize((count_ + Lanes::count - 1) / Lanes::count);
    parallel_ranges(log_scales_.size(), [&](std::size_t begin, std::size_t end) {
      ParticleBlock& block = blocks_.local();
      for (std::size_t b = begin; b < end; ++b) {
        budget_.check();
        const std::size_t first = b * Lanes::count, size = std::min(Lanes::count, count_ - first);
        if (before != nullptr) {
          block.step(before->states.data(), {&cloud.parents[first], size}, odds_, seen_, seed + b);
        } else {
          block.start(seen_, seed + b);
        }
        block.store(&cloud.states[first * words_], size);
        log_scales_[b] = weigh(block, {&cloud.shares[first], size});
        for (std::size_t i = first; i < first + size; ++i) hashes_[i] = hash_of(cloud, i);
      }
    });
    const double most = *std::ranges::max_element(log_scales_);
    for (std::size_t b = 0; b < log_scales_.size(); ++b) {
      const double factor = most == log_of_zero ? 0 : std::exp(log_scales_[b] - most);
      for (std::size_t i = b * Lanes::count; i < std::min(count_, (b + 1) * Lanes::count); ++i)
        cloud.shares[i] *= factor;
    }
    return most;
  }

  /// The same for one block. Its particles have few distinct weights, which are remembered.
  static double weigh(const ParticleBlock& block, std::span<double> shares) {
    double most = log_of_zero;
    for (std::size_t i = 0; i < shares.size(); ++i) most = std::max(most, block.log_weight(i));
    std::array<std::pair<double, double>, 64> known;
    known.fill({0, 1});
    for (std::size_t i = 0; most > log_of_zero && i < shares.size(); ++i) {
      const double exponent = block.log_weight(i) - most;
      auto& entry = known[mix(std::bit_cast<std::uint64_t>(exponent)) % known.size()];
      if (entry.first != exponent) entry = {exponent, std::exp(exponent)};
      shares[i] *= entry.second;
    }
    return most;
  }

  /// Moves the distinct states to the front, and multiplies every weight by `factor`.
  void merge(Cloud& cloud, double factor) {
    constexpr std::uint32_t unused = ~0U;
    table_.assign(std::bit_ceil(2 * count_), unused);
    const std::size_t mask = table_.size() - 1;
    std::uint64_t* const states = cloud.states.data();
    cloud.weights.clear();
    cloud.places.resize(count_);
    double squares = 0;
    for (std::size_t i = 0; i < count_; ++i) {
      if (i % 4096 == 0) budget_.check();
      if (i + prefetch_distance < count_) prefetch(&table_[hashes_[i + prefetch_distance] & mask]);
      const double share = cloud.shares[i] *= factor;
      if (share == 0) continue;
      squares += share * share;
      const std::uint32_t hash = hashes_[i];
      const auto is_same = [&](std::uint32_t place) {
        if (hashes_[place] != hash) return false;
        std::uint64_t differing = 0;
        for (std::size_t w = 0; w < words_; ++w)
          differing |= states[place * words_ + w] ^ states[i * words_ + w];
        return differing == 0;
      };
      std::size_t entry = hash & mask;
      while (table_[entry] != unused && !is_same(table_[entry])) entry = (entry + 1) & mask;
      if (table_[entry] == unused) {
        const std::size_t place = table_[entry] = static_cast<std::uint32_t>(cloud.weights.size());
        for (std::size_t w = 0; w < words_; ++w)
          states[place * words_ + w] = states[i * words_ + w];
        hashes_[place] = hash;
        cloud.weights.push_back(0);
      }
      cloud.weights[cloud.places[i] = table_[entry]] += share;
    }
    effective_ = 1 / squares;
  }

  /// The weights are first summed by the value of each byte of the state, so that one addition
  /// serves eight Boolean nodes.
  void write(const Cloud& cloud, std::span<const double> weights, std::span<double> probabilities) {
    constexpr std::size_t byte_values = 256;
    by_byte_.assign(8 * words_ * byte_values, 0);
    parallel_for(words_, [&](std::size_t w) {
      budget_.check();
      double* const sums = &by_byte_[8 * w * byte_values];
      const std::size_t bytes = std::min<std::size_t>(8, (process_.bits() + 7) / 8 - 8 * w);
      for (std::size_t i = 0; i < weights.size(); ++i) {
        std::uint64_t word = cloud.states[i * words_ + w];
        for (std::size_t b = 0; b < bytes; ++b, word >>= 8U)
          sums[b * byte_values + word % byte_values] += weights[i];
      }
    });
    process_.clear(probabilities);
    const auto write_field = [&](const BitField& field) {
      const auto levels = probabilities.subspan(process_.first_levels()[field.node], field.top + 1);
      const std::size_t mask = (std::size_t{1} << field.width) - 1;
      if (field.first % 8 + field.width <= 8) {
        for (std::size_t byte = 0; byte < byte_values; ++byte) {
          const double sum = by_byte_[field.first / 8 * byte_values + byte];
          if (sum > 0) levels[byte >> field.first % 8 & mask] += sum;
        }
      } else {
        budget_.check();
        for (std::size_t i = 0; i < weights.size(); ++i)
          levels[level_in(&cloud.states[i * words_], field)] += weights[i];
      }
      normalise(levels);
    };
    std::ranges::for_each(process_.fields(), write_field);
  }

  static Level level_in(const std::uint64_t* state, const BitField& field) {
    Level level = 0;
    for (unsigned b = field.first + field.width; b-- > field.first;)
      level = 2 * level + static_cast<Level>(state[b / 64] >> b % 64 & 1U);
    return level;
  }

  const Process& process_;
  std::size_t count_, words_;
  std::uint64_t seed_;
  const Budget& budget_;
  Circuit rules_, outputs_;
  PerThread<ParticleBlock> blocks_;
  std::vector<Cloud> clouds_;
  /// On the way back: the weight of each state of the next cloud to be visited, given all rows.
  std::vector<double> smoothed_;
  double effective_ = 0, least_smoothed_ = std::numeric_limits<double>::infinity();
  std::vector<Hints> hints_;
  std::size_t hint_count_ = 0;
  /// This is the second journey, which follows the hints.
  bool refining_ = false;
  Observation seen_;
  RuleOdds odds_;
  std::vector<std::uint32_t> hashes_, table_;
  std::vector<double> claims_, merits_, log_scales_, by_byte_;
};

}  // namespace

void check_particles(const FilterOptions& options) {
  constexpr std::size_t most = 1'000'000'000;
  if (!options.particles) return;
  if (options.method == FilterMethod::exact) throw Error("the exact method takes no --particles");
  if (*options.particles == 0 || *options.particles > most)
    throw Error("--particles is a number from 1 to " + std::to_string(most));
}

std::unique_ptr<Filter> particle_filter(const Process& process, std::size_t count,
                                        std::uint64_t seed, const Budget& budget) {
  return std::make_unique<ParticleFilter>(process, count, seed, budget);
}

double particle_cost(const Process& process) {
  constexpr double each_particle = 40, each_bit = 0.2, each_gate = 0.02;
  return each_particle + each_bit * process.bits() +
         each_gate * static_cast<double>(process.graph().size() + process.next_bits().size());
}

}  // namespace pbnobs::detail
