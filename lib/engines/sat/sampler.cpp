#include "engines/sat/sampler.hpp"

#include <algorithm>
#include <bit>

namespace pbnobs::detail {
namespace {

/// Short words are the likeliest to keep a cycle going. A run settles, and is then watched for
/// about as long as the attractors of published models are. Every word length divides both times,
/// so a sampled pair is at the start of its word.
constexpr std::array<std::size_t, 8> word_lengths{1, 1, 1, 2, 3, 4, 6, 12};
constexpr std::size_t settling_steps = 96;
constexpr std::size_t watched_steps = 60;

std::uint64_t filled(bool value) { return value ? ~std::uint64_t{0} : 0; }

/// The lanes that differ from lane 0.
std::uint64_t departures(std::uint64_t word) { return word ^ filled((word & 1U) != 0); }

}  // namespace

Sampler::Sampler(const Dynamics& dynamics, Region cone, const Budget& budget)
    : dynamics_(dynamics),
      cone_(std::move(cone)),
      budget_(budget),
      values_(cone_.size()),
      next_(cone_.size()) {
  for (const Signal signal : cone_) {
    switches_ |= dynamics.has_modes(signal) || dynamics.branches(signal, 0).size() != 1;
  }
}

void Sampler::choose(const std::vector<TraceStep>& word) {
  word_ = word;
  time_ = 0;
  rules_.clear();
  operands_.clear();
  for (std::size_t i = 0; i < word.size() * cone_.size(); ++i) {
    const TraceStep& step = word[i / cone_.size()];
    const Signal signal = cone_[i % cone_.size()];
    Rule& rule = rules_.emplace_back(Rule{nullptr, operands_.size()});
    if (dynamics_.is_known_input(signal)) continue;
    const Branch& branch = dynamics_.branches(signal, step.mode[0])[step.branch_of(signal, 0)];
    rule.program = &branch.function->program;
    for (const Signal regulator : branch.regulators) {
      operands_.push_back(static_cast<std::uint32_t>(place_in(cone_, regulator)));
    }
    slots_.resize(std::max(slots_.size(), 1 + branch.regulators.size()));
  }
}

void Sampler::advance(std::size_t steps) {
  for (; steps > 0; --steps) {
    budget_.check();
    const std::size_t step = time_++ % word_.size();
    for (std::size_t i = 0; i < cone_.size(); ++i) {
      const auto [program, first] = rules_[step * cone_.size() + i];
      if (program == nullptr) {
        next_[i].fill(filled(holds(word_[step].inputs_on, cone_[i])));
        continue;
      }
      for (std::size_t k = 0; k < program->inputs; ++k)
        slots_[1 + k] = values_[operands_[first + k]];
      next_[i] = program->run(slots_);
    }
    values_.swap(next_);
  }
}

/// Each bit but bit 0 is set with probability 2^-rarity.
std::uint64_t Sampler::sparse_word(unsigned rarity) {
  std::uint64_t word = ~std::uint64_t{1};
  for (; rarity > 0; --rarity) word &= random_.word();
  return word;
}

std::optional<Trace> Sampler::sample(const Region& allowed, std::span<const Region> seeds) {
  std::vector<TraceStep> word(switches_ ? word_lengths[random_.below(word_lengths.size())] : 1);
  for (TraceStep& step : word) step = random_step(dynamics_, cone_, random_);
  choose(word);
  // Some runs start mostly false and some mostly true, to wake modules that need many like inputs.
  for (Block& block : values_) {
    for (std::size_t w = 0; w < block.size(); ++w) {
      block[w] = filled(random_.below(8) < 1 + w * 6 / (block.size() - 1));
    }
  }
  for (std::size_t w = 0; w < Block().size() && !seeds.empty(); ++w) {
    if (random_.bit()) continue;
    const Region& seed = seeds[random_.below(seeds.size())];
    const std::uint64_t odds = cone_.size() / (1 + random_.below(8)) + 1;
    for (std::size_t i = 0; i < cone_.size(); ++i) {
      values_[i][w] = filled(holds(seed, cone_[i]) != (random_.below(odds) == 0));
    }
  }
  if (random_.bit()) advance(settling_steps / 2);
  // From half of the nodes disturbed down to about one.
  const auto rarity = static_cast<unsigned>(1 + random_.below(std::bit_width(allowed.size())));
  for (const Signal node : allowed) {
    for (auto& word : values_[place_in(cone_, node)]) word ^= sparse_word(rarity);
  }
  return best_lane(allowed, allowed.size());
}

std::optional<Trace> Sampler::improve(const Trace& pair) {
  choose(pair.steps);
  for (std::size_t i = 0; i < cone_.size(); ++i) {
    const bool differs = holds(pair.differing[0], cone_[i]);
    for (unsigned w = 0; w < values_[i].size(); ++w) {
      // Either state may be the one that stays.
      values_[i][w] = filled(holds(pair.on, cone_[i]) != (differs && w % 2 == 1));
      if (differs) values_[i][w] ^= sparse_word(1 + w / 2);
    }
  }
  const Region nodes = pair.ever_differing();
  return best_lane(nodes, nodes.size() - 1);
}

std::optional<Trace> Sampler::best_lane(const Region& allowed, std::size_t most_nodes) {
  advance(settling_steps);
  std::vector<Block> ever(cone_.size());
  for (std::size_t step = 0; step < watched_steps; ++step) {
    advance(1);
    for (std::size_t i = 0; i < cone_.size(); ++i) {
      for (std::size_t w = 0; w < ever[i].size(); ++w) ever[i][w] |= departures(values_[i][w]);
    }
  }
  std::optional<std::pair<std::size_t, std::uint64_t>> best;  // a word, and a bit of it
  for (std::size_t w = 0; w < Block().size(); ++w) {
    std::uint64_t apart = 0;
    std::uint64_t seen = 0;
    for (std::size_t i = 0; i < cone_.size(); ++i) {
      apart |= departures(values_[i][w]);
      if (ever[i][w] != 0 && !holds(allowed, cone_[i])) seen |= ever[i][w];
    }
    for (std::uint64_t lanes = apart & ~seen; lanes != 0; lanes &= lanes - 1) {
      const std::uint64_t lane = lanes & (0 - lanes);
      const auto nodes = static_cast<std::size_t>(std::count_if(
          ever.begin(), ever.end(), [&](const Block& block) { return (block[w] & lane) != 0; }));
      if (nodes > most_nodes) continue;
      best = {w, lane};
      most_nodes = nodes - 1;
    }
  }
  if (!best) return {};
  const auto [w, lane] = *best;
  // The second list of differences stands for those of all later steps.
  Trace pair{{}, {{}, {}}, word_};
  for (std::size_t i = 0; i < cone_.size() && !dynamics_.is_output(cone_[i]); ++i) {
    if ((values_[i][w] & 1U) != 0) pair.on.push_back(cone_[i]);
    if ((departures(values_[i][w]) & lane) != 0) pair.differing[0].push_back(cone_[i]);
    if ((ever[i][w] & lane) != 0) pair.differing[1].push_back(cone_[i]);
  }
  return pair;
}

}  // namespace pbnobs::detail
