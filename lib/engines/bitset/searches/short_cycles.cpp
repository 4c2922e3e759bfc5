// Finds short cycles of pairs before any sensors are chosen. If a word leads each of two states
// back to itself, the two form a cycle. So it lists the states that each short word fixes, and
// pairs them off.

#include <algorithm>
#include <cassert>
#include <optional>

#include "engines/bitset/searches/searches.hpp"
#include "support/parallel.hpp"

namespace pbnobs::detail {
namespace {

constexpr std::size_t states_per_block = 1024;  // their images stay in the first cache
/// The states that a word fixes are paired off, so a word that fixes many gives only a sample.
constexpr std::size_t most_states_per_word = 48;
constexpr unsigned most_states_per_block = 8;

struct Word {
  std::vector<Move> moves;
  std::size_t period;
};

/// The prefixes of the words that are least among their rotations, in the order of a depth-first
/// search (Fredricksen, Kessler and Maiorana), up to the greatest length that keeps to `most`.
std::vector<Word> prenecklaces(std::uint32_t letters, std::size_t most) {
  std::vector<Word> words;
  for (std::size_t length = 1;; ++length) {
    std::vector<Word> longer;
    for (std::vector<Word> stack{{{}, 1}}; !stack.empty();) {
      const Word word = std::move(stack.back());
      stack.pop_back();
      const std::size_t size = word.moves.size();
      if (size > 0) longer.push_back(word);
      if (longer.size() > most) return words;
      const std::uint32_t least = size == 0 ? 0 : word.moves[size - word.period].first;
      for (auto letter = letters; size < length && letter-- > least;) {
        stack.push_back({word.moves, letter == least ? word.period : size + 1});
        stack.back().moves.push_back({letter, letter});
      }
    }
    words = std::move(longer);
  }
}

/// The states of one block that each word fixes, as (word, state).
std::vector<std::pair<std::size_t, Mask>> fixed_states(const StateSpace& space,
                                                       const std::vector<Word>& words, Mask first,
                                                       const Budget& budget) {
  const std::size_t count = std::min(states_per_block, space.size());
  const Mask nodes = space.all_nodes();
  std::vector<std::vector<Mask>> after(1);  // by the length of the word
  for (Mask i = 0; i < count; ++i) after[0].push_back(first + i);
  std::vector<std::pair<std::size_t, Mask>> fixed;
  for (std::size_t w = 0; w < words.size(); ++w) {
    budget.check();
    const std::size_t length = words[w].moves.size();
    if (after.size() == length) after.emplace_back(count);
    const Point* const table = space.table(words[w].moves.back().first, Direction::forward);
    auto& now = after[length];
    std::transform(after[length - 1].begin(), after[length - 1].end(), now.begin(),
                   [&](Mask x) { return table[x] & nodes; });
    if (length % words[w].period != 0) continue;
    unsigned returned = 0;
    for (Mask i = 0; i < count; ++i) returned += now[i] == first + i ? 1U : 0U;
    for (Mask i = 0, kept = 0; kept < std::min(returned, most_states_per_block); ++i) {
      if (now[i] != first + i) continue;
      fixed.emplace_back(w, now[i]);
      ++kept;
    }
  }
  return fixed;
}

std::optional<PairRun> as_cycle(const StateSpace& space, const Word& word, Mask first,
                                Mask second) {
  const Visible outputs(space, 0);
  Mask nodes = 0;
  Point a = space.point(first);
  Point b = space.point(second);
  for (const Move move : word.moves) {
    if (!outputs.alike(a, b)) return {};
    nodes |= (a ^ b) & space.all_nodes();
    a = space.next(move.first, a);
    b = space.next(move.second, b);
  }
  assert(a == space.point(first) && b == space.point(second));
  return PairRun{Witness::Kind::cycle, first, second, word.moves, nodes};
}

}  // namespace

std::vector<PairRun> short_cycles(const StateSpace& space, std::size_t most_words,
                                  const Budget& budget) {
  auto timer = space.statistics.time("bitset/short cycles");
  const auto words = prenecklaces(static_cast<std::uint32_t>(space.letters().size()), most_words);
  std::vector<std::vector<std::pair<std::size_t, Mask>>> blocks(
      (space.size() - 1) / states_per_block + 1);
  parallel_for(blocks.size(), [&](std::size_t b) {
    blocks[b] = fixed_states(space, words, static_cast<Mask>(b * states_per_block), budget);
  });

  std::vector<PairRun> runs;
  std::vector<std::vector<Mask>> states(words.size());
  for (const auto& block : blocks) {
    for (const auto& [w, state] : block) {
      if (states[w].size() == most_states_per_word) continue;
      budget.check();
      for (const Mask other : states[w]) {
        const auto run = as_cycle(space, words[w], other, state);
        const auto smaller = [&](const PairRun& known) { return (known.nodes & ~run->nodes) == 0; };
        if (!run || std::any_of(runs.begin(), runs.end(), smaller)) continue;
        std::erase_if(runs, [&](const PairRun& known) { return (run->nodes & ~known.nodes) == 0; });
        runs.push_back(*run);
      }
      states[w].push_back(state);
    }
  }
  timer.found(runs.size());
  return runs;
}

}  // namespace pbnobs::detail
