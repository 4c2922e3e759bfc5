#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>

#include "model/expression.hpp"
#include "support/random.hpp"

namespace pbnobs::detail {

/// One bit for each particle of a block. A rule is then evaluated for all of them in a few
/// instructions for each gate.
struct Lanes : std::array<std::uint64_t, 4> {
  static constexpr std::size_t count = 256;

  friend Lanes operator&(const Lanes& a, const Lanes& b) { return WordLogic::conjunction(a, b); }
  friend Lanes operator^(const Lanes& a, const Lanes& b) { return WordLogic::parity(a, b); }
  friend Lanes operator|(const Lanes& a, const Lanes& b) {
    return WordLogic::each(a, b, std::bit_or());
  }
  Lanes operator~() const { return WordLogic::negated_if(*this, true); }

  [[nodiscard]] static Lanes all() { return ~Lanes{}; }
  [[nodiscard]] bool none() const {
    return ((*this)[0] | (*this)[1] | (*this)[2] | (*this)[3]) == 0;
  }
  [[nodiscard]] bool test(std::size_t lane) const {
    return ((*this)[lane / 64] >> lane % 64 & 1U) != 0;
  }
  void flip(std::size_t lane) { (*this)[lane / 64] ^= std::uint64_t{1} << lane % 64; }

  /// Calls `use` with each lane that is set.
  template <class Use>
  void each(const Use& use) const {
    for (std::size_t w = 0; w < size(); ++w) {
      for (std::uint64_t left = (*this)[w]; left != 0; left &= left - 1)
        use(64 * w + static_cast<std::size_t>(std::countr_zero(left)));
    }
  }
};

/// Draws an event of one probability in many lanes at once.
class LaneDice {
 public:
  explicit LaneDice(std::uint64_t seed) : random_(seed) {}

  /// Each lane of `among` is set with this probability.
  Lanes chance(double probability, Lanes among) {
    if (probability >= 1) return among;
    if (probability <= 0) return {};
    if (probability < rare) return among & rare_events(probability);
    for (std::uint64_t& word : among) word = below(probability, word);
    return among;
  }
  Random& random() { return random_; }

 private:
  /// Below this, it is quicker to draw the gaps between events.
  static constexpr double rare = 0.02;

  /// Compares a random fraction in each lane with `bound`, one binary digit at a time. Each digit
  /// settles half of the lanes that are still open, so 64 lanes take about seven random words.
  std::uint64_t below(double bound, std::uint64_t open) {
    std::uint64_t less = 0;
    for (auto digits = static_cast<std::uint64_t>(bound * 0x1p64); digits != 0 && open != 0;
         digits <<= 1U) {
      const std::uint64_t differing = open & random_.word();
      less |= differing & (0 - (digits >> 63U));
      open ^= differing;
    }
    return less;
  }

  /// The gaps are geometric. So what is left of one holds for the next call with this probability.
  Lanes rare_events(double probability) {
    const auto next_gap = [&] { return std::floor(std::log(1 - random_.fraction()) * per_log_); };
    if (probability != probability_) {
      probability_ = probability;
      per_log_ = 1 / std::log1p(-std::max(probability, 1e-300));
      gap_ = next_gap();
    }
    Lanes events{};
    while (gap_ < Lanes::count) {
      events.flip(static_cast<std::size_t>(gap_));
      gap_ += 1 + next_gap();
    }
    gap_ -= Lanes::count;
    return events;
  }

  Random random_;
  double probability_ = 0, per_log_ = 0, gap_ = 0;
};

}  // namespace pbnobs::detail
