// Finds minimum hitting sets by branch and bound, with none of the code of lib/cover. Each set to
// hit is a *demand*. A branch is reduced, split into independent parts, and bounded by Lagrangian
// relaxation.

#include "verify/obstructions/hitting.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <span>

#include "support/sets.hpp"

namespace pbnobs::detail::audit {
namespace {

using List = std::vector<std::uint32_t>;

struct Demand {
  List elements;
  /// How many of them must still be taken.
  std::size_t need = 1;
  /// Its Lagrange multiplier. The next bound starts from the last value.
  double price = 0;
};

enum class Mark : std::uint8_t { open, taken, dropped };

struct Problem {
  std::vector<Cost> costs;
  std::vector<Demand> demands;

  /// Removes the taken and the dropped elements, and returns what the taken ones cost.
  Cost settle(const std::vector<Mark>& marks) {
    for (Demand& demand : demands) {
      demand.need -= std::min(demand.need, std::erase_if(demand.elements, [&](std::uint32_t e) {
                                return marks[e] == Mark::taken;
                              }));
      std::erase_if(demand.elements, [&](std::uint32_t e) { return marks[e] == Mark::dropped; });
    }
    std::erase_if(demands, [](const Demand& demand) { return demand.need == 0; });
    Cost spent = 0;
    for (std::size_t e = 0; e < marks.size(); ++e) spent += marks[e] == Mark::taken ? costs[e] : 0;
    return spent;
  }

  [[nodiscard]] std::vector<List> demands_by_element() const {
    std::vector<List> lists(costs.size());
    for (std::uint32_t d = 0; d < demands.size(); ++d) {
      for (const auto e : demands[d].elements) lists[e].push_back(d);
    }
    return lists;
  }
};

bool includes(const List& large, const List& small) {
  return large.size() >= small.size() &&
         std::includes(large.begin(), large.end(), small.begin(), small.end());
}

/// Drops each demand that includes another and needs no more, since whatever meets the smaller one
/// meets it too.
void drop_implied(Problem& problem, const Budget& budget) {
  const auto lists = problem.demands_by_element();
  for (Demand& demand : problem.demands) {
    budget.check();
    if (demand.elements.empty()) continue;
    const auto rarest =
        *std::min_element(demand.elements.begin(), demand.elements.end(),
                          [&](auto a, auto b) { return lists[a].size() < lists[b].size(); });
    for (const auto d : lists[rarest]) {
      Demand& other = problem.demands[d];
      if (&other == &demand || other.need > demand.need ||
          !includes(other.elements, demand.elements))
        continue;
      demand.price += other.price;
      other.elements.clear();
    }
  }
  std::erase_if(problem.demands, [](const Demand& demand) { return demand.elements.empty(); });
}

/// Marks each element that another can replace at no more cost; at less, if ties are counted. Where
/// its demands need k elements, there must be k such others: a set that has them all can do without
/// it, and any other set can take one in its place.
bool mark_dominated(const Problem& problem, bool count_ties, std::vector<Mark>& marks,
                    const Budget& budget) {
  const auto lists = problem.demands_by_element();
  bool marked = false;
  for (std::uint32_t e = 0; e < lists.size(); ++e) {
    if (lists[e].empty()) continue;
    budget.check();
    const auto replaces = [&](std::uint32_t other) {
      return other != e && marks[other] == Mark::open &&
             problem.costs[other] + (count_ties ? 1 : 0) <= problem.costs[e] &&
             includes(lists[other], lists[e]);
    };
    const List& others = problem.demands[lists[e][0]].elements;
    std::size_t wanted = 0;
    for (const auto d : lists[e]) wanted = std::max(wanted, problem.demands[d].need);
    for (std::size_t i = 0; i < others.size() && wanted > 0; ++i)
      wanted -= replaces(others[i]) ? 1 : 0;
    if (wanted > 0) continue;
    marks[e] = Mark::dropped;
    marked = true;
  }
  return marked;
}

/// What the elements that had to be taken cost; nothing if a demand cannot be met.
std::optional<Cost> reduce(Problem& problem, bool count_ties, const Budget& budget) {
  for (Cost spent = 0;;) {
    budget.check();
    std::vector<Mark> marks(problem.costs.size());
    bool units = false;
    for (const Demand& demand : problem.demands) {
      if (demand.elements.size() < demand.need) return std::nullopt;
      if (demand.elements.size() > demand.need) continue;
      for (const auto e : demand.elements) marks[e] = Mark::taken;
      units = true;
    }
    if (!units) {
      drop_implied(problem, budget);
      if (!mark_dominated(problem, count_ties, marks, budget)) return spent;
    }
    spent += problem.settle(marks);
  }
}

/// The parts that share no element, renumbered, with the largest last.
std::vector<Problem> split(Problem problem) {
  const std::size_t size = problem.costs.size();
  Partition classes(size);
  std::vector<bool> used(size);
  for (const Demand& demand : problem.demands) {
    for (const auto e : demand.elements) {
      classes.unite(e, demand.elements[0]);
      used[e] = true;
    }
  }
  std::vector<Problem> parts;
  std::vector<std::size_t> part(size);
  List number(size);
  for (std::uint32_t e = 0; e < size; ++e) {
    if (!used[e]) continue;
    part[e] = classes.find(e) == e ? parts.size() : part[classes.find(e)];
    if (part[e] == parts.size()) parts.emplace_back();
    number[e] = static_cast<std::uint32_t>(parts[part[e]].costs.size());
    parts[part[e]].costs.push_back(problem.costs[e]);
  }
  for (Demand& demand : problem.demands) {
    Problem& home = parts[part[demand.elements[0]]];
    for (auto& e : demand.elements) e = number[e];
    home.demands.push_back(std::move(demand));
  }
  std::sort(parts.begin(), parts.end(),
            [](const Problem& a, const Problem& b) { return a.costs.size() < b.costs.size(); });
  return parts;
}

/// For any prices of 0 or more, every hitting set costs at least the sum of the prices, each times
/// its need, and of the negative slacks, where an element's slack is its cost less the prices of
/// its demands.
struct Bound {
  explicit Bound(const Problem& problem) : slack(problem.costs.begin(), problem.costs.end()) {
    double magnitude = std::accumulate(slack.begin(), slack.end(), 0.0);
    for (const Demand& demand : problem.demands) {
      value += demand.price * static_cast<double>(demand.need);
      magnitude += demand.price * static_cast<double>(demand.elements.size());
      for (const auto e : demand.elements) slack[e] -= demand.price;
    }
    for (const double left : slack) value += std::min(left, 0.0);
    // More than the rounding of all these sums can come to.
    value -= magnitude * 0x1p-50 * static_cast<double>(problem.demands.size() + slack.size() + 4);
  }

