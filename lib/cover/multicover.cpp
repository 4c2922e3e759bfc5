// A demand could be spelled out as plain sets: two of {a, b, c} is one of each of {a, b}, {a, c}
// and {b, c}. But five of 300 would take millions of sets, whose relaxation shows only that one
// element is needed. So this is a branch and bound of its own, with the demands in its Lagrangian
// bound.
#include "cover/multicover.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>

#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

/// A set that still lacks `demand` of these elements, and its Lagrange multiplier.
struct Demand {
  std::vector<std::uint32_t> elements;
  std::size_t demand;
  double price;
};

/// A place in the search: what was chosen on the way there, and the sets that are still open.
struct Remainder {
  std::vector<Demand> open;
  Cover chosen;
  Cost cost = 0;
};

class MulticoverSearch {
 public:
  MulticoverSearch(const CoverProblem& problem, const Budget& budget)
      : problem_(problem), budget_(budget) {}

  [[nodiscard]] Remainder whole() const {
    Remainder all{{}, Cover(size())};
    for (std::size_t s = 0; s < problem_.sets.size(); ++s)
      all.open.push_back({problem_.sets[s], problem_.demand(s), 0});
    return all;
  }

  /// Takes some elements and rules others out, and then takes what that forces. False if a set can
  /// no longer be met.
  bool decide(Remainder& rest, Cover taken, const Cover& ruled_out) const {
    for (Demand& set : rest.open) {
      std::erase_if(set.elements, [&](std::uint32_t element) { return ruled_out[element]; });
      if (set.elements.size() < set.demand) return false;
      if (set.elements.size() == set.demand) taken |= set_of(size(), set.elements);
    }
    for (Demand& set : rest.open)
      set.demand -= std::min(set.demand, std::erase_if(set.elements, [&](std::uint32_t element) {
                               return taken[element];
                             }));
    std::erase_if(rest.open, [](const Demand& set) { return set.demand == 0; });
    rest.cost += cost_of(problem_, taken);
    rest.chosen |= taken;
    return true;
  }

  /// The cheapest way to finish `rest` that costs at most `most` in all.
  [[nodiscard]] std::optional<Remainder> cheapest(Remainder rest, Cost most) const {
    std::optional<Remainder> best;
    // Each round tries the covers with one element, and then rules that element out.
    while (rest.cost <= most) {
      budget_.check();
      if (rest.open.empty()) return rest;
      std::vector<double> reduced;
      const double room = static_cast<double>(most - rest.cost) * (1 + tolerance) + tolerance;
      const double bound = raise_prices(rest, room, reduced);
      if (bound > room) break;
      if (auto parts = parts_of(rest); parts.size() > 1) {
        auto found = cheapest_by_parts(std::move(rest), std::move(parts), most);
        return found ? found : best;
      }
      const Demand& tightest = *std::ranges::min_element(
          rest.open, {}, [](const Demand& set) { return set.elements.size() - set.demand; });
      const std::uint32_t element = *std::ranges::min_element(
          tightest.elements, {}, [&](std::uint32_t e) { return reduced[e]; });
      Remainder with = rest;
      if (decide(with, Cover(size()).set(element), Cover(size()))) {
        if (auto found = cheapest(std::move(with), most)) {
          most = found->cost - 1;
          best = std::move(found);
        }
      }
      Cover ruled_out = no_better_than(element, rest);
      for (std::size_t other = 0; other < size(); ++other)
        ruled_out[other] |= bound + reduced[other] > room;
      if (!decide(rest, Cover(size()), ruled_out)) break;
    }
    return best;
  }

 private:
  /// Bounds are worked out in floating point, so they prune only by more than this share.
  static constexpr double tolerance = 1e-9;

  [[nodiscard]] std::size_t size() const { return problem_.costs.size(); }

