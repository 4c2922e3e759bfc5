// The explicit check for targets. For one target, look-alike states have one of two colours: its
// value at the moment that matters. They are followed away from that moment, forward from x(0) or
// backward from x(T), for as long as both colours are left.

#include <algorithm>
#include <bit>
#include <map>
#include <numeric>

#include "support/paced.hpp"
#include "support/parallel.hpp"
#include "support/sets.hpp"
#include "verify/tables/coded.hpp"
#include "verify/tables/explicit.hpp"

namespace pbnobs::detail::audit {
namespace {

using Map = std::vector<std::uint32_t>;
/// A group of look-alike states with both colours. Each entry is 2 × state + colour, ascending.
using Mixture = std::u32string;

/// The successors, or the predecessors, of each state under one switching value and one input
/// value. A row that is no state has no links.
struct Links {
  Map starts, states;

  Links(const Map& next, std::uint32_t inputs, std::uint32_t set, const Wiring& wiring)
      : starts(filled_within<std::uint32_t>(next.size() + 1, wiring.budget)),
        states(filled_within<std::uint32_t>(next.size(), wiring.budget)) {
    const Budget& budget = wiring.budget;
    const bool forward = wiring.initial();
    const bool coded = wiring.coding.has_levels();
    const auto image = [&](std::uint32_t x) { return (next[x] & ~inputs) | set; };
    for (std::uint32_t x = 0; x < next.size(); ++x) {
      budget.check();
      if (coded && !means_levels(wiring, x)) continue;
      ++starts[forward ? x : image(x)];
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (std::uint32_t x = 0; x < next.size(); ++x) {
      budget.check();
      if (coded && !means_levels(wiring, x)) continue;
      states[--starts[forward ? x : image(x)]] = forward ? image(x) : x;
    }
  }
};

struct ColourSearch : SharedSearch {
  using SharedSearch::SharedSearch;

  /// By the value of the inputs, and then by the switching.
  std::vector<std::vector<Links>> links;

  /// Adds the look-alike parts of `members`, each keyed by its readings, that have both colours.
  void add_mixtures(std::vector<std::uint64_t>& members, std::vector<Mixture>& out) const {
    wiring.budget.check();
    sort_unique(members, wiring.budget);
    for (auto first = members.begin(), last = first; first != members.end(); first = last) {
      unsigned colours = 0;
      for (; last != members.end() && *last >> 32U == *first >> 32U; ++last)
        colours |= 1U << (*last & 1U);
      if (colours == 3)
        grow(out, wiring.budget, "the groups of look-alike states").emplace_back(first, last);
    }
  }
};

class MixtureSearch {
 public:
  explicit MixtureSearch(ColourSearch& shared) : shared_(shared) {}

  /// The steps that the slowest sequence takes to part the colours. Meaningless once it is over.
  std::size_t steps_to_part(Mixture root) {
    path_.assign(1, {{}, {std::move(root)}});
    while (!shared_.over()) {
      shared_.wiring.budget.check();
      Frame& top = path_.back();
      if (!top.waiting.empty()) {
        Mixture child = std::move(top.waiting.back());
        top.waiting.pop_back();
        enter(std::move(child));
      } else if (path_.size() == 1) {
        return top.longest;
      } else {
        Frame done = std::move(top);
        path_.pop_back();
        path_.back().longest = std::max(path_.back().longest, done.longest + 1);
        if (done.work < work_per_member * done.mixture.size()) {
          path_.back().work += done.work;
        } else {
          known_.emplace(std::move(done.mixture), done.longest + 1);
        }
      }
    }
    return 0;
  }

 private:
  /// A mixture is remembered only if it took this much work, so memory grows far slower than time.
  static constexpr std::size_t work_per_member = 64;

  struct Frame {
    Mixture mixture;
    std::vector<Mixture> waiting{};
    std::size_t longest = 0, work = 0;
  };

  void enter(Mixture mixture) {
    if (const auto found = known_.find(mixture); found != known_.end()) {
      path_.back().longest = std::max(path_.back().longest, found->second);
      return;
    }
    // An endless descent repeats itself (Brent's method). States of both colours that have merged
    // stay together, so that is an endless descent too.
    if (path_.size() > shared_.deepest ||
        path_[std::bit_floor(path_.size() - 1)].mixture == mixture) {
      shared_.insufficient = true;
    }
    Frame& frame = path_.emplace_back(Frame{std::move(mixture)});
    for (const auto& by_switching : shared_.links) {
      for (const Links& first : by_switching) {
        for (const Links& second :
             shared_.wiring.hidden ? std::span(by_switching) : std::span(&first, 1)) {
          members_.clear();
          for (const auto member : frame.mixture) {
            const Links& links = member % 2 == 0 ? first : second;
            for (auto i = links.starts[member / 2]; i < links.starts[member / 2 + 1]; ++i) {
              const std::uint32_t state = links.states[i];
              members_.push_back(std::uint64_t{shared_.readings[state]} << 32U |
                                 (2 * state + member % 2));
            }
          }
          frame.work += frame.mixture.size() + members_.size();
          shared_.add_mixtures(members_, frame.waiting);
        }
      }
    }
    sort_unique(frame.waiting, shared_.wiring.budget);
    shared_.work_left -= static_cast<std::int64_t>(frame.work);
  }

  ColourSearch& shared_;
  std::vector<Frame> path_;
  std::map<Mixture, std::size_t> known_;
  std::vector<std::uint64_t> members_;
};

}  // namespace

Finding Explicit::check_targets(const Claim& claim, double work) {
  const StateTables& all = tables();
  ColourSearch shared(wiring_, all, claim, work);
  const std::uint32_t inputs = all.bits_of(wiring_.inputs);
  std::uint32_t set = 0;
  do {
    if (!are_levels(wiring_, inputs, set)) continue;
    wiring_.budget.require(8.0 * all.states() * static_cast<double>(all.next.size()),
                           "the links between states");
    auto& by_switching = shared.links.emplace_back();
    for (const Map& next : all.next) by_switching.emplace_back(next, inputs, set, wiring_);
  } while ((set = (set - inputs) & inputs) != 0);

  std::size_t horizon = 0;
  for (const auto target : members(wiring_.targets - claim.read)) {
    wiring_.budget.require(12.0 * all.states(), "the groups of look-alike states");
    const std::uint32_t bit = all.bits_of(NodeSet(all.nodes).set(target));
    auto coloured = filled_within<std::uint64_t>(all.states(), wiring_.budget);
    for (std::uint32_t x = 0; x < coloured.size(); ++x) {
      coloured[x] = std::uint64_t{shared.readings[x]} << 32U | (2 * x + ((x & bit) != 0 ? 1 : 0));
    }
    std::vector<Mixture> roots;
    shared.add_mixtures(coloured, roots);
    std::vector<std::size_t> steps(roots.size());
    parallel_ranges(roots.size(), [&](std::size_t begin, std::size_t end) {
      MixtureSearch search(shared);
      for (auto i = begin; i < end; ++i) steps[i] = search.steps_to_part(std::move(roots[i]));
    });
    if (shared.over()) return shared.insufficient ? Finding::insufficient : Finding::undecided;
    for (const std::size_t taken : steps) horizon = std::max(horizon, taken);
  }
  return compare(claim, horizon);
}

}  // namespace pbnobs::detail::audit
