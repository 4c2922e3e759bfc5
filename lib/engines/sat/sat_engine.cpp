#include <algorithm>
#include <cassert>
#include <map>

#include "engines/engines.hpp"
#include "engines/sat/feedback.hpp"
#include "engines/sat/neighbourhood.hpp"
#include "engines/sat/steady.hpp"
#include "engines/sat/sweep.hpp"
#include "support/parallel.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

class SatEngine final : public ObstructionFinder {
 public:
  SatEngine(const Problem& problem, const Budget& budget)
      : dynamics_(problem, budget),
        merges_matter_(problem.merges),
        lasting_(problem.stems    ? Sought::stem
                 : problem.tails  ? Sought::tail
                 : problem.cycles ? Sought::cycle
                                  : Sought::closed_pair),
        budget_(budget),
        always_read_(problem.given) {}

  std::vector<Witness> forced_nodes(const NodeSet& sensors) override {
    always_read_ = sensors;
    if (!merges_matter_) return {};
    auto timer = dynamics_.statistics.time("sat/forced nodes");
    const Region unread = members(~sensors);
    std::vector<std::optional<Witness>> merges(unread.size());
    const auto flip_each = [&](std::size_t begin, std::size_t end) {
      Neighbourhood neighbourhood(dynamics_);
      for (auto i = begin; i < end; ++i) merges[i] = flip(neighbourhood, unread[i]);
    };
    constexpr std::size_t nodes_per_task = 8;  // to repay the buffers
    parallel_ranges(unread.size(), flip_each, nodes_per_task);
    std::vector<Witness> witnesses;
    for (std::size_t i = 0; i < unread.size(); ++i) {
      if (!merges[i]) continue;
      always_read_.set(unread[i]);
      witnesses.push_back(std::move(*merges[i]));
    }
    timer.found(witnesses.size());
    return witnesses;
  }

  std::optional<NodeSet> first_answer(const NodeSet& sensors) override {
    if (!forgives_merges()) return {};
    start_sweeps();
    const Region region = others_->candidates(sensors);
    const auto cut =
        cut_feedback(dynamics_, region, those_in(region, dynamics_.problem.targets), budget_);
    if (!cut) return {};
    return set_of(sensors.size(), *cut);
  }

  Findings examine(const NodeSet& sensors, Effort effort) override {
    assert(always_read_.is_subset_of(sensors));  // the sweeps were narrowed on that promise
    start_sweeps();
    Hunt hunt = merges_ ? merges_->run(sensors, effort) : Hunt{};
    if (hunt.suspects.empty()) {
      hunt = others_->run(sensors, effort);
    } else {
      hunt.suspects = joined(hunt.suspects, others_->candidates(sensors));
    }
    if (forgives_merges() && !hunt.suspects.empty()) {
      const Region region =
          lasting_ == Sought::cycle ? hunt.suspects : others_->candidates(sensors);
      if (auto cut = cut_feedback(dynamics_, region, hunt.suspects, budget_))
        hunt.suspects = std::move(*cut);
    }
    return {std::move(hunt.obstructions), list_as<NodeId>(hunt.suspects)};
  }

  std::size_t horizon(const NodeSet& sensors) override {
    auto parts = components(dynamics_, members(~sensors), lasting_);
    std::stable_sort(parts.begin(), parts.end(),
                     [](const Region& a, const Region& b) { return a.size() > b.size(); });
    // The largest part mostly sets the horizon, and the others need only be shown not to beat it.
    std::size_t longest = 0;
    for (const Region& part : parts) {
      Length& known = lengths_[part];
      if (known.at_most <= longest) continue;
      if (!known.exact) {
        known.at_most = lasting_ == Sought::cycle
                            ? longest_path(dynamics_, part, longest, budget_)
                            : longest_wrong_path(dynamics_, lasting_, part, longest, budget_);
        known.exact = known.at_most > longest;
      }
      longest = known.at_most;
    }
    return longest;
  }

 private:
  struct Length {
    std::size_t at_most = ~std::size_t{0};
    bool exact = false;
  };

  /// Then a node counts as determined once its regulators are.
  [[nodiscard]] bool forgives_merges() const { return !merges_matter_ && lasting_ != Sought::stem; }

  void start_sweeps() {
    if (others_) return;
    const Region unread = members(~always_read_);
    if (merges_matter_) merges_.emplace(dynamics_, Sought::merge, unread, budget_);
    others_.emplace(dynamics_, lasting_, unread, budget_);
  }

  std::optional<Witness> flip(Neighbourhood& neighbourhood, Signal node) const {
    budget_.check();
    auto [merge, exhausted] = neighbourhood.flip(node);
    if (merge || exhausted || dynamics_.hidden()) return std::move(merge);
    if (narrow(dynamics_, {node}, Sought::merge, budget_).empty()) return {};
    Hunt hunt = hunt_merges(dynamics_, {node}, 0, budget_);
    if (hunt.obstructions.empty()) return {};
    return std::move(hunt.obstructions.front());
  }

  Dynamics dynamics_;
  bool merges_matter_;
  Sought lasting_;  // the shape that counts besides merges
  const Budget& budget_;
  NodeSet always_read_;
  std::optional<Sweep> merges_, others_;
  std::map<Region, Length> lengths_;
};

std::unique_ptr<ObstructionFinder> make_sat_engine(const Problem& problem, const Budget& budget) {
  return (problem.steady_pairs ? make_marker_finder : make_engine<SatEngine>)(problem, budget);
}

}  // namespace

const EngineKind sat_engine{Engine::sat,
                            "sat",
                            {Trait::almost_surely, Trait::at_rest, Trait::harmless_merges,
                             Trait::some_targets, Trait::free_inputs, Trait::independent_copies},
                            make_sat_engine};

}  // namespace pbnobs::detail
