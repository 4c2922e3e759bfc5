#include "engines/bitset/space/table.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "model/program.hpp"
#include "support/parallel.hpp"
#include "support/transpose.hpp"

namespace pbnobs::detail {
namespace {

// A block is 32 x 32 states: state 32 * j + i is bit j of word i. The transpose of 32 such planes
// then leaves the table's entries in order, and every loop runs over whole arrays of words.
constexpr std::size_t width = 32;
constexpr std::size_t block_size = width * width;
constexpr std::size_t blocks_per_task = 8;  // fewer would not repay a task's buffer
using Plane = std::array<std::uint32_t, width>;

Plane variable_plane(std::uint32_t variable, std::size_t first_state) {
  Plane plane;
  if (variable >= 5 && variable < 10) {
    plane.fill(static_cast<std::uint32_t>(counting_word(variable - 5, 0)));
    return plane;
  }
  for (std::uint32_t i = 0; i < width; ++i) {
    plane[i] = 0U - ((static_cast<std::uint32_t>(first_state) + i) >> variable & 1U);
  }
  return plane;
}

}  // namespace

WordTable tabulate(const ExpressionGraph& graph, std::span<const Expr> roots, std::size_t variables,
                   const Budget& budget) {
  ProgramCutter cutter(graph);
  std::vector<std::uint32_t> read;
  const Program program = cutter.cut(roots, read);
  const std::size_t size = std::size_t{1} << variables;
  WordTable table(size);
  const auto fill = [&](std::size_t begin, std::size_t end) {
    std::vector<Plane> values(1 + read.size());
    for (std::size_t block = begin; block < end; ++block) {
      budget.check();
      const std::size_t first = block * block_size;
      for (std::size_t i = 0; i < read.size(); ++i) values[1 + i] = variable_plane(read[i], first);
      program.run(values);
      std::array<Plane, width> planes{};
      for (std::size_t k = 0; k < roots.size(); ++k) {
        planes[k] = WordLogic::negated_if(values[cutter.slot(roots[k]).gate()], roots[k].negated());
      }
      transpose_bits(planes.data());
      for (std::size_t j = 0; j < width && first + j * width < size; ++j) {
        std::copy_n(planes[j].begin(), std::min(width, size), &table[first + j * width]);
      }
    }
  };
  parallel_ranges((size - 1) / block_size + 1, fill, blocks_per_task);
  return table;
}

}  // namespace pbnobs::detail
