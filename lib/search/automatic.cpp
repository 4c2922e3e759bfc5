#include "search/automatic.hpp"

#include <chrono>

#include "bitset/bitset_engine.hpp"
#include "sat/sat_engine.hpp"

namespace pbnobs::detail {
namespace {

class AutomaticEngine final : public ObstructionFinder {
 public:
  AutomaticEngine(const Network& network, const Question& question, const Budget& budget,
                  std::chrono::duration<double> head_start)
      : network_(network), question_(question), budget_(budget), trial_(budget, head_start) {}

  [[nodiscard]] Engine kind() const override { return bitset_ ? Engine::bitset : Engine::sat; }

  std::vector<Witness> forced_nodes(const NodeSet& sensors) override {
    return ask([&](ObstructionFinder& engine) { return engine.forced_nodes(sensors); });
  }
  Findings examine(const NodeSet& sensors, Effort effort) override {
    return ask([&](ObstructionFinder& engine) { return engine.examine(sensors, effort); });
  }
  void expect(const std::vector<NodeSet>& sensor_sets) override {
    ask([&](ObstructionFinder& engine) { engine.expect(sensor_sets); });
  }
  std::optional<std::size_t> horizon(const NodeSet& sensors) override {
    return ask([&](ObstructionFinder& engine) { return engine.horizon(sensors); });
  }

 private:
  template <class Call>
  std::invoke_result_t<Call, ObstructionFinder&> ask(const Call& call) {
    if (!bitset_) {
      try {
        if (!sat_) sat_ = make_sat_engine(network_, question_, trial_);
        return call(*sat_);
      } catch (const Interrupted&) {
        sat_.reset();
        budget_.check();
        bitset_ = make_bitset_engine(network_, question_, budget_);
      }
    }
    return call(*bitset_);
  }

  const Network& network_;
  const Question& question_;
  const Budget& budget_;
  Budget trial_;
  std::unique_ptr<ObstructionFinder> sat_, bitset_;
};

}  // namespace

std::unique_ptr<ObstructionFinder> make_automatic_engine(const Network& network,
                                                         const Question& question,
                                                         const Budget& budget) {
  const double bytes = bitset_engine_bytes(network, question);
  if (!budget.fits(bytes)) return make_sat_engine(network, question, budget);
  const std::chrono::duration<double> head_start(0.015 + bytes * 1e-9);
  return std::make_unique<AutomaticEngine>(network, question, budget, head_start);
}

}  // namespace pbnobs::detail
