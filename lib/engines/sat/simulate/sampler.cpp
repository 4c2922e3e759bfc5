#include "engines/sat/simulate/sampler.hpp"

#include <algorithm>
#include <bit>

namespace pbnobs::detail {
namespace {

/// Short words are the likeliest to keep a cycle going. Most pairs have settled after these steps,
/// and longer runs found no more in the same time. Every word length divides them, so a sampled
/// pair is at the start of its word.
constexpr std::array<std::size_t, 8> word_lengths{1, 1, 1, 2, 3, 4, 6, 12};
constexpr std::size_t tied_steps = 12, settling_steps = 24, watched_steps = 24;

/// Choosing and compiling one rule takes as long as simulating this many gates.
constexpr std::size_t compiling_work = 60;

std::uint64_t filled(bool value) { return value ? ~std::uint64_t{0} : 0; }

/// A count for each bit of a word.
class LaneCounts {
 public:
  void add(std::uint64_t lanes) {
    for (std::size_t digit = 0; lanes != 0; ++digit) {
      if (digit == digits_.size()) digits_.push_back(0);
      lanes &= ~(digits_[digit] ^= lanes);
    }
  }
  /// Narrows `lanes` to those with the least count, and gives that.
  std::size_t least(std::uint64_t& lanes) const {
    std::size_t count = 0;
    for (std::size_t digit = digits_.size(); digit-- > 0;) {
      const std::uint64_t zeros = lanes & ~digits_[digit];
      count = 2 * count + (zeros == 0 ? 1 : 0);
      if (zeros != 0) lanes = zeros;
    }
    return count;
  }

