#include "engines/paper/pair_space.hpp"

#include <array>
#include <atomic>
#include <bit>
#include <cmath>

#include <boost/core/noinit_adaptor.hpp>

#include "support/lists.hpp"
#include "support/paced.hpp"
#include "support/parallel.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

using Block = PairSet::block_type;
/// Not zeroed, so that the threads that fill them share the cost of first touching the memory.
using Words = std::vector<Block, boost::noinit_adaptor<std::allocator<Block>>>;
constexpr std::size_t word_bits = PairSet::bits_per_block;

StateTables checked_tables(const Model& model, const Budget& budget) {
  require_synchronous(model);
  require_boolean(model, "the paper's procedure");
  const std::string what = "the paper's procedure on 4^" + std::to_string(model.size()) + " pairs";
  const std::string advice = "; solve with the engine auto instead";
  if (model.size() > 16) throw Interrupted(what + " is too large" + advice);
  // Some sixteen sets of one bit a pair, and two lists of layers over half of the pairs.
  budget.require(std::ldexp(2 + 4, 2 * static_cast<int>(model.size())), what, advice);
  return tabulate(model, budget, advice);
}

Words words_of(const PairSet& set) {
  Words words(set.num_blocks());
  boost::to_block_range(set, words.begin());
  return words;
}

PairSet set_from(const PairSpace& space, const Words& words) {
  PairSet set(words.begin(), words.end());
  set.resize(space.size());
  return set;
}

/// The pairs of word `w` that have i ≤ j.
Block folded_pairs(const PairSpace& space, std::size_t w) {
  const auto z = static_cast<std::uint32_t>(w * word_bits);
  if (space.tables.states() >= word_bits) {
    const std::uint32_t below = space.first(z) - std::min(space.first(z), space.second(z));
    return below >= word_bits ? 0 : ~Block{0} << below;
  }
  Block word = 0;
  for (std::uint32_t bit = 0; bit < std::min(word_bits, space.size()); ++bit) {
    if (space.first(z + bit) <= space.second(z + bit)) word |= Block{1} << bit;
  }
  return word;
}

template <class Use>
void each_pair(Block word, std::size_t w, const Use& use) {
  for (; word != 0; word &= word - 1) {
    use(static_cast<std::uint32_t>(w * word_bits) +
        static_cast<std::uint32_t>(std::countr_zero(word)));
  }
}

template <class Test>
Block passing(Block word, std::size_t w, const Test& test) {
  Block kept = 0;
  each_pair(word, w, [&](std::uint32_t z) { kept |= Block{test(z)} << (z % word_bits); });
  return kept;
}

/// Sets each word to `value(w)`, in parallel.
template <class Value>
void fill(Words& words, const Budget& budget, const Value& value) {
  parallel_for(words.size(), [&](std::size_t w) {
    budget.check();
    words[w] = value(w);
  });
}

template <class Test>
PairSet filter(const PairSpace& space, Words words, const Budget& budget, const Test& test) {
  fill(words, budget, [&](std::size_t w) { return passing(words[w], w, test); });
  return set_from(space, words);
}

/// The states that one map sends to each state.
Lists<std::uint32_t> preimages_of(const std::vector<std::uint32_t>& map) {
  return sorted_into_lists<std::uint32_t>(map.size(), [&](const auto& put) {
    for (std::uint32_t x = 0; x < map.size(); ++x) put(map[x], x);
  });
}

/// Takes layers off a set of open pairs. A pair goes when all its successors have left the set,
/// or if not `surely`, when one has.
class LayerRemoval {
 public:
  LayerRemoval(const PairSpace& space, Words open, bool surely, const Budget& budget)
      : space_(space), budget_(budget), surely_(surely), open_(std::move(open)) {}

  std::vector<PairList> run() {
    std::vector<PairList> layers;
    for (PairList layer = sweep(); !layer.empty();) {
      left_ -= layer.size();
      layers.push_back(std::move(layer));
      // A counter has thousands of thin layers, and a sweep for each would be quadratic.
      constexpr std::size_t cost_of_step_back = 64;  // in looks at an open pair
      const bool thin = layers.back().size() * cost_of_step_back < left_ + open_.size() / 8;
      layer = thin ? step_back(layers.back()) : sweep();
    }
    return layers;
  }

