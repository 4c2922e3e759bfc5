#include "classify/population.hpp"

#include <algorithm>
#include <utility>

#include "classify/table.hpp"
#include "model/variants.hpp"
#include "problem/encoding.hpp"
#include "support/parallel.hpp"

namespace pbnobs::detail {

namespace {

/// A known input counts as measured here. Otherwise its improper codes would be listed as readings.
SingleVariant encoded_cells(const Network& network, Question question) {
  if (std::exchange(question.inputs, Inputs::held) == Inputs::known) {
    question.measured = sized(question.measured, network.model(), "the set of measured nodes") |
                        common_inputs(network, question);
  }
  const Encoding encoding(network, question, Encoding::Choices::tied);
  return {encoding.network(), encoding.question()};
}

}  // namespace

std::size_t Population::count(const Question& question) {
  return has_known_variants(question) ? question.variants.size() : 1;
}

Population::Population(const Network& network, const Question& question, std::size_t number,
                       const Budget& budget)
    : budget_(budget), number_(number), first_(first_thresholds(network.model())) {
  budget.check();
  SingleVariant own = has_known_variants(question) ? single_variant(network, question, number)
                                                   : SingleVariant{network, question};
  if (network.has_levels()) own = encoded_cells(own.network, own.question);
  if (own.question.variants.empty()) {
    problem_.emplace(own.network, own.question);
  } else {
    const Mixture& mixture = mixture_.emplace(own.network, own.question, budget);
    problem_.emplace(mixture.network(), mixture.question());
  }
}

void Population::add_signals(Region& signals, NodeId node) const {
  for (Signal bit = first_[index(node)]; bit < first_[index(node) + 1]; ++bit)
    signals.push_back(bit);
}

NodeSet Population::nodes_of(const NodeSet& signals) const {
  NodeSet nodes(first_.size() - 1);
  for (auto bit = signals.find_first(); bit < bits(); bit = signals.find_next(bit))
    nodes.set(node_of_bit(first_, bit));
  return nodes;
}

Signal Population::output(std::size_t number) const {
  return static_cast<Signal>(problem().network.node_count() + number);
}

std::size_t Population::variant_of(const Fate& fate) const {
  return mixture_ ? mixture_->variant_of(fate.on) : number_;
}

void Population::interpret(
    const Region& signals, const std::vector<Reading>& readings, std::size_t wrong,
    const std::function<void(std::size_t, std::optional<Meaning>)>& take) const {
  // Each share of the readings has a solver of its own. Building one costs as much as a few
  // readings, and each reading leaves variables in it that slow the later ones down.
  constexpr std::size_t smallest_share = 8;
  constexpr std::size_t largest_share = 256;
  const std::size_t share =
      std::clamp(readings.size() / available_threads(0) / 2, smallest_share, largest_share);
  parallel_tasks((readings.size() + share - 1) / share, [&](std::size_t task) {
    Interpreter interpreter(problem(), signals, wrong, budget_);
    for (std::size_t r = task * share; r < std::min(readings.size(), (task + 1) * share); ++r)
      take(r, interpreter.meaning(readings[r]));
  });
}

void require_one_reading(const Network& network, const Question& question, const char* what) {
  if (question.goal != Goal::markers && question.goal != Goal::fates)
    throw Error(std::string(what) + " goes with goal markers or fates");
  static_cast<void>(Problem(network, question));
}

}  // namespace pbnobs::detail
