// The oracle for questions of one reading, from the definitions.
#include <algorithm>

#include "support/oracle.hpp"
#include "support/sets.hpp"

namespace testing {
namespace {

using namespace pbnobs;

/// The cells of one variant: what it is, and what its observer reads without a sensor.
struct Population {
  const Specimen* specimen;
  std::vector<Subspace> fates;
  std::uint32_t given;
};

std::vector<Population> populations_of(const Specimen& specimen, const Question& question) {
  const bool hidden = question.variant == VariantView::hidden;
  const std::vector<Variant> variants =
      question.variants.empty() ? std::vector<Variant>(1) : question.variants;
  std::vector<Population> all;
  std::uint32_t shared_inputs = specimen.inputs;
  for (std::size_t v = 0; v < variants.size(); ++v) {
    const Specimen& own = specimen.variant(v);
    FixedValues fixed = question.fixed;
    fixed.insert(variants[v].condition.begin(), variants[v].condition.end());
    Population& population =
        all.emplace_back(Population{&own, fates_of(own, fixed), mask_of(question.measured)});
    if (question.goal == Goal::markers)
      std::erase_if(population.fates, [](const Subspace& fate) { return fate.free != 0; });
    if (question.inputs == Inputs::known && !hidden) population.given |= own.inputs;
    shared_inputs &= own.inputs;
    for (const auto& entry : variants[v].condition) shared_inputs &= ~(1U << index(entry.first));
  }
  for (Population& population : all)
    population.given |= question.inputs == Inputs::known && hidden ? shared_inputs : 0;
  return all;
}

bool differ_on_a_target(const Subspace& a, const Subspace& b, const Question& question) {
  const std::uint32_t targets = question.targets.any() ? mask_of(question.targets) : ~0U;
  return (((a.on ^ b.on) | (a.free ^ b.free)) & targets) != 0;
}

bool look_alike(const Population& first, std::uint32_t x, const Population& second,
                std::uint32_t y) {
  return ((x ^ y) & first.given) == 0 && first.specimen->output[x] == second.specimen->output[y];
}

}  // namespace

std::vector<std::uint32_t> Subspace::states() const {
  std::vector<std::uint32_t> all;
  for (std::uint32_t part = free;; part = (part - 1) & free) {
    all.push_back(on | part);
    if (part == 0) return all;
  }
}

std::vector<Subspace> fates_of(const Specimen& specimen, const FixedValues& fixed) {
  std::uint32_t held = 0;
  std::uint32_t held_on = 0;
  for (const auto& [node, value] : fixed) {
    held |= 1U << index(node);
    held_on |= (value ? 1U : 0U) << index(node);
  }
  std::vector<Subspace> traps;
  const std::uint32_t moving = ((1U << specimen.nodes) - 1) & ~held;
  for (const std::uint32_t free : Subspace{0, moving}.states()) {
    for (const std::uint32_t on : Subspace{held_on, moving & ~free}.states()) {
      const Subspace space{on, free};
      const auto stays = [&](std::uint32_t x) {
        return std::ranges::all_of(
            specimen.next, [&](const auto& f) { return space.holds((f[x] & ~held) | held_on); });
      };
      if (std::ranges::all_of(space.states(), stays)) traps.push_back(space);
    }
  }
  std::vector<Subspace> minimal;
  for (const Subspace& space : traps) {
    const auto is_smaller = [&](const Subspace& other) {
      return other != space && (other.free & ~space.free) == 0 && space.holds(other.on);
    };
    if (std::ranges::none_of(traps, is_smaller)) minimal.push_back(space);
  }
  return minimal;
}

std::vector<std::uint32_t> confusions(const Specimen& specimen, const Question& question) {
  const auto populations = populations_of(specimen, question);
  std::vector<std::uint32_t> differences;
  const auto compare = [&](const Population& first, const Subspace& a, const Population& second,
                           const Subspace& b) {
    if (!differ_on_a_target(a, b, question)) return;
    for (const std::uint32_t x : a.states()) {
      for (const std::uint32_t y : b.states()) {
        if (look_alike(first, x, second, y)) differences.push_back(x ^ y);
      }
    }
  };
  for (const Population& first : populations) {
    for (const Population& second : populations) {
      if (&first != &second && question.variant == VariantView::known) continue;
      for (const Subspace& a : first.fates) {
        for (const Subspace& b : second.fates) compare(first, a, second, b);
      }
    }
  }
  detail::sort_unique(differences);
  return differences;
}

bool is_confusion(const Specimen& specimen, const Witness& witness, const Question& question) {
  const auto populations = populations_of(specimen, question);
  const auto mask = [&](const std::vector<NodeId>& nodes) {
    return mask_of(detail::set_of(specimen.nodes, nodes));
  };
  const bool steady = question.goal == Goal::markers;
  if (witness.kind != (steady ? Witness::Kind::steady : Witness::Kind::fates)) return false;
  if (witness.variant != witness.other_variant && question.variant == VariantView::known)
    return false;
  const Population& first = populations.at(witness.variant);
  const Population& second = populations.at(witness.other_variant);
  const std::uint32_t x = mask(witness.on);
  const std::uint32_t y = x ^ mask(witness.differing);
  const auto around = [&](std::uint32_t state, std::size_t copy) {
    const std::uint32_t free = steady ? 0 : mask(witness.free.at(copy));
    return Subspace{state & ~free, free};
  };
  return mask(witness.nodes) == (x ^ y) && look_alike(first, x, second, y) &&
         std::ranges::count(first.fates, around(x, 0)) == 1 &&
         std::ranges::count(second.fates, around(y, 1)) == 1 &&
         differ_on_a_target(around(x, 0), around(y, 1), question);
}

}  // namespace testing
