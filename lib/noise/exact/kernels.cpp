#include "noise/exact/kernels.hpp"

#include <algorithm>
#include <cstdint>

// Highway compiles this file once for each instruction set. The loops wait for memory more than
// for arithmetic, so vectors wider than four doubles are not worth their compile time.
#define HWY_IS_DEBUG_BUILD 0
#define HWY_DISABLED_TARGETS                                                          \
  (HWY_SSSE3 | HWY_SSE4 | HWY_AVX3 | HWY_AVX3_DL | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | \
   HWY_SVE2_128 | HWY_RVV)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "noise/exact/kernels.cpp"
// clang-format off
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace pbnobs::detail::beliefs::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Doubles = hn::CappedTag<double, 4>;
using Vector = hn::Vec<Doubles>;
constexpr Doubles tag;
constexpr std::size_t lanes = hn::MaxLanes(tag);

/// This many doubles fill half of the first-level cache.
constexpr unsigned cached_bits = 11;

HWY_INLINE double total(Vector values) { return hn::GetLane(hn::SumOfLanes(tag, values)); }

/// For a bit that lies within a vector: the order that puts each lane's partner in its place.
HWY_INLINE auto partners(std::size_t stride) {
  std::array<std::int64_t, lanes> order{};
  for (std::size_t i = 0; i < lanes; ++i) order[i] = static_cast<std::int64_t>(i ^ stride);
  return hn::SetTableIndices(tag, order.data());
}

/// keep × a + move × b is keep × (a + ratio × b). So a flip is one instruction for each vector, and
/// `keep` is multiplied in once for several bits.
HWY_INLINE void butterfly(Vector& a, Vector& b, Vector ratio) {
  const Vector first = hn::MulAdd(b, ratio, a);
  b = hn::MulAdd(a, ratio, b);
  a = first;
}

/// Flips `Bits` neighbouring bits in one pass, with all their partners in registers.
template <unsigned Bits>
void flip_across_vectors(double* values, std::size_t size, std::size_t stride, double keep,
                         double move) {
  constexpr std::size_t ways = std::size_t{1} << Bits;
  const Vector ratio = hn::Set(tag, move / keep);
  const Vector scale = hn::Set(tag, keep * (Bits > 1 ? keep : 1) * (Bits > 2 ? keep : 1));
  for (std::size_t i = 0; i < size;
       i = (i + lanes + (ways - 1) * stride) & ~((ways - 1) * stride)) {
    Vector v[ways];
#pragma GCC unroll 8
    for (std::size_t w = 0; w < ways; ++w)
      v[w] = hn::Mul(hn::LoadU(tag, values + i + w * stride), scale);
#pragma GCC unroll 3
    for (unsigned bit = 0; bit < Bits; ++bit) {
#pragma GCC unroll 8
      for (std::size_t w = 0; w < ways; ++w) {
        if ((w >> bit & 1U) == 0) butterfly(v[w], v[w | std::size_t{1} << bit], ratio);
      }
    }
#pragma GCC unroll 8
    for (std::size_t w = 0; w < ways; ++w) hn::StoreU(v[w], tag, values + i + w * stride);
  }
}

void flip_within_vectors(double* values, std::size_t size, std::size_t stride, double keep,
                         double move) {
  const auto order = partners(stride);
  const Vector stays = hn::Set(tag, keep);
  const Vector moves = hn::Set(tag, move);
  for (std::size_t i = 0; i < size; i += lanes) {
    const Vector v = hn::LoadU(tag, values + i);
    hn::StoreU(hn::MulAdd(hn::TableLookupLanes(v, order), moves, hn::Mul(v, stays)), tag,
               values + i);
  }
}

void flip_in_passes(double* values, std::size_t size, unsigned bit, unsigned end, double keep,
                    double move) {
#if HWY_TARGET == HWY_AVX2
  // Both bits within a vector in one pass, by shuffles that are quicker than a general one.
  if (bit == 0 && end >= 2) {
    const Vector ratio = hn::Set(tag, move / keep);
    const Vector scale = hn::Set(tag, keep * keep);
    for (std::size_t i = 0; i < size; i += lanes) {
      Vector v = hn::Mul(hn::LoadU(tag, values + i), scale);
      v = hn::MulAdd(hn::Shuffle01(v), ratio, v);
      hn::StoreU(hn::MulAdd(hn::ConcatLowerUpper(tag, v, v), ratio, v), tag, values + i);
    }
    bit = 2;
  }
#endif
  while (bit < end) {
    const std::size_t stride = std::size_t{1} << bit;
    const unsigned bits = stride < lanes ? 1 : end - bit == 4 ? 2 : std::min(end - bit, 3U);
    const auto pass = stride < lanes ? flip_within_vectors
                      : bits == 1    ? flip_across_vectors<1>
                      : bits == 2    ? flip_across_vectors<2>
                                     : flip_across_vectors<3>;
    pass(values, size, stride, keep, move);
    bit += bits;
  }
}