  [[nodiscard]] Cost plus(double extra) const {
    return static_cast<Cost>(std::clamp(std::ceil(value + extra), 0.0, 0x1p62));
  }

  std::vector<double> slack;
  double value = 0;
};

/// Packs the demands greedily, and then improves the prices by subgradient steps. It stops early
/// once the bound is above `room`.
Bound raise_bound(Problem& problem, Cost room, int rounds, const Budget& budget) {
  auto slack = Bound(problem).slack;
  for (Demand& demand : problem.demands) {
    double rise = slack[demand.elements[0]];
    for (const auto e : demand.elements) rise = std::max(0.0, std::min(rise, slack[e]));
    for (const auto e : demand.elements) slack[e] -= rise;
    demand.price += rise;
  }
  Bound best(problem);
  Bound current = best;
  const auto cheapest = *std::min_element(problem.costs.begin(), problem.costs.end());
  std::vector<double> direction(problem.demands.size());
  for (int round = 0; round < rounds && best.plus(0) <= room; ++round) {
    budget.check();
    double norm = 0;
    for (std::size_t d = 0; d < direction.size(); ++d) {
      auto unmet = static_cast<double>(problem.demands[d].need);
      for (const auto e : problem.demands[d].elements) unmet -= current.slack[e] < 0 ? 1 : 0;
      if (unmet < 0 && problem.demands[d].price == 0) unmet = 0;
      direction[d] = 0.6 * direction[d] + unmet;
      norm += direction[d] * direction[d];
    }
    if (norm < 1e-6) break;
    const double aim = std::min(static_cast<double>(room), 1.05 * std::max(best.value, 0.0)) +
                       static_cast<double>(cheapest);
    const double step = std::exp2(-5.0 * round / rounds) * (aim - current.value) / norm;
    for (std::size_t d = 0; d < direction.size(); ++d) {
      problem.demands[d].price = std::max(0.0, problem.demands[d].price + step * direction[d]);
    }
    current = Bound(problem);
    if (current.value > best.value) best = current;
  }
  return best;
}

std::uint32_t branching_element(const Problem& problem) {
  std::vector<double> score(problem.costs.size());
  for (const Demand& demand : problem.demands) {
    const double weight = (demand.price + 1e-3) / static_cast<double>(demand.elements.size());
    for (const auto e : demand.elements) score[e] += weight;
  }
  return static_cast<std::uint32_t>(std::max_element(score.begin(), score.end()) - score.begin());
}

/// Depth-first branch and bound. It calls itself only on parts of at most half the size.
class Search {
 public:
  Search(Cost ceiling, std::size_t cap, const Budget& budget)
      : ceiling_(ceiling), cap_(cap), budget_(budget) {}

