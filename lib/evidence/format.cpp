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

}  // namespace

std::string fingerprint(const Model& model) {
  std::vector<std::uint64_t> values(model.size());
  std::vector<std::uint64_t> gates;
  std::uint64_t sum = 0;
  for (std::uint64_t round = 0; round < 4; ++round) {
    for (std::size_t i = 0; i < values.size(); ++i)
      values[i] = mix(hash_of(model.names[i]) + round);
    model.graph.evaluate(values, gates);
    for (std::size_t i = 0; i + model.phenotypes.size() < values.size(); ++i) {
      std::uint64_t hash = values[i];
      for (std::uint32_t s = 0; s < model.subnetworks.size(); ++s) {
        hash = mix(hash + 1);
        if (model.subnetworks[s] == 0) continue;
        for (const Rule& rule : model.rules(i, s)) {
          hash = mix(hash + (rule.probability > 0 ? word_of(gates, rule.expr) : 2));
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
