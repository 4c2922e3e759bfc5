#include <algorithm>
#include <iterator>
#include <utility>

#include <pbnobs/witness.hpp>

namespace pbnobs {

Witness spelled_out(Witness witness) {
  const auto toggle = [](std::vector<NodeId>& list, const std::vector<NodeId>& nodes) {
    std::vector<NodeId> whole;
    std::ranges::set_symmetric_difference(list, nodes, std::back_inserter(whole));
    list = std::move(whole);
  };
  while (const auto background = std::exchange(witness.background, nullptr)) {
    toggle(witness.on, background->on);
    for (std::size_t copy = 0; copy < witness.free.size(); ++copy)
      toggle(witness.free[copy], background->free.at(copy));
    witness.background = background->background;
  }
  return witness;
}

}  // namespace pbnobs
