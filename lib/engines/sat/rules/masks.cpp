// A rule with thousands of inputs is mostly decided by a few: one false input makes an AND false.
// Those few then hide a difference on any of the others, which spares evaluating the whole rule
// once for each input. The cheapest way to decide each gate is worked out from the inputs up, as
// for the controllability measures of circuit testing.

#include <algorithm>
#include <array>
#include <cstdlib>

#include "engines/sat/rules/function.hpp"

namespace pbnobs::detail {
namespace {

/// A larger mask would leave too little of an exhaustive trial to a node's other readers.
constexpr std::size_t most_mask_literals = 4;

/// Values of a few inputs, or nothing if none are known that will do.
using Cause = std::optional<Cube>;

Cause both_causes(const Cause& a, const Cause& b) {
  if (!a || !b) return {};
  Cube all = *a;
  for (const int literal : *b) {
    if (std::ranges::count(all, -literal) != 0) return {};
    if (std::ranges::count(all, literal) == 0) all.push_back(literal);
  }
  return all.size() <= most_mask_literals ? Cause(std::move(all)) : std::nullopt;
}

Cause shorter_cause(const Cause& a, const Cause& b) {
  return !a || (b && b->size() < a->size()) ? b : a;
}

/// For `Program::run`. A value holds what makes a gate false, and what makes it true.
struct CauseLogic {
  using Value = std::array<Cause, 2>;

  static Value conjunction(const Value& a, const Value& b) {
    return {shorter_cause(a[0], b[0]), both_causes(a[1], b[1])};
  }
  static Value parity(const Value& a, const Value& b) {
    return {shorter_cause(both_causes(a[0], b[0]), both_causes(a[1], b[1])),
            shorter_cause(both_causes(a[0], b[1]), both_causes(a[1], b[0]))};
  }
  static Value negated_if(const Value& a, bool flip) { return flip ? Value{a[1], a[0]} : a; }
};

}  // namespace

std::vector<Cube> masks_of(const Program& program) {
  std::vector<CauseLogic::Value> slots{{Cube(), std::nullopt}};
  for (int literal = 1; literal <= static_cast<int>(program.inputs); ++literal)
    slots.push_back({Cube{-literal}, Cube{literal}});
  std::vector<Cube> masks;
  while (masks.size() < 2) {
    const auto causes = program.run(slots, CauseLogic{});
    const Cause mask = shorter_cause(causes[0], causes[1]);
    if (!mask) break;
    for (const int literal : masks.emplace_back(*mask))
      slots[static_cast<std::size_t>(std::abs(literal))] = {};
  }
  return masks;
}

}  // namespace pbnobs::detail
