#include "engines/bitset/bulk/kernels.hpp"

#include <algorithm>
#include <array>

// Highway compiles this file once for each instruction set. Only its headers are used: loading
// its library calibrates a timer, which takes as long as solving a small model.
#define HWY_IS_DEBUG_BUILD 0
#define HWY_DISABLED_TARGETS \
  (HWY_SSSE3 | HWY_SSE4 | HWY_AVX3_DL | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engines/bitset/bulk/kernels.cpp"
// clang-format off
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace pbnobs::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<std::uint32_t, 16>;
using Vector = hn::Vec<Tag>;
using Lanes = hn::Mask<Tag>;
constexpr Tag tag;

HWY_INLINE Vector load(const std::uint32_t* from) { return hn::LoadU(tag, from); }

#if HWY_TARGET == HWY_AVX2
/// For each choice of the eight lanes, their numbers in order.
constexpr auto chosen_lanes = [] {
  std::array<std::array<std::int32_t, 8>, 256> lists{};
  for (std::size_t choice = 0; choice < lists.size(); ++choice) {
    for (std::size_t lane = 0, count = 0; lane < 8; ++lane) {
      if ((choice >> lane & 1U) != 0) lists[choice][count++] = static_cast<std::int32_t>(lane);
    }
  }
  return lists;
}();

/// Highway 1.0 keeps such a table in a local variable, which GCC fills anew at every call. That
/// makes its `Compress` slower than scalar code.
HWY_INLINE Vector compress(Vector values, Lanes chosen) {
  std::array<std::uint8_t, 8> bits{};
  hn::StoreMaskBits(tag, chosen, bits.data());
  return hn::TableLookupLanes(values, hn::SetTableIndices(tag, chosen_lanes[bits[0]].data()));
}
#else
HWY_INLINE Vector compress(Vector values, Lanes chosen) { return hn::Compress(values, chosen); }
#endif

/// Appends chosen lanes to two columns. It writes whole vectors, which is what the margin is for.
struct Appender {
  std::uint32_t* first;
  std::uint32_t* second;
  std::size_t size;

  HWY_INLINE void add(Lanes chosen, Vector a, Vector b) {
    hn::StoreU(compress(a, chosen), tag, first + size);
    hn::StoreU(compress(b, chosen), tag, second + size);
    size += hn::CountTrue(tag, chosen);
  }
};

HWY_INLINE Vector images_of(const Step& step, Vector points) {
  const hn::RebindToSigned<Tag> indices;
  return hn::GatherIndex(tag, step.table,
                         hn::BitCast(indices, hn::And(points, hn::Set(tag, step.nodes))));
}

/// Of the first `rows` lanes, those whose step is not below the floor.
HWY_INLINE Lanes allowed(const Step& step, std::size_t rows, Vector points, Vector images) {
  const Vector bits = hn::Set(tag, step.reading_bits);
  const Lanes barred = hn::Or(hn::Lt(hn::And(points, bits), hn::Set(tag, step.least_before)),
                              hn::Lt(hn::And(images, bits), hn::Set(tag, step.least_after)));
  return hn::AndNot(barred, hn::FirstN(tag, std::min(rows, hn::Lanes(tag))));
}

void step_pairs(const Pairs& pairs, std::size_t first_row, Step step, Pairs& out) {
  out.reserve(out.size + pairs.size - first_row);
  Appender to{out.first(), out.second(), out.size};
  const Point* const first = pairs.first();
  const Point* const second = pairs.second();
  for (std::size_t i = first_row, rows = pairs.size; i < rows; i += hn::Lanes(tag)) {
    const Vector source = load(first + i);
    const Vector a = images_of(step, source);
    const Vector b = images_of(step, load(second + i));
    const Vector seen = hn::And(hn::Xor(a, b), hn::Set(tag, step.reading_bits));
    const Lanes alike = hn::AndNot(hn::Eq(a, b), hn::Eq(seen, hn::Zero(tag)));
    to.add(hn::And(alike, allowed(step, rows - i, source, a)), a, b);
  }
  out.size = to.size;
}

void step_groups(const Labelled& groups, Step step, std::uint32_t offset, Labelled& out) {
  out.reserve(out.size + groups.size);
  Appender to{out.first(), out.second(), out.size};
  const Point* const points = groups.first();
  const std::uint32_t* const labels = groups.second();
  for (std::size_t i = 0, rows = groups.size; i < rows; i += hn::Lanes(tag)) {
    const Vector source = load(points + i);
    const Vector images = images_of(step, source);
    to.add(allowed(step, rows - i, source, images), images,
           hn::Add(load(labels + i), hn::Set(tag, offset)));
  }
  out.size = to.size;
}

Point varying_bits(const Labelled& groups) {
  const Point* const points = groups.first();
  const std::uint32_t* const labels = groups.second();
  Point bits = 0;
  for (std::size_t i = 1; i < groups.size; ++i) {
    bits |= (points[i] ^ points[i - 1]) & (labels[i] == labels[i - 1] ? ~0U : 0U);
  }
  return bits;
}

/// A stable partition of all rows at once, after which each group's halves are still adjacent.
void split_by_bit(Labelled& groups, Point bit, Columns& scratch) {
  scratch.reserve(groups.size);
  Appender clear{groups.first(), groups.second(), 0};
  Appender set{scratch.first(), scratch.second(), 0};
  const Vector offset = hn::Set(tag, static_cast<std::uint32_t>(groups.labels));
  for (std::size_t i = 0, rows = groups.size; i < rows; i += hn::Lanes(tag)) {
    const Vector points = load(clear.first + i);
    const Vector labels = load(clear.second + i);
    const Lanes present = hn::FirstN(tag, std::min(rows - i, hn::Lanes(tag)));
    const Lanes has_bit = hn::TestBit(points, hn::Set(tag, bit));
    clear.add(hn::AndNot(has_bit, present), points, labels);
    set.add(hn::And(has_bit, present), points, hn::Add(labels, offset));
  }
  std::copy_n(set.first, set.size, clear.first + clear.size);
  std::copy_n(set.second, set.size, clear.second + clear.size);
  groups.labels *= 2;
}

void sort_out(Labelled& groups, Labelled& large, Pairs& pairs) {
  // The margins get labels that equal nothing.
  for (std::uint32_t i = 0; i < 16 + small_group; ++i) {
    groups.second()[groups.size + i] = ~i;
    *(groups.second() - 1 - i) = ~i - 64;
  }
  large.reserve(groups.size);
  large.labels = groups.labels;
  pairs.reserve(pairs.size + groups.size * (small_group - 1) / 2);
  Appender to_large{large.first(), large.second(), 0};
  Appender to_pairs{pairs.first(), pairs.second(), pairs.size};
  const Point* const points = groups.first();
  const std::uint32_t* const labels = groups.second();
  for (std::size_t i = 0, rows = groups.size; i < rows; i += hn::Lanes(tag)) {
    const Vector own = load(labels + i);
    const Vector own_points = load(points + i);
    // A group is large if some window of small_group + 1 rows lies within it.
    Lanes in_large = hn::Eq(own, load(labels + i + small_group));
    for (std::size_t back = 1; back <= small_group; ++back) {
      const std::uint32_t* const window = labels + i - back;
      in_large = hn::Or(in_large, hn::Eq(load(window), load(window + small_group)));
    }
    to_large.add(in_large, own_points, own);
    for (std::size_t ahead = 1; ahead < small_group; ++ahead) {
      to_pairs.add(hn::AndNot(in_large, hn::Eq(own, load(labels + i + ahead))), own_points,
                   load(points + i + ahead));
    }
  }
  large.size = to_large.size;
  pairs.size = to_pairs.size;
}

constexpr Kernels kernels{step_pairs, step_groups, varying_bits, split_by_bit, sort_out};

}  // namespace pbnobs::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pbnobs::detail {

std::vector<const Kernels*> usable_kernels() {
  std::vector<const Kernels*> usable;
#if HWY_TARGETS & HWY_AVX3
  if (__builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
      __builtin_cpu_supports("avx512bw")) {
    usable.push_back(&N_AVX3::kernels);
  }
#endif
#if HWY_TARGETS & HWY_AVX2
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2")) {
    usable.push_back(&N_AVX2::kernels);
  }
#endif
  usable.push_back(&HWY_STATIC_DISPATCH(kernels));
  return usable;
}

}  // namespace pbnobs::detail
#endif
