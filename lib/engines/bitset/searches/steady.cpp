#include <algorithm>

#include "engines/bitset/searches/searches.hpp"
#include "engines/bitset/space/groups.hpp"
#include "support/paced.hpp"

namespace pbnobs::detail {

std::vector<Point> steady_points(const StateSpace& space, Mask inputs, const Budget& budget) {
  std::vector<Point> points;
  for (Mask x = 0; x < space.size(); ++x) {
    budget.check();
    const auto keeps = [&](const Letter& letter) {
      return ((letter.next[x] ^ x) & space.all_nodes() & ~inputs) == 0;
    };
    if (std::all_of(space.letters().begin(), space.letters().end(), keeps))
      grow(points, budget, "the list of steady states").push_back(space.point(x));
  }
  return points;
}

Outcome find_steady_pair(const StateSpace& space, std::vector<Point> steady, Mask sensors,
                         Mask targets, const Budget& budget) {
  const auto timer = space.statistics.time("bitset/steady pairs");
  Groups groups;
  split(steady, Visible(space, sensors), groups, budget);
  for (std::size_t g = 0; g < groups.size(); ++g) {
    const Mask first = groups[g][0] & space.all_nodes();
    for (const Point point : groups[g]) {
      const Mask second = point & space.all_nodes();
      if (((first ^ second) & targets) != 0)
        return Outcome::refuted({Witness::Kind::steady, first, second, {}, first ^ second});
    }
  }
  return Outcome::proved();
}

}  // namespace pbnobs::detail
