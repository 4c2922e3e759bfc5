#include "noise/exact/branches.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "noise/exact/wide.hpp"
#include "support/random.hpp"

namespace pbnobs::detail {
namespace {

std::uint32_t mask_of(const BitField& field) { return ((1U << field.width) - 1) << field.first; }

}  // namespace

/// The successors of one state after another, in one subnetwork. They are all the combinations of
/// an entry of `low` and one of `high`. Each list has half of the nodes that branch, so both are
/// short even where the successors are many.
template <class Number>
class Branches::Fan {
 public:
  struct Branch {
    std::uint32_t bits;
    Number weight;
  };

  Fan(const Branches& owner, std::uint32_t subnetwork, const RuleOdds& odds)
      : owner_(owner), tables_(owner.tables_[subnetwork]), taken_(tables_.size()) {
    for (const BitField& field : owner.process_.fields()) {
      const auto given = odds.rule(field.node);
      taken_[given.value_or(0)] |= mask_of(field);
      if (!given) hidden_ |= mask_of(field);
      rules_[field.first] = owner.process_.model().rules(field.node, subnetwork);
    }
  }

  /// Finds `common`, the successor under the first rules, and the bits that others may change.
  void look_at(std::size_t state) {
    state_ = state;
    common = varying = 0;
    for (std::size_t k = 0; k < tables_.size(); ++k) {
      common |= tables_[k][state] & taken_[k];
      varying |= (tables_[k][state] ^ tables_[0][state]) & hidden_;
    }
  }

  /// Fills both lists. The combinations' weights sum to `weight`.
  void spread(Number weight) {
    low.assign(1, {0, 1});
    high.assign(1, {common, weight});
    const int half = std::popcount(varying) / 2;
    for (std::uint32_t left = varying; left != 0;) {
      const BitField& field = *owner_.field_at_bit_[static_cast<unsigned>(std::countr_zero(left))];
      branch(field, std::popcount(left) > half ? low : high);
      left &= ~mask_of(field);
    }
  }

  std::uint32_t common = 0, varying = 0;
  /// A successor is the exclusive or of its two entries' bits.
  std::vector<Branch> low, high;

 private:
  void branch(const BitField& field, std::vector<Branch>& list) const {
    // A node goes down, stays or goes up. The first of these is what the first rule makes of it.
    std::array<std::uint32_t, 3> changes{};
    std::array<double, 3> weights{};
    std::size_t ways = 1;
    const auto rules = rules_[field.first];
    for (std::size_t k = 0; k < std::min(rules.size(), tables_.size()); ++k) {
      const std::uint32_t change = (tables_[k][state_] ^ common) & mask_of(field);
      std::size_t way = 0;
      while (way < ways && changes[way] != change) ++way;
      ways = std::max(ways, way + 1);
      changes[way] = change;
      weights[way] += rules[k].probability;
    }
    const std::size_t size = list.size();
    list.resize(size * ways);
    for (std::size_t way = ways; way-- > 0;) {
      for (std::size_t i = 0; i < size; ++i)
        list[way * size + i] = {list[i].bits ^ changes[way], list[i].weight * weights[way]};
    }
  }

