#include "bitset/table.hpp"

#include <algorithm>
#include <array>
#include <new>
#include <vector>

#include <sys/mman.h>

#include "support/parallel.hpp"

namespace pbnobs::detail {
namespace {

// A block is 32 x 32 states: state 32 * j + i is bit j of word i. The transpose of 32 such planes
// then leaves the table's entries in order, and every loop runs over whole arrays of words.
constexpr std::size_t width = 32;
constexpr std::size_t block_size = width * width;
using Plane = std::array<std::uint32_t, width>;

Plane variable_plane(std::uint32_t variable, std::size_t first_state) {
  constexpr std::array<std::uint32_t, 5> stripes{0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00,
                                                 0xffff0000};
  Plane plane;
  if (variable >= 5 && variable < 10) {
    plane.fill(stripes[variable - 5]);
    return plane;
  }
  for (std::uint32_t i = 0; i < width; ++i) {
    plane[i] = 0U - ((static_cast<std::uint32_t>(first_state) + i) >> variable & 1U);
  }
  return plane;
}

/// Transposes 32 matrices of 32 x 32 bits side by side, by swapping ever smaller corners.
void transpose(std::array<Plane, width>& planes) {
  std::uint32_t low = 0xffff;
  for (std::uint32_t half = 16; half > 0; half /= 2, low ^= low << half) {
    for (std::uint32_t k = 0; k < width; k = (k + half + 1) & ~half) {
      Plane upper = planes[k];
      Plane lower = planes[k + half];
      for (std::size_t i = 0; i < width; ++i) {
        const std::uint32_t swapped = ((upper[i] >> half) ^ lower[i]) & low;
        upper[i] ^= swapped << half;
        lower[i] ^= swapped;
      }
      planes[k] = upper;
      planes[k + half] = lower;
    }
  }
}

std::uint32_t sign(Expr expr) { return expr.negated() ? ~0U : 0U; }

Plane combine(const Gate& gate, const Plane& left, const Plane& right) {
  const std::uint32_t a = sign(gate.left);
  const std::uint32_t b = sign(gate.right);
  Plane plane;
  if (gate.kind == Gate::Kind::parity) {
    for (std::size_t i = 0; i < width; ++i) plane[i] = left[i] ^ right[i] ^ a ^ b;
  } else {
    for (std::size_t i = 0; i < width; ++i) plane[i] = (left[i] ^ a) & (right[i] ^ b);
  }
  return plane;
}

}  // namespace

Table::Table(std::size_t size) {
  constexpr std::size_t huge_page = std::size_t{2} << 20U;
  const std::size_t bytes = size * sizeof(std::uint32_t);
  const std::size_t alignment = bytes >= huge_page / 2 ? huge_page : 64;
  const std::size_t padded = (bytes + alignment - 1) / alignment * alignment;
  words_.reset(static_cast<std::uint32_t*>(std::aligned_alloc(alignment, padded)));
  if (!words_) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  if (alignment == huge_page) madvise(words_.get(), padded, MADV_HUGEPAGE);
#endif
}

Table tabulate(const ExpressionGraph& graph, std::span<const Expr> roots, std::size_t variables,
               const Budget& budget) {
  ConeFinder finder(graph);
  const auto cone = finder.cone(roots);
  std::vector<std::uint32_t> slot(graph.size());  // slot 0 is the constant
  for (std::uint32_t i = 0; i < cone.size(); ++i) slot[cone[i]] = i + 1;

  const std::size_t size = std::size_t{1} << variables;
  Table table(size);
  const auto fill = [&](std::size_t begin, std::size_t end) {
    std::vector<Plane> values(cone.size() + 1);
    for (std::size_t block = begin; block < end; ++block) {
      budget.check();
      const std::size_t first = block * block_size;
      for (std::size_t i = 0; i < cone.size(); ++i) {
        const Gate& gate = graph[cone[i]];
        values[i + 1] = gate.has_operands() ? combine(gate, values[slot[gate.left.gate()]],
                                                      values[slot[gate.right.gate()]])
                                            : variable_plane(gate.variable(), first);
      }
      std::array<Plane, width> planes{};
      for (std::size_t k = 0; k < roots.size(); ++k) {
        planes[k] = values[slot[roots[k].gate()]];
        for (auto& word : planes[k]) word ^= sign(roots[k]);
      }
      transpose(planes);
      for (std::size_t j = 0; j < width && first + j * width < size; ++j) {
        std::copy_n(planes[j].begin(), std::min(width, size), &table[first + j * width]);
      }
    }
  };
  parallel_ranges((size - 1) / block_size + 1, fill, 8);
  return table;
}

}  // namespace pbnobs::detail
