// A lower bound on the horizon from simulation. One node is flipped in a network that is nearly at
// rest, and the difference is followed until it is seen or dies out. A rule is evaluated only when
// one of its regulators has changed, so a pulse down a chain of n nodes costs n evaluations, where
// unrolling costs n * n cells. There are 64 such runs at once, one in each bit of a word.

#include "engines/sat/simulate/pulses.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <utility>

#include "engines/sat/simulate/settling.hpp"
#include "support/random.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

/// A run keeps to one mode, and so many modes are tried.
constexpr std::size_t most_pulse_modes = 4;
/// A step of simulation is this many times cheaper than one of unrolling, for each node. So it pays
/// up to a cone of that many times the region.
constexpr std::size_t cone_per_node = 64;
/// An input that blocks the pulse in a lane is drawn again, up to this many times.
constexpr int most_redraws = 24;

class Pulses {
 public:
  Pulses(const Dynamics& dynamics, const Region& region, const Region& cone,
         const std::vector<std::uint32_t>& life, std::size_t mode, const Budget& budget)
      : dynamics_(dynamics), cone_(cone), budget_(budget), signals_(cone.size()) {
    for (std::size_t i = 0; i < cone.size(); ++i) {
      choose_branch(i, region, life, mode);
      if (signals_[i].branch != nullptr) {
        for (const Signal regulator : signals_[i].branch->regulators)
          operands_.items.push_back(static_cast<std::uint32_t>(place_in(cone, regulator)));
      }
      operands_.end_list();
    }
    readers_ = sorted_into_lists<std::uint32_t>(cone.size(), [&](const auto& put) {
      for (std::uint32_t i = 0; i < cone.size(); ++i) {
        for (const auto operand : operands_[i]) put(operand, i);
      }
    });
  }

  /// Each lane flips one of the `starts`, or with `scattered` a random half of them.
  std::size_t run(const Region& starts, bool scattered, bool ends_wrong, std::size_t most) {
    settle();
    for (std::size_t i = 0; i < (scattered ? starts.size() : lanes); ++i) {
      const std::size_t place = place_in(cone_, starts[scattered ? i : i * starts.size() / lanes]);
      Values flipped = signals_[place].value;
      flipped[1] ^= scattered ? random_.word() : Word{1} << i;
      assign(place, flipped);
    }
    std::vector<std::uint32_t> due(cone_.size());
    std::iota(due.begin(), due.end(), 0U);
    std::vector<std::pair<std::uint32_t, Values>> changes;
    std::size_t longest = 0;
    for (std::size_t pairs = 1; pairs <= most && (alive_ &= differing_.any) != 0; ++pairs) {
      budget_.check();
      changes.clear();
      for (const auto place : due) {
        if (signals_[place].branch == nullptr) continue;
        const Values next{evaluate(place, 0), evaluate(place, 1)};
        // An output belongs to this pair, and a node's new value to the next.
        if (dynamics_.is_output(cone_[place])) {
          alive_ &= ~(next[0] ^ next[1]);
        } else {
          changes.emplace_back(place, next);
        }
      }
      if ((alive_ & (ends_wrong ? wrong_ : differing_).any) != 0) longest = pairs;
      due.clear();
      for (const auto& [place, next] : changes) {
        if (!assign(place, next)) continue;
        for (const auto reader : readers_[place]) {
          if (std::exchange(signals_[reader].due_at, pairs) != pairs) due.push_back(reader);
        }
      }
    }
    return longest;
  }

 private:
  using Word = std::uint64_t;
  using Values = std::array<Word, 2>;  // of the two copies
  static constexpr std::size_t lanes = 64, nowhere = ~std::size_t{0};

  struct Simulated {
    const Branch* branch = nullptr;  // none for a known input, which is held at its value
    std::size_t feeder = nowhere;    // the place of the regulator that should bring the pulse
    bool may_differ = false;
    bool is_free_input = false;  // it keeps its value, and no rule has relied on that yet
    Values value{};
    std::size_t due_at = 0;
  };

  /// How many of some nodes differ in each lane.
  struct Tally {
    std::array<std::uint32_t, lanes> counts{};
    Word any = 0;

    void change(Word before, Word after) {
      for (Word left = before ^ after; left != 0; left &= left - 1) {
        const Word lane = left & (0 - left);
        std::uint32_t& count = counts[static_cast<std::size_t>(std::countr_zero(left))];
        count = (after & lane) != 0 ? count + 1 : count - 1;
        any = count != 0 ? any | lane : any & ~lane;
      }
    }
  };