  [[nodiscard]] const Words& open() const { return open_; }

 private:
  static constexpr std::size_t chunk = 256;  // words; the pairs that go fit on the stack

  [[nodiscard]] bool is_open(std::uint32_t z) const {
    return ((open_[z / word_bits] >> (z % word_bits)) & 1U) != 0;
  }

  [[nodiscard]] bool goes(std::uint32_t z) const {
    for (const auto& map : space_.maps) {
      if (is_open(space_.successor(map, z)) == surely_) return !surely_;
    }
    return surely_;
  }

  /// Calls `body(chunk, begin, end)` in parallel, for fixed chunks of 0..count.
  template <class Body>
  void each_chunk(std::size_t count, const Body& body) const {
    parallel_for((count + chunk - 1) / chunk,
                 [&](std::size_t c) { body(c, c * chunk, std::min(count, (c + 1) * chunk)); });
  }

  /// The next layer, by a look at every open pair. It is all one pass: a second, light one would
  /// spend its time fetching what the other thread wrote.
  PairList sweep() {
    staying_.resize(open_.size());
    std::vector<PairList> found(open_.size() / chunk + 1);
    std::atomic<std::size_t> seen = 0;
    std::atomic<std::size_t> size = 0;
    each_chunk(open_.size(), [&](std::size_t c, std::size_t begin, std::size_t end) {
      std::array<PairIndex, chunk * word_bits> gone;
      std::size_t count = 0;
      std::size_t before = 0;
      for (std::size_t w = begin; w < end; ++w) {
        budget_.check();
        staying_[w] = passing(open_[w], w, [&](std::uint32_t z) {
          const bool going = goes(z);
          gone[count] = PairIndex{z};
          count += going ? 1 : 0;
          ++before;
          return !going;
        });
      }
      if (before == 0) return;
      found[c].assign(gone.data(), gone.data() + count);
      seen += before;
      size += count;
    });
    open_.swap(staying_);
    left_ = seen;
    PairList layer;
    layer.reserve(size);
    for (PairList& part : found) {
      budget_.check();
      layer.insert(layer.end(), part.begin(), part.end());
      part = PairList();
    }
    return layer;
  }

  /// The next layer, by a look at the predecessors of the last.
  PairList step_back(const PairList& last) {
    if (preimages_.empty()) {
      for (const auto& map : space_.maps) {
        budget_.check();
        preimages_.push_back(preimages_of(map));
      }
    }
    std::vector<PairList> found(last.size() / chunk + 1);
    each_chunk(last.size(), [&](std::size_t c, std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) {
        add_predecessors(static_cast<std::uint32_t>(last[i]), found[c]);
      }
    });
    PairList layer;
    for (const PairList& part : found) {
      for (const PairIndex pair : part) {
        if (!is_open(static_cast<std::uint32_t>(pair))) continue;
        open_[index(pair) / word_bits] ^= Block{1} << (index(pair) % word_bits);
        layer.push_back(pair);
      }
    }
    return layer;
  }

  void add_predecessors(std::uint32_t z, PairList& found) const {
    for (const auto& preimages : preimages_) {
      for (const auto x : preimages[space_.first(z)]) {
        budget_.check();
        for (const auto y : preimages[space_.second(z)]) {
          const std::uint32_t before = space_.folded(x, y);
          if (is_open(before) && goes(before)) found.push_back(PairIndex{before});
        }
      }
    }
  }

  const PairSpace& space_;
  const Budget& budget_;
  bool surely_;
  Words open_;
  Words staying_;
  std::size_t left_ = 0;
  std::vector<Lists<std::uint32_t>> preimages_;
};

}  // namespace

