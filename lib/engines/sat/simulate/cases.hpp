#pragma once

#include <array>
#include <cstdint>

namespace pbnobs::detail {

/// The values that a signal may have in the two copies: bit 2a + b is set if (a, b) is possible.
using Cases = std::uint8_t;

namespace cases {

constexpr Cases any = 0b1111;
constexpr Cases both_false = 0b0001;
constexpr Cases both_true = 0b1000;
constexpr Cases equal = 0b1001;
constexpr Cases unequal = 0b0110;
constexpr Cases first_false = 0b0011;
constexpr Cases first_true = 0b1100;
constexpr Cases second_false = 0b0101;
constexpr Cases second_true = 0b1010;

constexpr bool within(Cases cases, Cases bound) { return (cases & ~bound) == 0; }

/// Whichever of two halves of `any` holds all of `cases`; else `any`.
constexpr Cases half_of(Cases cases, Cases one, Cases other) {
  return within(cases, one) ? one : within(cases, other) ? other : any;
}

/// What a witness can state: the first copy's value and the difference, each apart.
constexpr Cases coarse(Cases cases) {
  return half_of(cases, first_false, first_true) & half_of(cases, equal, unequal);
}

/// The first copy as in `a` and the second as in `b`, with no link between them.
constexpr Cases unrelated(Cases a, Cases b) {
  return half_of(a, first_false, first_true) & half_of(b, second_false, second_true);
}

/// Entry 16a + b holds the results of `operation` on all the cases in a and b.
template <class Operation>
constexpr std::array<Cases, 256> table(Operation operation) {
  std::array<Cases, 256> results{};
  for (unsigned sets = 0; sets < results.size(); ++sets) {
    for (unsigned pairs = 0; pairs < 16; ++pairs) {
      if ((sets >> (4 + pairs / 4) & sets >> pairs % 4 & 1U) == 0) continue;
      results[sets] |= static_cast<Cases>(1U << operation(pairs / 4, pairs % 4));
    }
  }
  return results;
}

/// For `Program::run`.
struct Logic {
  static constexpr auto conjunctions = table([](unsigned a, unsigned b) { return a & b; });
  static constexpr auto parities = table([](unsigned a, unsigned b) { return a ^ b; });

  static Cases conjunction(Cases a, Cases b) { return conjunctions[16U * a + b]; }
  static Cases parity(Cases a, Cases b) { return parities[16U * a + b]; }
  static Cases negated_if(Cases a, bool flip) { return parity(a, flip ? both_true : both_false); }
};

}  // namespace cases
}  // namespace pbnobs::detail