  /// Prefers a branch that reads a node with one more step to live, as that lies on a longest
  /// chain.
  void choose_branch(std::size_t place, const Region& region,
                     const std::vector<std::uint32_t>& life, std::size_t mode) {
    Simulated& own = signals_[place];
    const auto branches = dynamics_.branches(cone_[place], mode);
    const std::size_t at = place_in(region, cone_[place]);
    own.may_differ = at < region.size();
    if (!branches.empty()) own.branch = &branches.front();
    for (const Branch& branch : own.may_differ ? branches : branches.first(0)) {
      for (const Signal regulator : branch.regulators) {
        const std::size_t from = place_in(region, regulator);
        if (from == region.size() || life[from] != life[at] + 1) continue;
        own.branch = &branch;
        own.feeder = place_in(cone_, regulator);
        return;
      }
    }
  }

  Word evaluate(std::size_t place, std::size_t copy) {
    const auto operands = operands_[place];
    slots_.resize(std::max(slots_.size(), 1 + operands.size()));
    for (std::size_t k = 0; k < operands.size(); ++k)
      slots_[1 + k] = signals_[operands[k]].value[copy];
    return signals_[place].branch->function->program.run(slots_);
  }

  /// Gives both copies one state in which little moves: each node takes the value of its rule after
  /// its regulators have, as far as the loops allow. Any state would be right, but slower.
  void settle() {
    for (std::size_t place = 0; place < cone_.size(); ++place) {
      // Lane 0 starts all false and lane 1 all true, for the rules that need many like values.
      signals_[place].value.fill((random_.word() & ~Word{1}) | 2U);
      signals_[place].is_free_input = std::ranges::all_of(
          operands_[place], [&](std::uint32_t operand) { return operand == place; });
    }
    for (const auto place : settling_order(operands_)) {
      budget_.check();
      if (signals_[place].branch == nullptr) continue;
      if (signals_[place].feeder != nowhere) open_gate(place);
      signals_[place].value.fill(evaluate(place, 0));
      if (operands_[place].empty()) signals_[place].is_free_input = false;  // a constant
      for (const auto operand : operands_[place])
        signals_[operand].is_free_input &= operand == place;
    }
  }

  /// Draws the free inputs of a node again, in the lanes where it would not pass the pulse on.
  void open_gate(std::size_t place) {
    Word& fed = signals_[signals_[place].feeder].value[1];
    bool drawn = true;
    for (int tries = 0; tries < most_redraws && std::exchange(drawn, false); ++tries) {
      fed = ~fed;
      const Word blocked = ~(evaluate(place, 0) ^ evaluate(place, 1));
      fed = ~fed;
      for (const auto operand : operands_[place]) {
        Simulated& input = signals_[operand];
        if (blocked == 0 || !input.is_free_input) continue;
        input.value.fill(input.value[0] ^ (blocked & random_.word()));
        drawn = true;
      }
    }
  }

  /// True if the value has changed in a lane that still counts. The other lanes may go stale.
  bool assign(std::size_t place, const Values& next) {
    Simulated& own = signals_[place];
    if (!own.may_differ) alive_ &= ~(next[0] ^ next[1]);
    if ((((own.value[0] ^ next[0]) | (own.value[1] ^ next[1])) & alive_) == 0) return false;
    const Word before = (own.value[0] ^ own.value[1]) & alive_;
    const Word after = (next[0] ^ next[1]) & alive_;
    differing_.change(before, after);
    if (dynamics_.problem.targets[cone_[place]]) wrong_.change(before, after);
    own.value = next;
    return true;
  }

  const Dynamics& dynamics_;
  const Region& cone_;
  const Budget& budget_;
  std::vector<Simulated> signals_;  // by place in the cone
  Lists<std::uint32_t> operands_, readers_;
  std::vector<Word> slots_;
  Random random_{0};
  Word alive_ = ~Word{0};  // the lanes whose copies have looked alike, and differed, so far
  Tally differing_, wrong_;
};

}  // namespace

std::size_t longest_pulse(const Dynamics& dynamics, Sought sought, const Region& region,
                          const Region& starts, const std::vector<std::uint32_t>& life,
                          std::size_t most, const Budget& budget) {
  const Region cone = dynamics.cone(region, cone_per_node * region.size());
  if (cone.empty() || starts.empty()) return 0;
  const Region anywhere = sought == Sought::stem ? starts : region;
  std::size_t longest = 0;
  // A single difference may cancel itself where its ways meet again, as among XOR gates. Several
  // at once cost more, and so come second.
  for (const bool scattered : {false, true}) {
    for (std::size_t mode = 0; mode < std::min(dynamics.modes(), most_pulse_modes); ++mode) {
      if (longest == most) return longest;
      Pulses pulses(dynamics, region, cone, life, mode, budget);
      longest = std::max(longest, pulses.run(scattered ? anywhere : starts, scattered,
                                             sought == Sought::tail, most));
    }
  }
  return longest;
}

}  // namespace pbnobs::detail
