#include "bitset/bitset_engine.hpp"

#include <algorithm>
#include <bit>
#include <map>

#include <oneapi/tbb/parallel_for.h>

#include "bitset/merges.hpp"
#include "bitset/paths.hpp"
#include "bitset/refinement.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

Mask mask_of(const NodeSet& nodes) { return static_cast<Mask>(nodes.to_ulong()); }

class BitsetEngine final : public ObstructionFinder {
 public:
  BitsetEngine(const Network& network, const Question& question, const Budget& budget)
      : space_(network, question, budget),
        guarantee_(question.guarantee),
        merges_matter_(question.goal == Goal::observability && guarantee_ != Guarantee::possible),
        budget_(budget) {}

  [[nodiscard]] Engine kind() const override { return Engine::bitset; }

  std::vector<Witness> forced_nodes(const NodeSet& sensors) override {
    if (!merges_matter_) return {};
    const auto unread = members(~sensors);
    std::vector<std::optional<Run>> runs(unread.size());
    tbb::parallel_for(std::size_t{0}, unread.size(), [&](std::size_t i) {
      runs[i] = find_flip_merge(space_, unread[i], budget_);
    });
    std::vector<Witness> witnesses;
    for (const auto& run : runs) {
      if (run) witnesses.push_back(space_.witness(*run));
    }
    return witnesses;
  }

  Findings examine(const NodeSet& sensors, Effort /*effort*/) override {
    Mask read = mask_of(sensors);
    const auto within = [&](const auto& proved) { return (proved.first & ~read) == 0; };
    if (std::any_of(horizons_.begin(), horizons_.end(), within)) return {};
    auto run = probe(read);
    if (!run) run = search(read);
    Findings findings;
    if (run) findings.suspects = members<NodeId>(~sensors);
    for (; run; run = probe(read)) {
      shrink(*run);
      findings.obstructions.push_back(space_.witness(*run));
      read |= run->nodes;
    }
    return findings;
  }

  std::optional<std::size_t> horizon(const NodeSet& sensors) override {
    if (guarantee_ == Guarantee::asymptotic) return {};
    const Mask read = mask_of(sensors);
    if (!horizons_.contains(read)) horizons_[read] = follow(read).horizon;
    return horizons_[read];
  }

 private:
  [[nodiscard]] Outcome follow(Mask sensors) const {
    return guarantee_ == Guarantee::finite_time ? follow_all_paths(space_, sensors, budget_)
                                                : refine_partition(space_, sensors, budget_);
  }

  /// Exhaustive. A sufficient set is recorded with its horizon.
  std::optional<Run> search(Mask sensors) {
    const auto within = [&](Mask proved) { return (proved & ~sensors) == 0; };
    if (merges_matter_ && std::none_of(merge_free_.begin(), merge_free_.end(), within)) {
      if (auto merge = find_merge(space_, sensors, space_.size(), budget_)) return merge;
      merge_free_.push_back(sensors);
    }
    Outcome outcome = follow(sensors);
    if (!outcome.obstruction) horizons_[sensors] = outcome.horizon;
    return std::move(outcome.obstruction);
  }

  /// A quick look, which may miss an obstruction.
  [[nodiscard]] std::optional<Run> probe(Mask sensors) const {
    const std::size_t work = std::clamp<std::size_t>(space_.size() / 4, 64, 1U << 18U);
    if (merges_matter_ && space_.size() >> std::popcount(sensors) <= 4 * work) {
      if (auto merge = find_merge(space_, sensors, work, budget_)) return merge;
    }
    if (guarantee_ != Guarantee::finite_time) return {};
    return probe_for_cycle(space_, sensors, work, budget_);
  }

  void shrink(Run& run) const {
    for (Mask left = run.nodes; left != 0 && !std::has_single_bit(run.nodes); left &= run.nodes) {
      const Mask node = std::bit_floor(left);
      left ^= node;
      if (auto smaller = probe(space_.all_nodes() & ~(run.nodes ^ node))) run = std::move(*smaller);
    }
  }

  StateSpace space_;
  Guarantee guarantee_;
  bool merges_matter_;
  const Budget& budget_;
  std::map<Mask, std::uint64_t> horizons_;  // of the sets proved sufficient
  std::vector<Mask> merge_free_;
};

}  // namespace

std::unique_ptr<ObstructionFinder> make_bitset_engine(const Network& network,
                                                      const Question& question,
                                                      const Budget& budget) {
  return std::make_unique<BitsetEngine>(network, question, budget);
}

double bitset_engine_bytes(const Network& network, const Question& question) {
  return StateSpace::bytes_needed(network, question);
}

}  // namespace pbnobs::detail