  Optimum run(Problem problem) && {
    open_.push_back({std::move(problem), 0, 1});
    for (int rounds = 400; !open_.empty(); rounds = 40) {
      Branch branch = std::move(open_.back());
      open_.pop_back();
      explore(std::move(branch), rounds);
    }
    if (best_.count == 0) best_.outcome = Optimum::Outcome::none;
    return best_;
  }

 private:
  struct Branch {
    Problem problem;
    Cost spent;
    /// In how many ways the parts that are solved already can be hit at that cost.
    std::size_t ways;
  };

  void explore(Branch branch, int rounds) {
    const auto forced = reduce(branch.problem, cap_ > 1, budget_);
    if (!forced || (branch.spent += *forced) > ceiling_) return;
    auto parts = split(std::move(branch.problem));
    if (parts.empty()) return record(branch);

    std::vector<Cost> bounds;
    Cost leeway = ceiling_ - branch.spent;
    for (Problem& part : std::span(parts).first(parts.size() > 1 ? parts.size() : 0)) {
      bounds.push_back(raise_bound(part, leeway, rounds, budget_).plus(0));
      if ((leeway -= bounds.back()) < 0) return;
    }
    for (std::size_t i = 0; i + 1 < parts.size(); ++i) {
      const Optimum optimum = Search(leeway + bounds[i], cap_, budget_).run(std::move(parts[i]));
      if (optimum.outcome == Optimum::Outcome::none) return;
      leeway -= optimum.cost - bounds[i];
      branch.spent += optimum.cost;
      branch.ways = optimum.count > cap_ / branch.ways ? cap_ : branch.ways * optimum.count;
    }
    branch.problem = std::move(parts.back());
    divide(std::move(branch), rounds);
  }

  void divide(Branch branch, int rounds) {
    const Cost room = ceiling_ - branch.spent;
    const Bound bound = raise_bound(branch.problem, room, rounds, budget_);
    if (bound.plus(0) > room) return;
    // Taking an element of positive slack, or dropping one of negative slack, adds |slack| to the
    // bound.
    std::vector<Mark> marks(bound.slack.size());
    bool settled = false;
    for (std::size_t e = 0; e < marks.size(); ++e) {
      if (bound.plus(std::abs(bound.slack[e])) <= room) continue;
      marks[e] = bound.slack[e] < 0 ? Mark::taken : Mark::dropped;
      settled = true;
    }
    if (!settled) {
      const std::uint32_t element = branching_element(branch.problem);
      marks[element] = Mark::dropped;
      open_.emplace_back(branch).problem.settle(marks);
      marks[element] = Mark::taken;
    }
    branch.spent += branch.problem.settle(marks);
    open_.push_back(std::move(branch));
  }

  void record(const Branch& branch) {
    if (best_.count == 0 || branch.spent < best_.cost)
      best_ = {Optimum::Outcome::found, branch.spent, 0};
    best_.count = std::min(cap_, best_.count + branch.ways);
    ceiling_ = best_.count == cap_ ? best_.cost - 1 : best_.cost;
  }

  Cost ceiling_;
  std::size_t cap_;
  const Budget& budget_;
  Optimum best_;
  std::vector<Branch> open_;
};

}  // namespace

Optimum cheapest_hitting_sets(const std::vector<List>& sets, const std::vector<Cost>& costs,
                              Cost ceiling, std::size_t cap, const Budget& budget,
                              std::size_t times) {
  Problem problem{costs, {}};
  for (const List& set : sets) problem.demands.push_back({set, times});
  // The packing is best with the small sets first.
  std::stable_sort(
      problem.demands.begin(), problem.demands.end(),
      [](const Demand& a, const Demand& b) { return a.elements.size() < b.elements.size(); });
  return Search(ceiling, cap, budget).run(std::move(problem));
}

}  // namespace pbnobs::detail::audit
