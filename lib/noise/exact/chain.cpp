#include "noise/exact/chain.hpp"

#include <algorithm>
#include <cmath>

namespace pbnobs::detail {
namespace {

bool has_choices(const Process& process) {
  const auto& subnetworks = process.model().subnetworks;
  for (std::uint32_t s = 0; s < subnetworks.size(); ++s) {
    if (subnetworks[s] > 0 && Branches::most_choices(process, s) > 1) return true;
  }
  return false;
}

const Process& checked_size(const Process& process, const Budget& budget) {
  constexpr std::string_view advice = "; particles need far less";
  budget.require(std::ldexp(3 * sizeof(double), static_cast<int>(std::min(process.bits(), 100U))),
                 "the exact filter", advice);
  if (process.bits() > Chain::most_bits)
    throw Interrupted("the exact filter takes at most 2^31 states" + std::string(advice));
  return process;
}

std::vector<Odds> odds_of_fields(const Process& process, bool of_perturbation) {
  const Disturbance& noise = process.noise();
  std::vector<Odds> odds;
  for (const BitField& field : process.fields()) {
    const double rate = noise.perturbs && field.flips ? noise.rate : 0;
    odds.push_back(of_perturbation ? Odds::of_change(rate, field.top) : process.afterwards(field));
  }
  return odds;
}

}  // namespace

Chain::Chain(const Process& of, const Budget& budget, const ExactTuning& tuning)
    : process(checked_size(of, budget)),
      tiling(process, tuning),
      perturbation(process, tiling, odds_of_fields(process, true)),
      afterwards(process, tiling, odds_of_fields(process, false)) {
  if (has_choices(process)) {
    branches.emplace(process, tiling, tuning, budget);
  } else {
    jumps.emplace(process, tiling, budget);
  }
  for (std::span<const Expr> left = process.outputs(); !left.empty();) {
    const auto group = left.first(std::min<std::size_t>(left.size(), 8));
    budget.require(5 * static_cast<double>(tiling.states()), "the exact filter");
    const WordTable words = tabulate(process.graph(), group, process.bits(), budget);
    std::uint8_t* const bytes = outputs.emplace_back(tiling.states()).data();
    parallel_for(tiling.count, [&](std::size_t tile) {
      budget.check();
      for (std::size_t i = tile * tiling.size; i < (tile + 1) * tiling.size; ++i)
        bytes[i] = static_cast<std::uint8_t>(words[i]);
    });
    left = left.subspan(group.size());
  }

  for (const bool of_perturbation : {true, false}) {
    for (const Odds odds : odds_of_fields(process, of_perturbation)) {
      least_transition *= odds.least();
      mixes_all &= of_perturbation || (odds.keep > 0 && odds.move > 0);
    }
  }
  for (const BitField& field : process.fields()) {
    double least = 1;
    process.model().for_each_live_rule(
        field.node, [&](const Rule& rule) { least = std::min(least, rule.probability); });
    least_transition *= least;
  }
}

double Chain::step_cost(const Process& process, const NodeSet& hidden) {
  // These were measured on one machine, and need only be right within a factor of two or so.
  constexpr double each_step = 200, each_state = 1.5, each_jump = 0.7, each_branch = 1.2;
  constexpr double each_fan = 60;
  if (process.bits() > most_bits) return std::numeric_limits<double>::infinity();
  const double states = std::ldexp(1, static_cast<int>(process.bits()));
  const auto& subnetworks = process.model().subnetworks;
  const auto live =
      static_cast<double>(std::ranges::count_if(subnetworks, [](double p) { return p > 0; }));
  if (!has_choices(process)) return each_step + states * (each_state + each_jump * live);
  const double successors = Branches::mean_successors(process, hidden);
  const bool listed = states * successors <= ExactTuning().most_listed_transitions;
  const double fans = listed || successors == live ? 0 : live;
  return each_step + states * (each_state + each_branch * successors + each_fan * fans);
}

}  // namespace pbnobs::detail