PairSpace::PairSpace(const Network& source, const NodeSet& measured, const Budget& budget)
    : network(source),
      tables(checked_tables(source.model(), budget)),
      readings(
          tables.readings(sized(measured, source.model(), "the set of measured nodes"), budget)) {
  for (const auto& map : tables.next) {
    budget.check();
    maps.push_back(map);
  }
  sort_unique(maps, budget);
}

PairClasses classify_pairs(const PairSpace& space, const std::vector<std::uint32_t>& readings,
                           const Budget& budget) {
  Words all((space.size() + word_bits - 1) / word_bits);
  fill(all, budget, [&](std::size_t w) { return folded_pairs(space, w); });
  PairClasses classes{PairSet(space.size()), set_from(space, all), {}};
  for (std::uint32_t x = 0; x < space.tables.states(); ++x) {
    classes.diagonal.set(space.folded(x, x));
  }
  classes.told_apart = filter(space, std::move(all), budget, [&](std::uint32_t z) {
    return readings[space.first(z)] != readings[space.second(z)];
  });
  (classes.look_alike -= classes.diagonal) -= classes.told_apart;
  return classes;
}

Reach reach_surely(const PairSpace& space, const PairSet& target, const Budget& budget) {
  // A bitset can only be made by one thread, so the result is made while the target is read.
  Words words;
  Reach reach;
  parallel_ranges(2, [&](std::size_t begin, std::size_t end) {
    if (begin == 0) words = words_of(target);
    if (end == 2) reach.pairs.resize(space.size());
  });
  Words outside(words.size());
  fill(outside, budget,
       [&](std::size_t w) { return words[w] = folded_pairs(space, w) & ~words[w]; });
  LayerRemoval removal(space, std::move(outside), true, budget);
  reach.layers = removal.run();
  parallel_for(reach.layers.size(), [&](std::size_t k) {
    if (!std::ranges::is_sorted(reach.layers[k])) sort_within(reach.layers[k], budget);
  });
  fill(words, budget, [&](std::size_t w) { return words[w] & ~removal.open()[w]; });
  boost::from_block_range(words.begin(), words.end(), reach.pairs);
  return reach;
}

PairSet merging_pairs(const PairSpace& space, const PairSet& pairs, const Budget& budget) {
  return filter(space, words_of(pairs), budget, [&](std::uint32_t z) {
    return std::any_of(space.maps.begin(), space.maps.end(), [&](const auto& map) {
      return map[space.first(z)] == map[space.second(z)];
    });
  });
}

PairSet fixed_pairs(const PairSpace& space, const PairSet& pairs, const Budget& budget) {
  return filter(space, words_of(pairs), budget, [&](std::uint32_t z) {
    return std::any_of(space.maps.begin(), space.maps.end(),
                       [&](const auto& map) { return space.successor(map, z) == z; });
  });
}

PairSet maximum_invariant_set(const PairSpace& space, const PairSet& pairs, const Budget& budget) {
  LayerRemoval removal(space, words_of(pairs), false, budget);
  removal.run();
  return set_from(space, removal.open());
}

void find_sets(Explanation& steps, const Budget& budget) {
  const PairSpace& space = steps.system.space();
  steps.classes = classify_pairs(space, space.readings, budget);
  steps.distinguishable = reach_surely(space, steps.classes.told_apart, budget);
  steps.indistinguishable = steps.classes.look_alike - steps.distinguishable.pairs;
  steps.merging = merging_pairs(space, steps.indistinguishable, budget);
  steps.fixed = fixed_pairs(space, steps.indistinguishable, budget);
  steps.settled = steps.merging | steps.fixed | steps.classes.told_apart;
  steps.reach_settled = reach_surely(space, steps.settled, budget);
  steps.remaining = steps.indistinguishable - steps.settled - steps.reach_settled.pairs;
  steps.invariant = maximum_invariant_set(space, steps.remaining, budget);
  const PairSet known = steps.settled | steps.reach_settled.pairs | steps.invariant;
  steps.residue = steps.remaining - steps.invariant - reach_surely(space, known, budget).pairs;
}

}  // namespace pbnobs::detail