  const Branches& owner_;
  const std::vector<WordTable>& tables_;
  /// The bits that come from each table, and the bits of the nodes whose rule is not given.
  std::vector<std::uint32_t> taken_;
  std::uint32_t hidden_ = 0;
  std::array<std::span<const Rule>, 32> rules_;  // by a field's first bit
  std::size_t state_ = 0;
};

std::size_t Branches::most_choices(const Process& process, std::uint32_t subnetwork) {
  std::size_t most = 1;
  for (const BitField& field : process.fields()) {
    const auto rules = process.model().rules(field.node, subnetwork);
    for (std::size_t k = most; k < rules.size(); ++k)
      most = rules[k].probability > 0 ? k + 1 : most;
  }
  return most;
}

double Branches::mean_successors(const Process& process, const NodeSet& hidden) {
  constexpr int samples = 4;  // of 64 states each
  const Model& model = process.model();
  Random random(0);
  std::vector<std::uint64_t> gates;
  double sum = 0;
  for (int sample = 0; sample < samples; ++sample) {
    process.graph().evaluate_with([&](std::uint32_t) { return random.word(); }, gates);
    for (std::uint32_t s = 0; s < model.subnetworks.size(); ++s) {
      if (model.subnetworks[s] == 0) continue;
      std::vector<std::uint64_t> varying(process.bits());
      const std::vector<Expr> first = process.next_state(s, 0);
      for (std::size_t k = most_choices(process, s); k-- > 1;) {
        const std::vector<Expr> other = process.next_state(s, k);
        for (const BitField& field : process.fields()) {
          for (unsigned b = field.first; hidden[field.node] && b < field.first + field.width; ++b)
            varying[field.first] |= word_of(gates, first[b]) ^ word_of(gates, other[b]);
        }
      }
      for (unsigned lane = 0; lane < 64; ++lane) {
        double successors = 1;
        for (const std::uint64_t word : varying) successors *= (word >> lane & 1U) != 0 ? 2 : 1;
        sum += successors;
      }
    }
  }
  return sum / (64 * samples);
}

Branches::Branches(const Process& process, const Tiling& tiling, const ExactTuning& tuning,
                   const Budget& budget)
    : process_(process), tiling_(tiling), tables_(process.model().subnetworks.size()) {
  const auto states = static_cast<double>(tiling.states());
  for (const BitField& field : process.fields())
    field_at_bit_.insert(field_at_bit_.end(), field.width, &field);
  for (std::uint32_t s = 0; s < tables_.size(); ++s) {
    const std::size_t choices = process.model().subnetworks[s] > 0 ? most_choices(process, s) : 0;
    for (std::size_t k = 0; k < choices; ++k) {
      budget.require(4 * states, "the exact filter");
      tables_[s].push_back(
          tabulate(process.graph(), process.next_state(s, k), process.bits(), budget));
    }
  }
  const double transitions = states * mean_successors(process, ~NodeSet(process.model().size()));
  constexpr double bytes_each = 3 * (sizeof(double) + sizeof(std::uint32_t));  // as the lists grow
  if (transitions <= tuning.most_listed_transitions && budget.fits(transitions * bytes_each))
    list_transitions(budget);
}

void Branches::list_transitions(const Budget& budget) {
  const RuleOdds hidden{process_.model().subnetworks, {}};
  std::vector<std::pair<Fan<double>, double>> fans;
  for (std::uint32_t s = 0; s < tables_.size(); ++s) {
    if (!tables_[s].empty())
      fans.emplace_back(Fan<double>(*this, s, hidden), hidden.subnetworks[s]);
  }
  first_listed_ = {0};
  for (std::size_t state = 0; state < tiling_.states(); ++state) {
    budget.check();
    for (auto& [fan, weight] : fans) {
      fan.look_at(state);
      fan.spread(weight);
      for (const auto& high : fan.high) {
        for (const auto& low : fan.low) {
          listed_states_.push_back(high.bits ^ low.bits);
          listed_weights_.push_back(high.weight * low.weight);
        }
      }
    }
    first_listed_.push_back(listed_states_.size());
  }
}

template <class Number>
void Branches::forward(const RuleStep<Number>& step) const {
  const std::size_t states = tiling_.states();
  if (!step.adds) {
    step.workers.each(tiling_.count, [&](std::size_t tile, Number*) {
      std::fill_n(step.to + tile * tiling_.size, tiling_.size, Number(0));
    });
  }
  if (has_kernels<Number> && step.odds.hidden && !first_listed_.empty()) {
    for (std::size_t state = 0; state < states; ++state) {
      const Number weight = step.from[state] * step.factor;
      if (is_zero(weight)) continue;
      for (std::size_t t = first_listed_[state]; t < first_listed_[state + 1]; ++t)
        step.to[listed_states_[t]] += weight * listed_weights_[t];
    }
    return;
  }
  // Each thread looks at every state, and writes only to its own part of the successors. So each
  // sum has the same terms in the same order, however many parts there are.
  constexpr std::size_t least_part = 256;
  const std::size_t parts =
      states < 2 * least_part
          ? 1
          : std::min<std::size_t>(std::bit_floor(available_threads(0)), states / least_part);
  const auto part_bits = static_cast<std::uint32_t>(states - states / parts);
  step.workers.each(parts, [&](std::size_t part, Number*) {
    const auto own = static_cast<std::uint32_t>(part * (states / parts));
    for (std::uint32_t s = 0; s < tables_.size(); ++s) {
      if (step.odds.subnetworks[s] == 0) continue;
      const Number weight = Number(step.odds.subnetworks[s]) * step.factor;
      Fan<Number> fan(*this, s, step.odds);
      for (std::size_t state = 0; state < states; ++state) {
        if (is_zero(step.from[state])) continue;
        step.workers.budget().check();
        fan.look_at(state);
        if (fan.varying == 0) {
          if ((fan.common & part_bits) == own) step.to[fan.common] += weight * step.from[state];
          continue;
        }
        fan.spread(weight * step.from[state]);
        std::uint32_t low_bits = 0;
        for (const auto& low : fan.low) low_bits |= low.bits;
        for (const auto& high : fan.high) {
          if (((high.bits ^ own) & part_bits & ~low_bits) != 0) continue;
          for (const auto& low : fan.low) {
            const std::uint32_t next = high.bits ^ low.bits;
            if ((next & part_bits) == own) step.to[next] += high.weight * low.weight;
          }
        }
      }
    }
  });
}

template <class Number>
void Branches::backward(const RuleStep<Number>& step) const {
  const bool listed = has_kernels<Number> && step.odds.hidden && !first_listed_.empty();
  const std::size_t piece = std::min<std::size_t>(tiling_.states(), 1024);
  step.workers.each(tiling_.states() / piece, [&](std::size_t number, Number*) {
    const std::size_t begin = number * piece, end = begin + piece;
    if (!step.adds) std::fill(step.to + begin, step.to + end, Number(0));
    for (std::size_t state = begin; listed && state < end; ++state) {
      Number sum = 0;
      for (std::size_t t = first_listed_[state]; t < first_listed_[state + 1]; ++t)
        sum += step.from[listed_states_[t]] * listed_weights_[t];
      step.to[state] += sum * step.factor;
    }
    for (std::uint32_t s = 0; !listed && s < tables_.size(); ++s) {
      if (step.odds.subnetworks[s] == 0) continue;
      Fan<Number> fan(*this, s, step.odds);
      for (std::size_t state = begin; state < end; ++state) {
        step.workers.budget().check();
        fan.look_at(state);
        fan.spread(Number(step.odds.subnetworks[s]) * step.factor);
        for (const auto& high : fan.high) {
          Number sum = 0;
          for (const auto& low : fan.low) sum += step.from[high.bits ^ low.bits] * low.weight;
          step.to[state] += sum * high.weight;
        }
      }
    }
  });
}

template void Branches::forward(const RuleStep<double>&) const;
template void Branches::forward(const RuleStep<Wide>&) const;
template void Branches::backward(const RuleStep<double>&) const;
template void Branches::backward(const RuleStep<Wide>&) const;

}  // namespace pbnobs::detail
