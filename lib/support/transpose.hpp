#pragma once

#include <cstddef>
#include <limits>

namespace pbnobs::detail {

/// Transposes square matrices of bits side by side, by swapping ever smaller corners. A `Row` is an
/// array with one word of each matrix, and there are as many rows as a word has bits.
template <class Row>
void transpose_bits(Row* rows) {
  using Word = typename Row::value_type;
  constexpr unsigned width = std::numeric_limits<Word>::digits;
  Word low = ~Word{0} >> (width / 2);
  for (unsigned half = width / 2; half > 0; half /= 2, low ^= low << half) {
    for (unsigned k = 0; k < width; k = (k + half + 1) & ~half) {
      Row upper = rows[k];
      Row lower = rows[k + half];
      for (std::size_t i = 0; i < upper.size(); ++i) {
        const Word swapped = ((upper[i] >> half) ^ lower[i]) & low;
        upper[i] ^= swapped << half;
        lower[i] ^= swapped;
      }
      rows[k] = upper;
      rows[k + half] = lower;
    }
  }
}

}  // namespace pbnobs::detail
