#include "solve/checked_engine.hpp"

#include <algorithm>
#include <cassert>

#include "verify/cases.hpp"

namespace pbnobs::detail {
namespace {

class CheckedEngine final : public ObstructionFinder {
 public:
  CheckedEngine(std::unique_ptr<ObstructionFinder> engine, const Network& network,
                const Problem& problem, const Question& question, const Budget& budget)
      : engine_(std::move(engine)), problem_(problem) {
    // The obstructions of an encoding are replayed once they are levels again.
    if (assertions_on && network.model().owners.empty()) cases_.emplace(network, question, budget);
  }

  std::vector<Witness> forced_nodes(const NodeSet& sensors) override {
    auto obstructions = engine_->forced_nodes(sensors);
    finish(obstructions, sensors);
    if (!assertions_on) return obstructions;
    always_read_ = sensors;
    for (const Witness& witness : obstructions) {
      assert(witness.nodes.size() == 1);
      always_read_.set(index(witness.nodes[0]));
    }
    return obstructions;
  }

  std::optional<NodeSet> first_answer(const NodeSet& sensors) override {
    return engine_->first_answer(sensors);
  }

  Findings examine(const NodeSet& sensors, Effort effort) override {
    assert(always_read_.empty() || always_read_.is_subset_of(sensors));
    Findings findings = engine_->examine(sensors, effort);
    if ((findings.decision == Decision::refuted) == findings.obstructions.empty())
      internal_error("an engine's decision does not fit its obstructions");
    finish(findings.obstructions, sensors);
    return findings;
  }

  void expect(const std::vector<NodeSet>& sensor_sets) override { engine_->expect(sensor_sets); }

  std::optional<std::vector<NodeSet>> optima(const NodeSet& allowed, const std::vector<Cost>& costs,
                                             std::size_t most) override {
    return engine_->optima(allowed, costs, most);
  }

  std::size_t horizon(const NodeSet& sensors) override {
    const std::size_t exact = engine_->horizon(sensors);
    assert(exact <= horizon_bound(sensors).value_or(exact));
    return exact;
  }

  std::optional<std::size_t> horizon_bound(const NodeSet& sensors) override {
    return engine_->horizon_bound(sensors);
  }

 private:
  void finish(std::vector<Witness>& obstructions, const NodeSet& sensors) {
    for (Witness& witness : obstructions) problem_.put_in_fixed_values(witness);
    if (!cases_) return;
    try {
      std::vector<Witness> whole = obstructions;
      for (Witness& witness : whole) witness = spelled_out(std::move(witness));
      cases_->replay(whole);
      for (const Witness& witness : obstructions) {
        const auto is_read = [&](NodeId node) { return sensors[index(node)]; };
        if (static_cast<std::size_t>(std::ranges::count_if(witness.nodes, is_read)) >
            problem_.spare)
          throw audit::Refuted("a sensor sees an obstruction");
      }
    } catch (const audit::Refuted& fault) {
      internal_error(fault.what());
    }
  }

  std::unique_ptr<ObstructionFinder> engine_;
  const Problem& problem_;
  // These serve the assertions alone.
  std::optional<audit::Cases> cases_;
  NodeSet always_read_;
};

}  // namespace

std::unique_ptr<ObstructionFinder> checked(std::unique_ptr<ObstructionFinder> engine,
                                           const Network& network, const Problem& problem,
                                           const Question& question, const Budget& budget) {
  return std::make_unique<CheckedEngine>(std::move(engine), network, problem, question, budget);
}

}  // namespace pbnobs::detail
