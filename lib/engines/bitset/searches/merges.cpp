// The search for merges: two look-alike states with the same successor. For states that differ on
// one node, it compares their entries in the tables. For the rest, it hashes the successors of each
// look-alike group.

#include <algorithm>

#include "engines/bitset/searches/searches.hpp"
#include "engines/bitset/space/first_found.hpp"
#include "engines/bitset/space/groups.hpp"
#include "support/parallel.hpp"

namespace pbnobs::detail {
namespace {

PairRun merge_of(const StateSpace& space, Point a, Point b, Move move) {
  const Mask nodes = space.all_nodes();
  return {Witness::Kind::merge, a & nodes, b & nodes, {move}, (a ^ b) & nodes};
}

/// Finds two points of a group with one image under the letters of a range.
class CollisionTable {
 public:
  std::optional<PairRun> find(const StateSpace& space, std::span<const Point> group,
                              std::uint32_t first_letter, std::uint32_t last_letter,
                              const Budget& budget) {
    const std::size_t images = std::min(space.size(), group.size() * (last_letter - first_letter));
    budget.require(static_cast<double>(images * 2 * sizeof(Arrival)), "the search for merges");
    index_.reset(images);
    arrivals_.clear();
    for (auto letter = first_letter; letter < last_letter; ++letter) {
      for (const Point point : group) {
        budget.check();
        const Point image = space.next(letter, point);
        std::uint32_t& slot =
            index_.slot(image, [&](auto i) { return arrivals_[i].image == image; });
        if (slot == HashIndex::none) {
          slot = static_cast<std::uint32_t>(arrivals_.size());
          arrivals_.push_back({image, point, letter});
        } else if (const Arrival& first = arrivals_[slot]; first.source != point) {
          return merge_of(space, first.source, point, {first.letter, letter});
        }
      }
    }
    return {};
  }

 private:
  struct Arrival {
    Point image, source;
    std::uint32_t letter;
  };
  std::vector<Arrival> arrivals_;
  HashIndex index_;
};

}  // namespace

std::optional<PairRun> find_flip_merge(const StateSpace& space, unsigned node,
                                       const Budget& budget) {
  const Mask bit = Mask{1} << node;
  const Visible outputs(space, 0);
  // Short runs of states in a scattered order: a merge that needs some high node true turns up
  // as soon as one that needs a low node true.
  constexpr std::size_t states_per_page = 1024;
  const auto run_length = static_cast<Mask>(std::min(space.size(), states_per_page));
  for (Mask number = 0; number < space.size() / run_length; ++number) {
    budget.check();
    const Mask first = number * 0x9e3779b1U * run_length & space.all_nodes();
    if ((first & bit) != 0) continue;
    for (std::uint32_t letter = 0; letter < space.letters().size(); ++letter) {
      if (space.letters()[letter].injective) continue;
      budget.check();
      const WordTable& next = space.letters()[letter].next;
      for (Mask x = first; x < first + run_length; ++x) {
        if (next[x] == next[x ^ bit] && outputs.alike(space.point(x), space.point(x ^ bit))) {
          return merge_of(space, x, x ^ bit, {letter, letter});
        }
      }
    }
  }
  return {};
}

Outcome find_merge(const StateSpace& space, Mask sensors, std::size_t most_states,
                   const Budget& budget) {
  const auto& letters = space.letters();
  const auto letter_count = static_cast<std::uint32_t>(letters.size());
  const auto injective = [](const Letter& letter) { return letter.injective; };
  if (!space.hidden() && std::all_of(letters.begin(), letters.end(), injective))
    return Outcome::proved();

  const auto timer = space.statistics.time("bitset/merges");
  const InitialGroups initial(space, sensors);
  const std::size_t slices = std::min(
      initial.slices(), std::min(most_states, space.size()) * initial.slices() / space.size() + 1);
  FirstFound found;
  parallel_for(slices, [&](std::size_t slice) {
    if (found.beaten(slice)) return;
    const Groups groups = initial.slice(slice, budget);
    CollisionTable table;
    // Under hidden switching two points may reach one image by different letters.
    const std::uint32_t together = space.hidden() ? letter_count : 1;
    for (std::uint32_t letter = 0; letter < letter_count; letter += together) {
      if (together == 1 && letters[letter].injective) continue;
      for (std::size_t g = 0; g < groups.size() && !found.beaten(slice); ++g) {
        if (auto run = table.find(space, groups[g], letter, letter + together, budget)) {
          found.offer(slice, std::move(*run));
        }
      }
    }
  });
  if (auto merge = found.take()) return Outcome::refuted(std::move(*merge));
  return {slices == initial.slices() ? Decision::proved : Decision::undecided};
}

}  // namespace pbnobs::detail