void flip_bits(double* values, std::size_t size, unsigned first, unsigned count, double keep,
               double move) {
  const unsigned middle = std::clamp(cached_bits, first, first + count);
  const std::size_t piece = std::min(size, std::size_t{1} << cached_bits);
  for (std::size_t i = 0; i < size; i += piece)
    flip_in_passes(values + i, piece, first, middle, keep, move);
  flip_in_passes(values, size, middle, first + count, keep, move);
}

void perturb_bit(double* values, const double* source, std::size_t size, unsigned bit, double keep,
                 double move, double share) {
  const std::size_t stride = std::size_t{1} << bit;
  const Vector stays = hn::Set(tag, keep);
  const Vector moves = hn::Set(tag, move);
  const Vector shares = hn::Set(tag, share);
  if (stride < lanes) {
    const auto order = partners(stride);
    for (std::size_t i = 0; i < size; i += lanes) {
      const Vector v = hn::LoadU(tag, values + i);
      const Vector all = hn::MulAdd(hn::LoadU(tag, source + i), shares, v);
      hn::StoreU(hn::MulAdd(hn::TableLookupLanes(all, order), moves, hn::Mul(v, stays)), tag,
                 values + i);
    }
    return;
  }
  for (std::size_t i = 0; i < size; i = (i + lanes + stride) & ~stride) {
    const Vector a = hn::LoadU(tag, values + i);
    const Vector b = hn::LoadU(tag, values + i + stride);
    const Vector all_a = hn::MulAdd(hn::LoadU(tag, source + i), shares, a);
    const Vector all_b = hn::MulAdd(hn::LoadU(tag, source + i + stride), shares, b);
    hn::StoreU(hn::MulAdd(all_b, moves, hn::Mul(a, stays)), tag, values + i);
    hn::StoreU(hn::MulAdd(all_a, moves, hn::Mul(b, stays)), tag, values + i + stride);
  }
}

BeliefKernels::Summary weigh(double* values, const double* weights, double factor,
                             std::size_t size) {
  const Vector one = hn::Set(tag, 1.0);
  const Vector factors = hn::Set(tag, factor);
  Vector sum = hn::Zero(tag);
  Vector least = one;
  // Two vectors a turn, so that the sum's latency is paid half as often.
  for (std::size_t i = 0; i < size; i += 2 * lanes) {
    const Vector a =
        hn::Mul(hn::Mul(hn::LoadU(tag, values + i), hn::LoadU(tag, weights + i)), factors);
    const Vector b = hn::Mul(
        hn::Mul(hn::LoadU(tag, values + i + lanes), hn::LoadU(tag, weights + i + lanes)), factors);
    hn::StoreU(a, tag, values + i);
    hn::StoreU(b, tag, values + i + lanes);
    sum = hn::Add(sum, hn::Add(a, b));
    least = hn::Min(least, hn::Min(hn::IfThenElse(hn::Eq(a, hn::Zero(tag)), one, a),
                                   hn::IfThenElse(hn::Eq(b, hn::Zero(tag)), one, b)));
  }
  return {total(sum), hn::GetLane(hn::MinOfLanes(tag, least))};
}

std::array<double, 2> fold(const double* values, std::size_t size, double* folded) {
  const double* const upper = values + size / 2;
  Vector low_sum = hn::Zero(tag);
  Vector high_sum = low_sum;
  for (std::size_t i = 0; i < size / 2; i += 2 * lanes) {
    const Vector low_a = hn::LoadU(tag, values + i);
    const Vector low_b = hn::LoadU(tag, values + i + lanes);
    const Vector high_a = hn::LoadU(tag, upper + i);
    const Vector high_b = hn::LoadU(tag, upper + i + lanes);
    low_sum = hn::Add(low_sum, hn::Add(low_a, low_b));
    high_sum = hn::Add(high_sum, hn::Add(high_a, high_b));
    hn::StoreU(hn::Add(low_a, high_a), tag, folded + i);
    hn::StoreU(hn::Add(low_b, high_b), tag, folded + i + lanes);
  }
  return {total(low_sum), total(high_sum)};
}

void meet(const double* belief, double* future, double* product, std::size_t size) {
  for (std::size_t i = 0; i < size; i += lanes) {
    const Vector past = hn::LoadU(tag, belief + i);
    const Vector kept = hn::IfThenZeroElse(hn::Eq(past, hn::Zero(tag)), hn::LoadU(tag, future + i));
    hn::StoreU(kept, tag, future + i);
    hn::StoreU(hn::Mul(past, kept), tag, product + i);
  }
}

constexpr BeliefKernels kernels{flip_bits, perturb_bit, weigh, fold, meet};

}  // namespace pbnobs::detail::beliefs::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pbnobs::detail {

std::vector<const BeliefKernels*> usable_belief_kernels() {
  std::vector<const BeliefKernels*> usable;
#if HWY_TARGETS & HWY_AVX2
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
      __builtin_cpu_supports("bmi2")) {
    usable.push_back(&beliefs::N_AVX2::kernels);
  }
#endif
  usable.push_back(&beliefs::HWY_STATIC_DISPATCH(kernels));
  return usable;
}

}  // namespace pbnobs::detail
#endif
