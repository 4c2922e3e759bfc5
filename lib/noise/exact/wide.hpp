#pragma once

#include <cmath>
#include <cstdint>

namespace pbnobs::detail {

/// A number from 0 up that has the digits of a double, and never underflows.
///
/// Where nodes do not flip, a state can lose a constant factor against another at every step, and
/// win it all back later. After some hundreds of steps a double would have dropped it for good.
class Wide {
 public:
  Wide() = default;
  Wide(double value) : Wide(value, 0) {}  // implicit, so that one formula serves both types

  friend Wide operator*(Wide a, Wide b) { return {a.digits_ * b.digits_, a.scale_ + b.scale_}; }
  friend Wide operator/(Wide a, Wide b) { return {a.digits_ / b.digits_, a.scale_ - b.scale_}; }
  friend Wide operator+(Wide a, Wide b) {
    if (is_zero(a) || is_zero(b)) return is_zero(a) ? b : a;
    if (a.scale_ == b.scale_) return {a.digits_ + b.digits_, a.scale_};
    const Wide large = a.scale_ > b.scale_ ? a : b;
    const Wide small = a.scale_ > b.scale_ ? b : a;
    if (large.scale_ - small.scale_ > 1) return large;
    return {large.digits_ + small.digits_ / unit, large.scale_};
  }
  Wide& operator+=(Wide other) { return *this = *this + other; }
  Wide& operator*=(Wide other) { return *this = *this * other; }

  friend bool is_zero(Wide a) { return a.digits_ == 0; }
  friend double log_of(Wide a) {
    return std::log(a.digits_) + static_cast<double>(a.scale_) * std::log(unit);
  }
  /// For numbers up to about 1. Those that are too small for a double become 0.
  friend double narrowed(Wide a) {
    return a.scale_ < -4 ? 0 : std::ldexp(a.digits_, static_cast<int>(a.scale_) * unit_bits);
  }

 private:
  /// The value is `digits_` × `unit` ^ `scale_`. The digits stay within a factor of `edge` of 1, so
  /// most numbers have the same scale, and add as doubles do.
  static constexpr int unit_bits = 256;
  static constexpr double unit = 0x1p256, edge = 0x1p128;

  Wide(double digits, std::int64_t scale) : digits_(digits), scale_(digits == 0 ? 0 : scale) {
    for (; digits_ > edge; ++scale_) digits_ /= unit;
    for (; digits_ < 1 / edge && digits_ > 0; --scale_) digits_ *= unit;
  }

  double digits_ = 0;
  std::int64_t scale_ = 0;
};

[[nodiscard]] inline bool is_zero(double a) { return a == 0; }
[[nodiscard]] inline double log_of(double a) { return std::log(a); }
[[nodiscard]] inline double narrowed(double a) { return a; }

}  // namespace pbnobs::detail
