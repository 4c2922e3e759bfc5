#include "bitset/pair_table.hpp"

namespace pbnobs::detail {

bool PairTable::affordable(const StateSpace& space, double pairs, const Budget& budget) {
  const double bytes =
      pairs * sizeof(std::uint32_t) + static_cast<double>(space.size() * sizeof(Place));
  // Another thread may be making one too.
  return bytes <= 0x1p30 && (bytes < 0x1p20 || budget.fits(2 * bytes));
}

std::optional<PairTable> PairTable::make(const StateSpace& space, const InitialGroups& initial,
                                         const Budget& budget) {
  if (!affordable(space, 0, budget)) return {};
  PairTable table;
  table.nodes_ = space.all_nodes();
  table.places_.resize(space.size());
  std::uint64_t pairs = 0;
  for (std::size_t slice = 0; slice < initial.slices(); ++slice) {
    const Groups groups = initial.slice(slice, budget);
    for (std::size_t g = 0; g < groups.size(); ++g) {
      for (std::uint32_t i = 0; i < groups[g].size(); pairs += i++) {
        table.places_[groups[g][i] & table.nodes_] = {static_cast<std::uint32_t>(pairs), i};
      }
    }
  }
  if (!affordable(space, static_cast<double>(pairs), budget)) return {};
  table.numbers_ = Table(pairs + 1);
  for (std::uint64_t done = 0, count = 0; done < pairs; done += count) {
    budget.check();
    count = std::min<std::uint64_t>(pairs - done, 1U << 16U);
    std::fill_n(&table.numbers_[done], count, 0);
  }
  return table;
}

}  // namespace pbnobs::detail
