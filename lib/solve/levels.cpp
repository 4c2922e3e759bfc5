// A network with levels behind a Boolean engine. The search covers nodes, and never meets a bit.
#include "solve/levels.hpp"

#include "solve/variants.hpp"

namespace pbnobs::detail {
namespace {

Encoding::Choices choices_for(const Problem& whole, Engine engine) {
  if (engine == Engine::enumerate)
    require_boolean(whole.network.model(), "the enumerate engine, like the paper's procedure,");
  // The bitset engine lists the switching values anyway, and it alone takes `possibly`.
  const bool listed = engine == Engine::bitset || whole.traits.contains(Trait::possibly);
  return listed ? Encoding::Choices::tied : Encoding::Choices::selected;
}

class LevelFinder final : public ObstructionFinder {
 public:
  LevelFinder(const EngineKind& kind, const EncodedProblem& encoded, const Budget& budget)
      : encoded_(encoded),
        encoding_(encoded.encoding),
        budget_(budget),
        engine_(
            make_finder(kind, encoding_.network(), encoding_.question(), encoded.bits, budget)) {}

  std::vector<Witness> forced_nodes(const NodeSet& sensors) override {
    auto found = engine_->forced_nodes(read_by(sensors));
    decode(found);
    return found;
  }

  std::optional<NodeSet> first_answer(const NodeSet& sensors) override {
    return completion(sensors, engine_->first_answer(read_by(sensors)));
  }

  Findings examine(const NodeSet& sensors, Effort effort) override {
    Findings findings = engine_->examine(read_by(sensors), effort);
    decode(findings.obstructions);
    findings.completion = completion(sensors, findings.completion);
    return findings;
  }

  void expect(const std::vector<NodeSet>& sensor_sets) override {
    std::vector<NodeSet> read = sensor_sets;
    for (NodeSet& sensors : read) sensors = read_by(sensors);
    engine_->expect(read);
  }

  std::size_t horizon(const NodeSet& sensors) override {
    return engine_->horizon(read_by(sensors));
  }

  std::optional<std::size_t> horizon_bound(const NodeSet& sensors) override {
    return engine_->horizon_bound(read_by(sensors));
  }

 private:
  [[nodiscard]] NodeSet read_by(const NodeSet& sensors) const {
    return encoding_.bits_of(sensors) | encoded_.bits.given;
  }

  /// No sensor reads a selector, so a completion that needs one is of no use.
  [[nodiscard]] std::optional<NodeSet> completion(const NodeSet& sensors,
                                                  const std::optional<NodeSet>& bits) const {
    if (!bits) return std::nullopt;
    const NodeSet nodes = encoding_.nodes_of(*bits);
    if (bits->is_subset_of(read_by(nodes))) return nodes - sensors;
    return encoded_.whole.trivial_completion(sensors);
  }

  void decode(std::vector<Witness>& obstructions) {
    for (Witness& witness : obstructions) {
      budget_.check();
      witness = encoding_.decoded(std::move(witness), backgrounds_);
    }
  }

  const EncodedProblem& encoded_;
  const Encoding& encoding_;
  const Budget& budget_;
  std::unique_ptr<ObstructionFinder> engine_;
  Encoding::Backgrounds backgrounds_;
};

}  // namespace

EncodedProblem::EncodedProblem(const Network& network, const Question& question,
                               const Problem& posed, Engine engine)
    : whole(posed),
      encoding(network, question, choices_for(whole, engine)),
      bits(encoding.network(), encoding.question(), ~encoding.bits_of(whole.allowed),
           &whole.statistics) {}

std::unique_ptr<ObstructionFinder> make_level_finder(const EngineKind& kind,
                                                     const EncodedProblem& encoded,
                                                     const Budget& budget) {
  return std::make_unique<LevelFinder>(kind, encoded, budget);
}

}  // namespace pbnobs::detail
