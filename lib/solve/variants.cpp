// Several variants behind one engine, so that the search covers the obstructions of all of them.
#include "solve/variants.hpp"

#include <algorithm>
#include <numeric>

#include "model/variants.hpp"
#include "problem/mixture.hpp"
#include "solve/checked_engine.hpp"
#include "support/parallel.hpp"

namespace pbnobs::detail {
namespace {

/// A question with no variants, and an engine for it.
struct Part {
  Part(const EngineKind& kind, const Network& network, const Question& question,
       const NodeSet& forbidden, Statistics& statistics, const Budget& budget)
      : problem(network, question, forbidden, &statistics),
        engine(checked(kind.make(problem, budget), network, problem, question, budget)) {}

  Problem problem;
  std::unique_ptr<ObstructionFinder> engine;
  /// Sets that are proved to suffice. The search's later sets often hold one of them.
  std::vector<NodeSet> sufficient{};
};

/// The sensors must suffice in each variant on its own.
class KnownVariants final : public ObstructionFinder {
 public:
  KnownVariants(const EngineKind& kind, const Network& network, const Question& question,
                const Problem& whole, const Budget& budget)
      : budget_(budget), parts_(question.variants.size()), order_(parts_.size()) {
    std::iota(order_.begin(), order_.end(), 0U);
    const NodeSet forbidden = ~(whole.allowed | whole.given);
    each(0, parts_.size(), [&](std::size_t v) {
      const SingleVariant single = single_variant(network, question, v);
      parts_[v] = std::make_unique<Part>(kind, single.network, single.question, forbidden,
                                         whole.statistics, budget);
    });
  }

  /// A thousand solvers take a while to free.
  ~KnownVariants() override {
    try {
      if (!budget_.exhausted())
        parallel_for(parts_.size(), [&](std::size_t v) { parts_[v].reset(); });
    } catch (...) {
      // Those that are left are freed on this thread.
    }
  }

  std::vector<Witness> forced_nodes(const NodeSet& sensors) override {
    std::vector<std::vector<Witness>> found(parts_.size());
    each(0, parts_.size(),
         [&](std::size_t v) { found[v] = parts_[v]->engine->forced_nodes(read_in(v, sensors)); });
    std::vector<Witness> all;
    for (std::size_t v = 0; v < found.size(); ++v) gather(v, found[v], all);
    return all;
  }

  std::optional<NodeSet> first_answer(const NodeSet& sensors) override {
    std::vector<std::optional<NodeSet>> answers(parts_.size());
    each(0, parts_.size(), [&](std::size_t v) {
      const NodeSet read = read_in(v, sensors);
      answers[v] = parts_[v]->engine->first_answer(read);
      if (!answers[v]) answers[v] = parts_[v]->problem.trivial_completion(read);
    });
    std::optional<NodeSet> all = NodeSet(sensors.size());
    for (const auto& answer : answers) unite(all, answer);
    return all;
  }

  /// A set that fails mostly fails in many variants, and in those where the last set failed. So the
  /// variants are tried in growing batches, with those first, and the first obstructions end the
  /// call.
  Findings examine(const NodeSet& sensors, Effort effort) override {
    std::vector<Findings> found(parts_.size());
    const auto refuted = [&](std::size_t v) { return found[v].decision == Decision::refuted; };
    for (std::size_t done = 0; done < parts_.size() && std::ranges::none_of(order_, refuted);) {
      const std::size_t end = std::min(parts_.size(), std::max(first_batch, 4 * done));
      each(std::exchange(done, end), end,
           [&](std::size_t v) { found[v] = examine(*parts_[v], read_in(v, sensors), effort); });
    }
    std::stable_partition(order_.begin(), order_.end(), refuted);
    Findings all{Decision::proved, {}, NodeSet(sensors.size())};
    for (std::size_t v = 0; v < found.size(); ++v) {
      all.decision = both(all.decision, found[v].decision);
      gather(v, found[v].obstructions, all.obstructions);
      if (found[v].decision != Decision::proved) unite(all.completion, found[v].completion);
    }
    return all;
  }

