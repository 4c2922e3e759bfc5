#include "noise/particles/block.hpp"

#include <algorithm>
#include <cmath>

#include "support/transpose.hpp"

namespace pbnobs::detail {

Circuit::Circuit(const ExpressionGraph& graph, std::span<const Expr> roots) {
  ProgramCutter cutter(graph);
  program = cutter.cut(roots, inputs);
  for (const Expr root : roots) slots.push_back(cutter.slot(root));
}

ParticleBlock::ParticleBlock(const Process& process, const Circuit& rules, const Circuit& outputs)
    : process_(process),
      rules_(rules),
      outputs_(outputs),
      words_(process.words()),
      bits_(64 * words_),
      before_(64 * words_),
      gates_(1 + process.bits()) {}

void ParticleBlock::reset(std::uint64_t seed) {
  dice_ = LaneDice(seed);
  log_common_ = 0;
  log_own_.fill(0);
}

void ParticleBlock::start(const Observation& seen, std::uint64_t seed) {
  reset(seed);
  std::ranges::fill(bits_, Lanes{});
  observe(seen, true);
}

void ParticleBlock::step(const std::uint64_t* states, std::span<const std::uint32_t> parents,
                         const RuleOdds& odds, const Observation& seen, std::uint64_t seed) {
  reset(seed);
  for (std::size_t w = 0; w < words_; ++w) {
    Lanes* const rows = &bits_[64 * w];
    for (std::size_t i = 0; i < Lanes::count; ++i)
      rows[i % 64][i / 64] = i < parents.size() ? states[parents[i] * words_ + w] : 0;
    transpose_bits(rows);
  }
  apply_rules(odds);
  if (process_.noise().perturbs) perturb();
  observe(seen, false);
}

void ParticleBlock::store(std::uint64_t* states, std::size_t count) {
  for (std::size_t w = 0; w < words_; ++w) {
    Lanes* const rows = &bits_[64 * w];
    transpose_bits(rows);
    for (std::size_t i = 0; i < count; ++i) states[i * words_ + w] = rows[i % 64][i / 64];
  }
}

/// A rare event that later readings turn out to need would be left to a handful of particles. So it
/// is drawn more often than it should be, with the square root of its odds, and the weights make up
/// for that. A cap for each node leaves most particles without any such event in a step.
Lanes ParticleBlock::draw(double probability, const Lanes& among) {
  if (probability > 0.5) return among ^ draw(1 - probability, among);
  const double cap = 0.5 / static_cast<double>(process_.fields().size() + 1);
  if (probability == 0 || probability >= cap) return dice_.chance(probability, among);
  const double raised =
      std::min(cap, 1 / (1 + std::sqrt(1 - probability) / std::sqrt(probability)));
  const Lanes drawn = dice_.chance(raised, among);
  const double log_spared = std::log((1 - probability) / (1 - raised));
  log_common_ += log_spared;
  add_log_weight(~among, -log_spared);
  add_log_weight(drawn, std::log(probability / raised) - log_spared);
  return drawn;
}

/// Shares the lanes of `among` out among `count` choices, and calls `use(choice, lanes)` for each
/// that gets some. A choice of probability 0 never does, however the sums are rounded.
template <class Probability, class Use>
void ParticleBlock::share_out(Lanes among, std::size_t count, const Probability& probability,
                              const Use& use) {
  while (probability(count - 1) == 0) --count;
  double left = 1;
  for (std::size_t i = 0; i < count && !among.none(); ++i) {
    if (probability(i) == 0) continue;
    const bool last = i + 1 == count || probability(i) >= left;
    const Lanes taken = last ? among : draw(probability(i) / left, among);
    use(i, taken);
    among = among ^ taken;
    left -= probability(i);
  }
}

void ParticleBlock::evaluate(const Circuit& circuit) {
  for (std::size_t i = 0; i < circuit.inputs.size(); ++i) gates_[1 + i] = bits_[circuit.inputs[i]];
  circuit.program.run(gates_);
}

Lanes ParticleBlock::value(const Circuit& circuit, std::size_t root) const {
  return WordLogic::negated_if(gates_[circuit.slots[root].gate()], circuit.slots[root].negated());
}

void ParticleBlock::apply_rules(const RuleOdds& odds) {
  evaluate(rules_);
  before_.swap(bits_);
  std::ranges::fill(bits_, Lanes{});
  in_subnetwork_.assign(odds.subnetworks.size(), Lanes{});
  share_out(
      Lanes::all(), odds.subnetworks.size(), [&](std::size_t s) { return odds.subnetworks[s]; },
      [&](std::size_t s, const Lanes& lanes) { in_subnetwork_[s] = lanes; });
  const Model& model = process_.model();
  for (const BitField& field : process_.fields()) {
    Lanes others = Lanes::all();
    for (const RuleGroup& group : model.own(field.node)) {
      take_rule(field, model.rules(group), odds.rule(field.node), in_subnetwork_[group.subnetwork]);
      others = others ^ in_subnetwork_[group.subnetwork];
    }
    take_rule(field, model.common(field.node), odds.rule(field.node), others);
  }
}

void ParticleBlock::take_rule(const BitField& field, std::span<const Rule> rules,
                              std::optional<std::uint32_t> given, Lanes among) {
  if (among.none()) return;
  const auto fire = [&](std::size_t rule, const Lanes& lanes) {
    const std::size_t first = process_.first_bit(rules[rule]);
    for (unsigned b = 0; b < field.width; ++b)
      bits_[field.first + b] = bits_[field.first + b] | (lanes & value(rules_, first + b));
  };
  if (given || rules.size() == 1) return fire(given.value_or(0), among);
  share_out(
      among, rules.size(), [&](std::size_t r) { return rules[r].probability; }, fire);
}

void ParticleBlock::perturb() {
  Lanes perturbed{};
  for (const BitField& field : process_.fields()) {
    if (!field.flips) continue;
    const Lanes flipped = draw(process_.noise().rate);
    change_level(field, flipped, before_);
    perturbed = perturbed | flipped;
  }
  for (std::size_t b = 0; b < process_.bits(); ++b)
    bits_[b] = bits_[b] ^ (perturbed & (bits_[b] ^ before_[b]));
}

void ParticleBlock::observe(const Observation& seen, bool first_row) {
  for (std::size_t f = 0; f < seen.levels.size(); ++f) {
    const BitField& field = process_.fields()[f];
    const Odds odds = first_row ? Odds::uniform(field.top) : process_.afterwards(field);
    if (const auto reading = seen.levels[f]) {
      change_towards(field, odds, *reading);
    } else if (odds.move > 0) {
      change_level(field, draw(field.top * odds.move), bits_);
    }
  }
  bool evaluated = false;
  for (std::size_t j = 0; j < seen.outputs.size(); ++j) {
    const auto reading = seen.outputs[j];
    if (!reading) continue;
    if (!std::exchange(evaluated, true)) evaluate(outputs_);
    const Odds read = process_.reading(1);
    weigh(WordLogic::negated_if(value(outputs_, j), !*reading), read.keep, read.move);
  }
}

/// Draws the flip of a node that is read, given its reading, and weighs the particle by how likely
/// the reading was before that draw. A blind flip would leave almost no particle that fits, where
/// many nodes are read or the readings are nearly sure.
void ParticleBlock::change_towards(const BitField& field, Odds odds, Level reading) {
  const auto wanted = [&](unsigned b) { return (reading >> b & 1U) != 0; };
  Lanes matching = Lanes::all();
  for (unsigned b = 0; b < field.width; ++b)
    matching = matching & WordLogic::negated_if(bits_[field.first + b], !wanted(b));
  // The ways to this reading, from the level that it shows and from another.
  const Odds read = process_.reading(field.top);
  const double stays = odds.keep * read.keep, leaves = field.top * odds.move * read.move;
  const double arrives = odds.move * read.keep, stays_off = odds.keep * read.move;
  const double moves_off = (field.top - 1) * odds.move * read.move;
  weigh(matching, stays + leaves, arrives + stays_off + moves_off);
  if (odds.move == 0) return;

  const auto take = [&](double way, double others, const Lanes& among) {
    return way > 0 ? draw(way / (way + others), among) : Lanes{};
  };
  change_level(field, take(leaves, stays, matching), bits_);
  const Lanes arriving = take(arrives, stays_off + moves_off, ~matching);
  for (unsigned b = 0; b < field.width; ++b) {
    Lanes& bit = bits_[field.first + b];
    bit = wanted(b) ? bit | arriving : bit & ~arriving;
  }
  if (field.top > 1)
    change_level(field, take(moves_off, stays_off, ~(matching | arriving)), bits_, reading);
}

void ParticleBlock::change_level(const BitField& field, const Lanes& among,
                                 std::vector<Lanes>& bits, std::optional<Level> avoided) {
  Lanes* const code = &bits[field.first];
  if (field.top == 1) {
    *code = *code ^ among;
    return;
  }
  among.each([&](std::size_t lane) {
    Level level = 0;
    for (unsigned b = 0; b < field.width; ++b) level |= Level{code[b].test(lane)} << b;
    Level other = other_level(dice_.random(), level, field.top);
    while (other == avoided) other = other_level(dice_.random(), level, field.top);
    for (unsigned b = 0; b < field.width; ++b) {
      if (((level ^ other) >> b & 1U) != 0) code[b].flip(lane);
    }
  });
}

/// All particles get the greater factor in common, so that only the others need a visit.
void ParticleBlock::weigh(const Lanes& matching, double if_matching, double otherwise) {
  const auto [less, more] = std::minmax(if_matching, otherwise);
  log_common_ += std::log(more);
  if (less < more)
    add_log_weight(if_matching < otherwise ? matching : ~matching, std::log(less / more));
}

void ParticleBlock::add_log_weight(const Lanes& lanes, double term) {
  lanes.each([&](std::size_t lane) { log_own_[lane] += term; });
}

}  // namespace pbnobs::detail
