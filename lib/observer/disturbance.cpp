#include "observer/disturbance.hpp"

#include <array>
#include <charconv>

#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

double checked_probability(std::optional<double> given, const std::string& what) {
  const double probability = given.value_or(0);
  if (probability >= 0 && probability <= 1) return probability;
  std::array<char, 32> text{};
  std::to_chars(text.data(), text.data() + text.size() - 1, probability);
  throw Error(what + " is a probability between 0 and 1, and not " + text.data());
}

}  // namespace

Disturbance disturbance_of(const Model& model, const Noise& noise, const FixedLevels& fixed,
                           const NodeSet& driven) {
  const auto& [readings, flips, perturbation] = noise;
  if (flips && perturbation) {
    throw Error(
        "--flips and --perturbation are two models of the same noise, so give only one: flips come "
        "after the rules, and a perturbation takes their place");
  }
  Disturbance result{.misreading = checked_probability(readings, "--noise"),
                     .rate = flips ? checked_probability(flips, "--flips")
                                   : checked_probability(perturbation, "--perturbation"),
                     .flipping = ~(fixed_nodes(model, fixed) | driven)};
  if (readings && !flips && !perturbation && model.perturbation > 0) {
    result.rate = model.perturbation;
    result.flipping -= set_of(model.size(), model.unperturbed);
    result.from_file = true;
  }
  if (result.rate == 0) result.flipping.reset();
  result.perturbs = !flips && result.rate > 0;
  return result;
}

}  // namespace pbnobs::detail
