// The size of a decision diagram depends on the order of its inputs. Each input in turn is moved
// through the tiers by swapping neighbours, and is left where the diagram was smallest (Rudell's
// sifting).

#include <utility>

#include "support/hash_index.hpp"
#include "verify/question/diagram.hpp"

namespace pbnobs::detail::audit {
namespace {

class Reordering {
 public:
  Reordering(std::vector<Tier>& tiers, const Budget& budget) : tiers_(tiers), budget_(budget) {}

  void run() {
    for (bool gained = true; std::exchange(gained, false);) {
      std::vector<std::uint32_t> inputs;
      inputs.reserve(tiers_.size());
      for (const Tier& tier : tiers_) inputs.push_back(tier.input);
      for (const auto input : inputs) {
        std::size_t at = 0;
        while (tiers_[at].input != input) ++at;
        // An input that did well further down has no need to try further up.
        gained |= slide(at, true) || slide(at, false);
      }
    }
  }

 private:
  /// An input goes no further once the diagram has this many more branches than at its best.
  static constexpr std::ptrdiff_t tolerated_growth = 60;

  static std::ptrdiff_t branches_in(const Tier& tier) {
    std::ptrdiff_t count = 0;
    for (std::size_t i = 0; i < tier.next.size(); i += 2)
      count += tier.next[i] != tier.next[i + 1] ? 1 : 0;
    return count;
  }

  /// Moves the input at this tier to its best place in one direction. False if it stays.
  bool slide(std::size_t from, bool down) {
    const auto step = [&](std::size_t i) { return exchange(down ? from + i : from - i - 1); };
    const std::size_t room = down ? tiers_.size() - 1 - from : from;
    std::size_t moved = 0;
    std::size_t best = 0;
    for (std::ptrdiff_t excess = 0; moved < room && excess <= tolerated_growth && work_left_ > 0;) {
      excess += step(moved++);
      if (excess >= 0) continue;
      excess = 0;
      best = moved;
    }
    while (moved > best) step(--moved);
    return best > 0;
  }

  /// Swaps a tier with the one below, and gives the change in the number of branches. The states
  /// above and below the two keep their meanings.
  std::ptrdiff_t exchange(std::size_t at) {
    budget_.check();
    auto& above = tiers_[at].next;
    const std::ptrdiff_t before = branches_in(tiers_[at]) + branches_in(tiers_[at + 1]);
    below_.swap(tiers_[at + 1].next);
    auto& between = tiers_[at + 1].next;
    between.clear();
    states_.reset(above.size());
    for (std::size_t i = 0; i < above.size(); i += 2) {
      const std::size_t if_off = 2 * std::size_t{above[i]}, if_on = 2 * std::size_t{above[i + 1]};
      for (const std::size_t b : {0U, 1U}) {
        const std::uint32_t low = below_[if_off + b], high = below_[if_on + b];
        std::uint32_t& state = states_.slot(std::uint64_t{low} << 32U | high, [&](std::size_t s) {
          return between[2 * s] == low && between[2 * s + 1] == high;
        });
        if (state == HashIndex::none) {
          state = static_cast<std::uint32_t>(between.size() / 2);
          between.push_back(low);
          between.push_back(high);
        }
        above[i + b] = state;
      }
    }
    std::swap(tiers_[at].input, tiers_[at + 1].input);
    work_left_ -= static_cast<std::ptrdiff_t>(above.size());
    return branches_in(tiers_[at]) + branches_in(tiers_[at + 1]) - before;
  }

  std::vector<Tier>& tiers_;
  const Budget& budget_;
  /// In edges that are moved. These take some hundredths of a second.
  std::ptrdiff_t work_left_ = 3'000'000;
  std::vector<std::uint32_t> below_;
  HashIndex states_;
};

}  // namespace

void reorder(std::vector<Tier>& tiers, const Budget& budget) { Reordering(tiers, budget).run(); }

}  // namespace pbnobs::detail::audit
