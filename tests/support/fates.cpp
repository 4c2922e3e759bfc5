// The oracle for questions of one reading, from the definitions.
#include <algorithm>

#include "model/model.hpp"
#include "support/oracle.hpp"
#include "support/sets.hpp"

namespace testing {
namespace {

using namespace pbnobs;

/// The cells of one variant: what it is, and what its observer reads without a sensor.
struct Population {
  const Specimen* specimen;
  std::vector<Box> fates;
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
    const FixedLevels fixed = detail::fixed_of(question_in(question, v));
    Population& population =
        all.emplace_back(Population{&own, fates_by_level(own, fixed), mask_of(question.measured)});
    if (question.goal == Goal::markers)
      std::erase_if(population.fates,
                    [&](const Box& fate) { return fate.states(own.shape).size() > 1; });
    if (question.inputs == Inputs::known && !hidden) population.given |= own.inputs;
    shared_inputs &= own.inputs;
    for (const auto& entry : detail::condition_of(variants[v]))
      shared_inputs &= ~(1U << index(entry.first));
  }
  for (Population& population : all)
    population.given |= question.inputs == Inputs::known && hidden ? shared_inputs : 0;
  return all;
}

bool differ_on_a_target(const Box& a, const Box& b, const Question& question) {
  if (question.targets.none()) return a != b;
  return std::ranges::any_of(detail::members(question.targets),
                             [&](auto node) { return a.ranges[node] != b.ranges[node]; });
}

bool look_alike(const Population& first, std::uint32_t x, const Population& second,
                std::uint32_t y) {
  return (first.specimen->shape.differing(x, y) & first.given) == 0 &&
         first.specimen->output[x] == second.specimen->output[y];
}

/// Every subspace that has the fixed levels.
std::vector<Box> all_boxes(const Specimen& specimen, const FixedLevels& fixed) {
  std::vector<Box> boxes(1);
  for (std::size_t node = 0; node < specimen.nodes; ++node) {
    const auto held = fixed.find(detail::node_id(node));
    const LevelRange whole = held != fixed.end() ? LevelRange{held->second, held->second}
                                                 : LevelRange{0, specimen.shape.top(node)};
    std::vector<Box> longer;
    for (const Box& box : boxes) {
      for (Level low = whole.low; low <= whole.high; ++low) {
        for (Level high = low; high <= whole.high; ++high)
          longer.emplace_back(box).ranges.push_back({low, high});
      }
    }
    boxes = std::move(longer);
  }
  return boxes;
}

/// The subspace that a witness gives one of its states.
Box box_around(const Specimen& specimen, const Witness& witness, std::size_t copy,
               std::uint32_t state) {
  Box box;
  for (std::size_t node = 0; node < specimen.nodes; ++node)
    box.ranges.push_back({specimen.shape.level(state, node), specimen.shape.level(state, node)});
  if (witness.levels) {
    for (const auto& [node, range] : witness.levels->ranges[copy]) box.ranges[index(node)] = range;
  } else if (witness.kind == Witness::Kind::fates) {
    for (const NodeId node : witness.free.at(copy)) box.ranges[index(node)] = {0, 1};
  }
  return box;
}

}  // namespace

std::vector<std::uint32_t> Subspace::states() const {
  std::vector<std::uint32_t> all;
  for (std::uint32_t part = free;; part = (part - 1) & free) {
    all.push_back(on | part);
    if (part == 0) return all;
  }
}

bool Box::holds(const Shape& shape, std::uint32_t state) const {
  for (std::size_t node = 0; node < ranges.size(); ++node) {
    const Level level = shape.level(state, node);
    if (level < ranges[node].low || level > ranges[node].high) return false;
  }
  return true;
}

bool Box::holds(const Box& other) const {
  return std::ranges::equal(ranges, other.ranges, [](LevelRange outer, LevelRange inner) {
    return outer.low <= inner.low && inner.high <= outer.high;
  });
}

std::vector<std::uint32_t> Box::states(const Shape& shape) const {
  std::vector<std::uint32_t> all{0};
  for (std::size_t node = 0; node < ranges.size(); ++node) {
    const std::size_t count = all.size();
    for (std::size_t i = 0; i < count; ++i) {
      all[i] += ranges[node].low * shape.unit(node);
      for (Level more = 1; ranges[node].low + more <= ranges[node].high; ++more)
        all.push_back(all[i] + more * shape.unit(node));
    }
  }
  return all;
}

std::vector<Box> fates_by_level(const Specimen& specimen, const FixedLevels& fixed) {
  const Shape& shape = specimen.shape;
  std::vector<Box> traps = all_boxes(specimen, fixed);
  std::erase_if(traps, [&](const Box& box) {
    return std::ranges::any_of(box.states(shape), [&](std::uint32_t x) {
      return std::ranges::any_of(
          specimen.next, [&](const auto& f) { return !box.holds(shape, shape.with(f[x], fixed)); });
    });
  });
  std::vector<Box> minimal;
  for (const Box& box : traps) {
    const auto is_smaller = [&](const Box& other) { return other != box && box.holds(other); };
    if (std::ranges::none_of(traps, is_smaller)) minimal.push_back(box);
  }
  return minimal;
}

std::vector<Subspace> fates_of(const Specimen& specimen, const FixedValues& fixed) {
  std::vector<Subspace> fates;
  for (const Box& box : fates_by_level(specimen, detail::all_fixed(fixed))) {
    Subspace& fate = fates.emplace_back();
    for (std::size_t node = 0; node < specimen.nodes; ++node) {
      fate.on |= box.ranges[node].low << node;
      fate.free |= (box.ranges[node].high - box.ranges[node].low) << node;
    }
  }
  return fates;
}

std::vector<std::uint32_t> confusions(const Specimen& specimen, const Question& question) {
  const auto populations = populations_of(specimen, question);
  std::vector<std::uint32_t> differences;
  const auto compare = [&](const Population& first, const Box& a, const Population& second,
                           const Box& b) {
    if (!differ_on_a_target(a, b, question)) return;
    for (const std::uint32_t x : a.states(specimen.shape)) {
      for (const std::uint32_t y : b.states(specimen.shape)) {
        if (look_alike(first, x, second, y)) differences.push_back(specimen.shape.differing(x, y));
      }
    }
  };
  for (const Population& first : populations) {
    for (const Population& second : populations) {
      if (&first != &second && question.variant == VariantView::known) continue;
      for (const Box& a : first.fates) {
        for (const Box& b : second.fates) compare(first, a, second, b);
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
  const Shape& shape = specimen.shape;
  const auto& levels = witness.levels;
  const std::uint32_t x = levels ? shape.with(0, levels->states[0]) : mask(witness.on);
  const std::uint32_t y = levels ? shape.with(0, levels->states[1]) : x ^ mask(witness.differing);
  const Box a = box_around(specimen, witness, 0, x);
  const Box b = box_around(specimen, witness, 1, y);
  return mask(witness.nodes) == shape.differing(x, y) && look_alike(first, x, second, y) &&
         a.holds(shape, x) && b.holds(shape, y) && std::ranges::count(first.fates, a) == 1 &&
         std::ranges::count(second.fates, b) == 1 && differ_on_a_target(a, b, question);
}

}  // namespace testing
