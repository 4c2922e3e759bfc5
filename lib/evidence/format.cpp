#include "evidence/format.hpp"

#include <map>

#include "support/random.hpp"

namespace pbnobs::detail {
namespace {

std::uint64_t hash_of(std::string_view text) {
  std::uint64_t hash = 1;
  for (const char c : text) hash = mix(hash + static_cast<unsigned char>(c));
  return hash;
}

/// In which of 64 states the node is at `level` or above. The states depend on `seed` alone.
std::uint64_t sampled_levels(std::uint64_t seed, Level top, Level level) {
  if (top == 1) return seed;
  std::uint64_t word = 0;
  for (std::uint64_t state = 0; state < 64; ++state)
    word |= std::uint64_t{mix(seed + state) % (top + 1) >= level} << state;
  return word;
}

/// Of the levels that the rule gives in those states. A condition says nothing where a higher one
/// holds, so only its union with those counts.
std::uint64_t hash_of_targets(const Model& model, Level top, const Rule& rule,
                              std::span<const std::uint64_t> gates) {
  std::uint64_t reached = word_of(gates, model.condition(rule, top));
  std::uint64_t hash = reached;
  for (Level level = top - 1; level > 0; --level) {
    reached |= word_of(gates, model.condition(rule, level));
    hash = mix(hash + level) + reached;
  }
  return hash;
}

}  // namespace

std::string fingerprint(const Model& model) {
  std::vector<std::uint64_t> values(model.size());
  std::vector<std::uint64_t> gates;
  std::uint64_t sum = 0;
  for (std::uint64_t round = 0; round < 4; ++round) {
    for (std::size_t i = 0; i < values.size(); ++i)
      values[i] = mix(hash_of(model.names[i]) + round);
    model.graph.evaluate_with(
        [&](std::uint32_t variable) {
          const auto [node, level] = Threshold::of(variable);
          return sampled_levels(values[node], model.top(node), level);
        },
        gates);
    for (std::size_t i = 0; i + model.phenotypes.size() < values.size(); ++i) {
      const Level top = model.top(i);
      std::uint64_t hash = values[i] + (top - 1);
      for (std::uint32_t s = 0; s < model.subnetworks.size(); ++s) {
        hash = mix(hash + 1);
        if (model.subnetworks[s] == 0) continue;
        for (const Rule& rule : model.rules(i, s)) {
          hash = mix(hash + (rule.probability > 0 ? hash_of_targets(model, top, rule, gates) : 2));
        }
      }
      sum += hash;
    }
    for (const Expr output : model.outputs) sum += mix(word_of(gates, output) + 3);
  }
  std::string digits;
  for (int shift = 60; shift >= 0; shift -= 4) digits += "0123456789abcdef"[(sum >> shift) & 15U];
  return digits;
}

Cost least_version(const Model& model, const Question& question) {
  // With no variants, it makes no difference whether they are hidden.
  const auto& [goal, inputs, guarantee, switching, measured, targets, fixed, variants, variant,
               spare, levels] = question;
  if (model.has_levels()) return version_with_levels;
  if (!model.phenotypes.empty() || !variants.empty() || spare > 0) return 3;
  const Cost of_nodes =
      !fixed.empty() || !levels.empty() || (targets.any() && !targets.all()) ? 2 : 1;
  switch (goal) {
    case Goal::observability:
      return of_nodes;
    case Goal::reconstructibility:
      return switching == SwitchingView::known ? of_nodes : 2;
    case Goal::markers:
      return 2;
    case Goal::fates:
      return 3;
  }
  return latest_version;
}

std::vector<std::size_t> model_numbers(const Model& model, const std::vector<Variant>& variants) {
  std::map<const Model*, std::size_t> known{{&model, 1}};
  std::vector<std::size_t> numbers;
  for (const Variant& variant : variants) {
    const Model* const own = variant.model ? &variant.model->model() : &model;
    numbers.push_back(known.try_emplace(own, known.size() + 1).first->second);
  }
  return numbers;
}

Cost cost_of_one(const Costs& costs) {
  Cost units = 1;
  for (int i = 0; i < costs.decimals; ++i) units *= 10;
  return units;
}

}  // namespace pbnobs::detail
