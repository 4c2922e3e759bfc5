// Local search with weights on the sets, after Gao, Yao, Weise and Li. It holds a choice that is
// cheaper than the best cover, and swaps elements until that misses no set. A set grows heavier for
// as long as it is missed, which drives the search out of every dead end.

#include <cassert>
#include <tuple>

#include "cover/cover.hpp"
#include "support/lists.hpp"
#include "support/random.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

/// Swaps without a gain, for each set, before the search gives up.
constexpr std::size_t patience_per_set = 20;
/// In a large cover, the element to drop is the best of so many.
constexpr std::size_t most_compared = 64;

/// Some of the numbers below a bound, in no order.
class Bag {
 public:
  explicit Bag(std::size_t bound) : places_(bound) {}

  void add(std::uint32_t item) {
    places_[item] = items.size();
    items.push_back(item);
  }
  void remove(std::uint32_t item) {
    items[places_[items.back()] = places_[item]] = items.back();
    items.pop_back();
  }

  std::vector<std::uint32_t> items;

 private:
  std::vector<std::size_t> places_;
};

class LocalSearch {
 public:
  explicit LocalSearch(const CoverProblem& problem)
      : problem_(problem),
        sets_of_(sets_by_element(problem)),
        elements_(problem.costs.size()),
        sets_(problem.sets.size()),
        chosen_(elements_.size()),
        missed_(sets_.size()) {
    for (std::uint32_t s = 0; s < sets_.size(); ++s) {
      missed_.add(s);
      credit(s, 1);
    }
  }

  Cover run(Cover best, Cost enough, const Budget& budget) {
    for (const auto element : members(best)) add(element);
    Cost best_cost = cost_;
    const std::size_t patience = patience_per_set * sets_.size();
    for (std::size_t last_gain = 0; best_cost > enough && ++step_ < last_gain + patience;) {
      budget.check();
      while (cost_ >= best_cost) drop(least_useful());
      if (missed_.items.empty()) {
        best = set_of(best.size(), chosen_.items);
        best_cost = cost_;
        last_gain = step_;
        continue;
      }
      for (const auto s : missed_.items) {
        ++sets_[s].weight;
        credit(s, 1);
      }
      add(most_useful(problem_.sets[missed_.items[random_.below(missed_.items.size())]]));
    }
    return best;
  }

 private:
  struct Element {
    /// The weight of the sets that it alone hits, or would.
    std::int64_t worth = 0;
    std::size_t moved = 0;
  };
  struct Set {
    std::int64_t weight = 1;
    std::uint32_t hits = 0;
    std::uint32_t hitters = 0;  // the XOR of the chosen elements; with one hit, that element
  };

  void credit(std::uint32_t set, std::int64_t amount) {
    for (const auto element : problem_.sets[set]) elements_[element].worth += amount;
  }

  void add(std::uint32_t element) {
    for (const auto s : sets_of_[element]) {
      Set& set = sets_[s];
      if (set.hits == 1) elements_[set.hitters].worth -= set.weight;
      if (set.hits++ == 0) {
        missed_.remove(s);
        credit(s, -set.weight);
        elements_[element].worth += set.weight;
      }
      set.hitters ^= element;
    }
    chosen_.add(element);
    cost_ += problem_.costs[element];
    elements_[element].moved = step_;
  }

  void drop(std::uint32_t element) {
    for (const auto s : sets_of_[element]) {
      Set& set = sets_[s];
      set.hitters ^= element;
      if (--set.hits == 1) elements_[set.hitters].worth += set.weight;
      if (set.hits == 0) {
        missed_.add(s);
        credit(s, set.weight);
        elements_[element].worth -= set.weight;
      }
    }
    chosen_.remove(element);
    cost_ -= problem_.costs[element];
    elements_[element].moved = step_;
  }

  /// The candidate with the most worth for its cost, or with the least if `sign` is -1. One that
  /// has just moved comes last, and ties go to the one that has rested longest.
  template <class Candidate>
  std::uint32_t pick(std::size_t count, double sign, const Candidate& candidate) {
    assert(count > 0);
    std::uint32_t best = 0;
    std::tuple<bool, double, std::size_t> best_rank;
    for (std::size_t i = 0; i < count; ++i) {
      const std::uint32_t element = candidate(i);
      const auto [worth, moved] = elements_[element];
      const std::tuple rank(
          moved + 1 < step_,
          sign * static_cast<double>(worth) / static_cast<double>(problem_.costs[element]), ~moved);
      if (i > 0 && rank <= best_rank) continue;
      best = element;
      best_rank = rank;
    }
    return best;
  }

  std::uint32_t most_useful(const std::vector<std::uint32_t>& set) {
    return pick(set.size(), 1, [&](std::size_t i) { return set[i]; });
  }

  std::uint32_t least_useful() {
    const auto& all = chosen_.items;
    return pick(std::min(all.size(), most_compared), -1, [&](std::size_t i) {
      return all[all.size() > most_compared ? random_.below(all.size()) : i];
    });
  }

  const CoverProblem& problem_;
  const Lists<std::uint32_t> sets_of_;
  std::vector<Element> elements_;
  std::vector<Set> sets_;
  Bag chosen_, missed_;
  Cost cost_ = 0;
  std::size_t step_ = 0;
  Random random_{0};
};

}  // namespace

Cover improved_cover(const CoverProblem& problem, const Cover& cover, Cost enough,
                     const Budget& budget) {
  assert(enough >= 0);
  return LocalSearch(problem).run(cover, enough, budget);
}

}  // namespace pbnobs::detail
