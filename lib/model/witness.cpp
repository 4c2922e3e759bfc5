#include <algorithm>
#include <iterator>
#include <utility>

#include <pbnobs/witness.hpp>

namespace pbnobs {

namespace {

Witness::Levels overlaid(Witness::Levels own, const Witness::Levels& background) {
  for (std::size_t copy = 0; copy < 2; ++copy) {
    own.states[copy].insert(background.states[copy].begin(), background.states[copy].end());
    own.ranges[copy].insert(background.ranges[copy].begin(), background.ranges[copy].end());
    std::erase_if(own.states[copy], [](const auto& entry) { return entry.second == 0; });
    std::erase_if(own.ranges[copy],
                  [](const auto& entry) { return entry.second.low == entry.second.high; });
  }
  return own;
}

}  // namespace

Witness spelled_out(Witness witness) {
  if (witness.levels && witness.background) {
    const Witness background = spelled_out(*std::exchange(witness.background, nullptr));
    if (background.levels)
      witness.levels =
          std::make_shared<Witness::Levels>(overlaid(*witness.levels, *background.levels));
  }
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