 private:
  std::vector<std::uint64_t> digits_;
};

}  // namespace

Sampler::Sampler(const Dynamics& dynamics, Region cone, const Budget& budget, std::uint64_t seed)
    : dynamics_(dynamics), cone_(std::move(cone)), budget_(budget), random_(seed) {
  for (const Signal signal : cone_) {
    switches_ |= dynamics.has_modes(signal) || dynamics.branches(signal, 0).size() != 1;
    inputs_.push_back(std::ranges::equal(dynamics.regulators(signal), std::array{signal}));
  }
}

void Sampler::choose_word() {
  if (!switches_ && !word_.empty()) return;
  word_.resize(switches_ ? word_lengths[random_.below(word_lengths.size())] : 1);
  steps_.resize(word_.size());
  for (std::size_t t = 0; t < word_.size(); ++t) {
    compile(word_[t] = random_step(dynamics_, cone_, random_), steps_[t]);
    work_ += compiling_work * cone_.size();
    values_.resize(std::max(values_.size(), 1 + cone_.size() + steps_[t].gates.size()));
  }
  next_.resize(values_.size());
}

void Sampler::compile(const TraceStep& step, Step& compiled) const {
  // A logic whose values are the slots that will hold them.
  struct Recorder {
    std::vector<Gate>& gates;
    std::size_t first;

    Expr add(Gate gate) {
      gates.push_back(gate);
      return Expr::of_gate(static_cast<std::uint32_t>(first + gates.size() - 1));
    }
    Expr conjunction(Expr a, Expr b) { return add({Gate::Kind::conjunction, a, b}); }
    Expr parity(Expr a, Expr b) { return add({Gate::Kind::parity, a, b}); }
    static Expr negated_if(Expr a, bool flip) { return a.negated_if(flip); }
  };
  compiled = {};
  std::vector<Expr> slots;
  for (const Signal signal : cone_) {
    if (dynamics_.is_known_input(signal)) {
      compiled.results.push_back(Expr::constant(holds(step.inputs_on, signal)));
      continue;
    }
    const Branch& branch = dynamics_.branches(signal, step.mode[0])[step.branch_of(signal, 0)];
    slots.assign(1, Expr::constant(false));
    for (const Signal regulator : branch.regulators)
      slots.push_back(Expr::of_gate(static_cast<std::uint32_t>(1 + place_in(cone_, regulator))));
    compiled.results.push_back(
        branch.function->program.run(slots, Recorder{compiled.gates, 1 + cone_.size()}));
  }
}

/// While they are `tied`, the second copy takes the first one's readings. That steers it to where
/// the readings are the same anyway.
void Sampler::advance(std::size_t steps, bool tied) {
  const WordLogic logic;
  for (; steps > 0; --steps) {
    budget_.check();
    const auto& [gates, results] = steps_[time_++ % steps_.size()];
    Block* const values = values_.data();
    Block* out = values + 1 + cone_.size();
    for (const Gate& gate : gates) *out++ = gate.apply(logic, values);
    out = next_.data() + 1;
    for (const Expr result : results)
      *out++ = WordLogic::negated_if(values[result.gate()], result.negated());
    values_.swap(next_);
    work_ += gates.size() + results.size();
    if (!tied) continue;
    for (const auto place : read_)
      std::copy_n(values_[1 + place].begin(), words, values_[1 + place].begin() + words);
  }
}

/// Each bit is set with probability 2^-rarity.
std::uint64_t Sampler::sparse_word(unsigned rarity) {
  std::uint64_t word = ~std::uint64_t{0};
  for (; rarity > 0 && word != 0; --rarity) word &= random_.word();
  return word;
}

/// A random rarity, which picks anything from half of `count` things down to about one.
unsigned Sampler::any_rarity(std::size_t count) {
  return static_cast<unsigned>(1 + random_.below(std::bit_width(count)));
}

void Sampler::start_afresh(std::span<const Trace> seeds) {
  for (std::size_t w = 0; w < words; ++w) {
    const Trace* seed =
        seeds.empty() || random_.bit() ? nullptr : &seeds[random_.below(seeds.size())];
    // Some start mostly false and some mostly true, to wake modules that need many like inputs.
    const bool mostly = random_.bit();
    // The inputs never settle, so in most words they take every combination alike.
    const bool even = seed == nullptr && random_.below(4) != 0;
    const unsigned rarity = seed != nullptr ? 1 + any_rarity(cone_.size() / 4 + 1) : any_rarity(4);
    for (std::size_t i = 0; i < cone_.size(); ++i) {
      values_[1 + i][w] = values_[1 + i][words + w] =
          filled(seed != nullptr ? holds(seed->on, cone_[i]) : mostly) ^
          sparse_word(even && inputs_[i] ? 1 : rarity);
    }
    if (seed == nullptr || random_.bit()) continue;
    for (const auto place : free_)
      values_[1 + place][words + w] ^= filled(holds(seed->differing[0], cone_[place]));
  }
  if (random_.bit()) advance(tied_steps, true);
  for (std::size_t w = words; w < 2 * words; ++w) {
    const unsigned rarity = any_rarity(free_.size());
    for (const auto place : free_) values_[1 + place][w] ^= sparse_word(rarity);
  }
}

/// Starts near a pair that was found, to find one with fewer differences. Each lane takes one of
/// its two states, and a random part of its differences.
void Sampler::start_between(const Pair& pair) {
  constexpr std::uint64_t half = 0xffff'ffff;
  for (std::size_t w = 0; w < words; ++w) {
    const unsigned loss = any_rarity(pair.differing);
    for (std::size_t i = 0; i < cone_.size(); ++i) {
      const auto [first, second] = pair.values[i];
      values_[1 + i][w] = (filled(first) & half) | (filled(second) & ~half);
      values_[1 + i][words + w] = values_[1 + i][w] ^ (first == second ? 0 : ~sparse_word(loss));
    }
  }
}

/// Lets all lanes settle. Of those that still differ unseen, gives the one with the fewest nodes.
std::optional<Sampler::Pair> Sampler::best_lane() {
  const auto add_differences = [&](Lanes& lanes, std::uint32_t place) {
    const Block& both = values_[1 + place];
    for (std::size_t w = 0; w < words; ++w) lanes[w] |= both[w] ^ both[words + w];
  };
  advance(tied_steps, true);
  advance(settling_steps, false);
  std::vector<Lanes> ever(cone_.size());
  Lanes seen{};
  Lanes hidden{};  // apart, and not seen so far
  for (std::size_t step = 0; step < watched_steps; ++step) {
    advance(1, false);
    for (const auto place : read_) add_differences(seen, place);
    hidden = {};
    for (const auto place : free_) add_differences(hidden, place);
    for (std::size_t w = 0; w < words; ++w) hidden[w] &= ~seen[w];
    if (hidden == Lanes{}) return {};
    for (const auto place : free_) add_differences(ever[place], place);
  }
  std::optional<Pair> best;
  for (std::size_t w = 0; w < words; ++w) {
    if (hidden[w] == 0) continue;
    LaneCounts counts;
    for (const auto place : free_) counts.add(ever[place][w]);
    const std::size_t differing = counts.least(hidden[w]);
    if (best && best->differing <= differing) continue;
    best = {differing};
    const std::uint64_t lane = hidden[w] & (0 - hidden[w]);
    for (std::size_t i = 0; i < cone_.size(); ++i) {
      const Block& both = values_[1 + i];
      best->values.push_back({(both[w] & lane) != 0, (both[words + w] & lane) != 0});
      best->ever_differs.push_back((ever[i][w] & lane) != 0);
    }
  }
  return best;
}

std::optional<Trace> Sampler::sample(const Region& allowed, std::span<const Trace> seeds) {
  free_.clear();
  read_.clear();
  for (std::uint32_t i = 0; i < cone_.size(); ++i)
    (holds(allowed, cone_[i]) ? free_ : read_).push_back(i);
  choose_word();
  time_ = 0;
  start_afresh(seeds);
  auto best = best_lane();
  if (!best) return {};
  while (best->differing > 1) {
    start_between(*best);
    auto smaller = best_lane();
    if (!smaller || smaller->differing >= best->differing) break;
    best = std::move(smaller);
  }
  // The second list of differences stands for those of all later steps.
  Trace pair{{}, {{}, {}}, word_};
  for (std::size_t i = 0; i < cone_.size() && !dynamics_.is_output(cone_[i]); ++i) {
    const auto [first, second] = best->values[i];
    if (first) pair.on.push_back(cone_[i]);
    if (first != second) pair.differing[0].push_back(cone_[i]);
    if (best->ever_differs[i]) pair.differing[1].push_back(cone_[i]);
  }
  return pair;
}

}  // namespace pbnobs::detail