  std::size_t horizon(const NodeSet& sensors) override {
    std::vector<std::size_t> horizons(parts_.size());
    each(0, parts_.size(),
         [&](std::size_t v) { horizons[v] = parts_[v]->engine->horizon(read_in(v, sensors)); });
    return std::ranges::max(horizons);
  }

  std::optional<std::size_t> horizon_bound(const NodeSet& sensors) override {
    std::vector<std::optional<std::size_t>> bounds(parts_.size());
    each(0, parts_.size(),
         [&](std::size_t v) { bounds[v] = parts_[v]->engine->horizon_bound(read_in(v, sensors)); });
    return std::ranges::min(bounds) ? std::ranges::max(bounds) : std::nullopt;
  }

 private:
  static constexpr std::size_t first_batch = 8;
  static constexpr std::size_t remembered_sets = 8;

  /// Calls `work` on the variants at these places of the order, in parallel.
  template <class Work>
  void each(std::size_t begin, std::size_t end, const Work& work) const {
    parallel_tasks(end - begin, [&](std::size_t i) {
      budget_.check();
      work(order_[begin + i]);
    });
  }

  /// The observer knows the values of a variant's condition too.
  [[nodiscard]] NodeSet read_in(std::size_t v, const NodeSet& sensors) const {
    return sensors | parts_[v]->problem.given;
  }

  static Findings examine(Part& part, const NodeSet& read, Effort effort) {
    auto& known = part.sufficient;
    if (std::ranges::any_of(known, [&](const NodeSet& set) { return set.is_subset_of(read); }))
      return {Decision::proved};
    Findings findings = part.engine->examine(read, effort);
    if (findings.decision != Decision::proved) return findings;
    if (known.size() == remembered_sets) known.erase(known.begin());
    known.push_back(read);
    return findings;
  }

  static void gather(std::size_t v, std::vector<Witness>& found, std::vector<Witness>& all) {
    for (Witness& witness : found) {
      witness.variant = witness.other_variant = static_cast<std::uint32_t>(v);
      all.push_back(std::move(witness));
    }
  }

  static void unite(std::optional<NodeSet>& all, const std::optional<NodeSet>& more) {
    if (all && more) {
      *all |= *more;
    } else {
      all.reset();
    }
  }

  const Budget& budget_;
  std::vector<std::unique_ptr<Part>> parts_;
  std::vector<std::size_t> order_;
};

/// A cell may come from any variant. That is the plain question about their `Mixture`.
class HiddenVariants final : public ObstructionFinder {
 public:
  HiddenVariants(const EngineKind& kind, const Network& network, const Question& question,
                 const Problem& whole, const Budget& budget)
      : mixture_(network, question, budget),
        part_(kind, mixture_.network(), mixture_.question(), mixture_.widened(~whole.allowed, true),
              whole.statistics, budget) {}

  std::vector<Witness> forced_nodes(const NodeSet& sensors) override {
    auto found = part_.engine->forced_nodes(mixture_.widened(sensors));
    for (Witness& witness : found) mixture_.narrow(witness);
    return found;
  }

  Findings examine(const NodeSet& sensors, Effort effort) override {
    Findings findings = part_.engine->examine(mixture_.widened(sensors), effort);
    for (Witness& witness : findings.obstructions) mixture_.narrow(witness);
    auto& completion = findings.completion;
    if (completion && completion->is_subset_of(part_.problem.allowed)) {
      completion = mixture_.narrowed(*completion);
    } else {
      completion.reset();
    }
    return findings;
  }

  std::size_t horizon(const NodeSet& /*sensors*/) override { return 0; }

 private:
  Mixture mixture_;
  Part part_;
};

}  // namespace

std::unique_ptr<ObstructionFinder> make_finder(const EngineKind& kind, const Network& network,
                                               const Question& question, const Problem& whole,
                                               const Budget& budget) {
  if (question.variants.empty())
    return checked(kind.make(whole, budget), network, whole, question, budget);
  if (whole.hidden_variants)
    return std::make_unique<HiddenVariants>(kind, network, question, whole, budget);
  return std::make_unique<KnownVariants>(kind, network, question, whole, budget);
}

}  // namespace pbnobs::detail
