#include "engines/bitset/walks/pair_table.hpp"

#include "support/parallel.hpp"

namespace pbnobs::detail {

std::optional<PairTable> PairTable::make(const StateSpace& space, const std::vector<Groups>& slices,
                                         const Budget& budget) {
  // Beyond this, lookups wait on memory for longer than a walker takes to repeat its steps.
  constexpr double most_bytes = 0x1p30;
  auto bytes = static_cast<double>(space.size() * sizeof(Place));
  for (const Groups& groups : slices) bytes += groups.pairs() * sizeof(std::uint32_t);
  if (bytes > most_bytes || !budget.fits(2 * bytes)) return {};  // another thread may make one too
  PairTable table;
  table.nodes_ = space.all_nodes();
  table.places_.resize(space.size());
  std::uint64_t pairs = 0;
  for (const Groups& groups : slices) {
    for (std::size_t g = 0; g < groups.size(); ++g) {
      for (std::uint32_t i = 0; i < groups[g].size(); pairs += i++) {
        table.places_[groups[g][i] & table.nodes_] = {static_cast<std::uint32_t>(pairs), i};
      }
    }
  }
  table.numbers_ = WordTable(pairs + 1);
  parallel_ranges(pairs, [&](std::size_t begin, std::size_t end) {
    budget.check();
    std::fill_n(&table.numbers_[begin], end - begin, 0);
  });
  return table;
}

}  // namespace pbnobs::detail