  /// Gives a lower bound on the cost of the open sets, and each element's cost less the prices of
  /// its sets. Any prices give a bound; subgradient steps move them towards the best.
  double raise_prices(Remainder& rest, double room, std::vector<double>& best_reduced) const {
    constexpr int steps = 60, patience = 5;
    std::vector<Demand>& open = rest.open;
    std::vector<double> best_prices(open.size());
    double best = 0;
    best_reduced.assign(problem_.costs.begin(), problem_.costs.end());
    double stride = 1;
    for (int step = 0, stalled = 0; step < steps && best <= room; ++step) {
      std::vector<double> reduced(problem_.costs.begin(), problem_.costs.end());
      double gain = 0;
      for (const Demand& set : open) {
        gain += set.price * static_cast<double>(set.demand);
        for (const auto element : set.elements) reduced[element] -= set.price;
      }
      double loss = 0;
      for (const double cost : reduced) loss -= std::min(cost, 0.0);
      const double bound = gain * (1 - tolerance) - loss * (1 + tolerance);
      if (bound > best) {
        best = bound;
        best_reduced = reduced;
        for (std::size_t s = 0; s < open.size(); ++s) best_prices[s] = open[s].price;
      } else if (++stalled % patience == 0) {
        stride /= 2;
      }
      std::vector<double> slopes;
      double norm = 0;
      for (const Demand& set : open) {
        const auto chosen =
            std::ranges::count_if(set.elements, [&](std::uint32_t e) { return reduced[e] < 0; });
        const double slope = static_cast<double>(set.demand) - static_cast<double>(chosen);
        norm += std::pow(slopes.emplace_back(set.price == 0 ? std::max(slope, 0.0) : slope), 2);
      }
      if (norm == 0) break;
      for (std::size_t s = 0; s < open.size(); ++s)
        open[s].price =
            std::max(0.0, open[s].price + stride * (room + 1 - bound) / norm * slopes[s]);
    }
    for (std::size_t s = 0; s < open.size(); ++s) open[s].price = best_prices[s];
    return best;
  }

  /// The element, and those that cost as much and lie in no other open set. A cover with one of
  /// them and without the element could swap the two, and such covers have just been tried.
  [[nodiscard]] Cover no_better_than(std::uint32_t element, const Remainder& rest) const {
    Cover others(size());
    for (std::size_t other = 0; other < size(); ++other)
      others[other] = problem_.costs[other] >= problem_.costs[element];
    for (const Demand& set : rest.open) {
      if (!std::ranges::binary_search(set.elements, element))
        others -= set_of(size(), set.elements);
    }
    return others;
  }

  /// The open sets in groups that share no element.
  [[nodiscard]] std::map<std::uint32_t, std::vector<Demand>> parts_of(const Remainder& rest) const {
    Partition linked(size());
    for (const Demand& set : rest.open) {
      for (const auto element : set.elements) linked.unite(element, set.elements[0]);
    }
    std::map<std::uint32_t, std::vector<Demand>> parts;
    for (const Demand& set : rest.open) parts[linked.find(set.elements[0])].push_back(set);
    return parts;
  }

  [[nodiscard]] std::optional<Remainder> cheapest_by_parts(
      Remainder rest, std::map<std::uint32_t, std::vector<Demand>> parts, Cost most) const {
    while (!parts.empty()) {
      auto part = parts.extract(parts.begin());
      auto found = cheapest({std::move(part.mapped()), std::move(rest.chosen), rest.cost}, most);
      if (!found) return std::nullopt;
      rest = std::move(*found);
    }
    return rest;
  }

  const CoverProblem& problem_;
  const Budget& budget_;
};

}  // namespace

Cover cheapest_multicover(const CoverProblem& problem, const Cover& known, const Budget& budget) {
  const Cost cost = cost_of(problem, known);
  if (cost == cover_lower_bound(problem)) return known;
  const MulticoverSearch search(problem, budget);
  const auto better = search.cheapest(search.whole(), cost - 1);
  return better ? better->chosen : known;
}

/// Decides the elements in their order, and tries each inside the cover first. An optimal cover
/// that fits the decisions so far shows that one branch is worth taking, so only the other needs a
/// search.
std::vector<Cover> first_multicovers(const CoverProblem& problem, const Cover& optimal,
                                     std::size_t most, const Budget& budget) {
  struct Branch {
    Remainder rest;
    std::optional<Cover> fitting;
  };
  const MulticoverSearch search(problem, budget);
  const Cost optimum = cost_of(problem, optimal);
  std::vector<Cover> covers;
  for (std::vector<Branch> stack{{search.whole(), optimal}};
       !stack.empty() && covers.size() < most;) {
    budget.check();
    auto [rest, fitting] = std::move(stack.back());
    stack.pop_back();
    if (!fitting) {
      const auto found = search.cheapest(rest, optimum);
      if (!found) continue;
      fitting = found->chosen;
    }
    if (rest.open.empty()) {
      covers.push_back(rest.chosen);
      continue;
    }
    const auto first = std::ranges::min_element(rest.open, {}, [](const Demand& set) {
                         return set.elements[0];
                       })->elements[0];
    const Cover none(optimal.size());
    const Cover element = Cover(none).set(first);
    for (const bool inside : {false, true}) {
      Remainder next = rest;
      if (search.decide(next, inside ? element : none, inside ? none : element))
        stack.push_back({std::move(next), (*fitting)[first] == inside ? fitting : std::nullopt});
    }
  }
  return covers;
}

}  // namespace pbnobs::detail
