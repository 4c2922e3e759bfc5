#include <array>

#include "report/results/parts.hpp"
#include "report/words.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

/// Numbered from 1, as a reader counts them in the file. Empty if there was nothing to choose.
std::string choices_in(const Network& network, const Switching& switching) {
  std::string text;
  if (network.subnetwork_count() > 1)
    text = "subnetwork " + std::to_string(switching.subnetwork + 1);
  for (const auto& [node, rule] : switching.rules) {
    text += (text.empty() ? "rule " : ", rule ") + std::to_string(rule + 1) + " of " +
            listed(network, std::vector{node});
  }
  return text;
}

std::string choices_in(const Network& network, const Witness::Step& step) {
  const auto or_default = [](const std::string& text) {
    return text.empty() ? "the first rules" : text;
  };
  std::string text = choices_in(network, step.switching);
  if (step.other_switching) {
    text = or_default(text) + " in the first copy and " +
           or_default(choices_in(network, *step.other_switching)) + " in the second";
  }
  if (step.inputs_on.empty()) return text;
  return text + (text.empty() ? "" : ", then ") + "inputs on: " + listed(network, step.inputs_on);
}

/// "a; b (3 times)", or empty if no step chooses anything.
std::string sequence(const Network& network, const std::vector<Witness::Step>& steps) {
  std::vector<std::pair<std::string, std::size_t>> runs;
  for (const auto& step : steps) {
    std::string text = choices_in(network, step);
    if (runs.empty() || runs.back().first != text) runs.emplace_back(std::move(text), 0);
    ++runs.back().second;
  }
  if (runs.size() == 1 && runs[0].first.empty()) return {};
  std::string all;
  for (const auto& [text, times] : runs) {
    all += (all.empty() ? "" : "; ") + (text.empty() ? "the first rules" : text);
    if (times > 1) all += " (" + std::to_string(times) + " times)";
  }
  return all;
}

std::string outcome(const Witness& witness) {
  const std::size_t steps = witness.steps.size();
  switch (witness.kind) {
    case Witness::Kind::merge:
      return "become the same state in " + (steps == 1 ? "one step" : counted(steps, "step"));
    case Witness::Kind::closed:
      return "look alike for ever, whichever rules fire";
    case Witness::Kind::steady:
      return "are both steady";
    case Witness::Kind::fates:
      return "lie in different fates";
    case Witness::Kind::cycle:
      break;
  }
  const std::string cycle = "a cycle of " + counted(steps * witness.laps, "step");
  if (witness.stem) {
    return "look alike for ever: they take " + counted(witness.stem->steps.size(), "step") +
           " into " + cycle;
  }
  if (witness.tail.empty()) return "stay distinct and look alike for ever, in " + cycle;
  return "can go round " + cycle + " for any time, and " + counted(witness.tail.size(), "step") +
         " later still look alike but differ where it counts";
}

/// The two initial states.
std::pair<State, State> states_of(const Network& network, const Witness& witness) {
  const auto nodes = [&](const std::vector<NodeId>& list) {
    if (!list.empty() && index(list.back()) >= network.node_count())
      throw Error("a witness names a node that the network lacks");
    return set_of(network.node_count(), list);
  };
  const NodeSet on = nodes(witness.stem ? witness.stem->on : witness.on);
  return {{on}, {on ^ nodes(witness.stem ? witness.stem->differing : witness.differing)}};
}

std::string state_in_words(const Network& network, const State& state) {
  constexpr std::size_t most_in_full = 16;
  if (network.node_count() > most_in_full)
    return "true: " + listed(network, state.values) + "; all other nodes false";
  std::string text;
  for (std::size_t i = 0; i < network.node_count(); ++i)
    text += (i == 0 ? "" : " ") + network.node_names()[i] + (state.values[i] ? "=1" : "=0");
  return text;
}

}  // namespace

void tell_witness(Page& page, const Network& network, const Question& question,
                  const Witness& witness) {
  const auto [first, second] = states_of(network, witness);
  page.sentence((first == second ? "Two runs from this state" : "These two states") +
                (" give the same readings, and " + outcome(witness)) + ':');
  if (first == second) {
    page.field("  state", state_in_words(network, first));
  } else {
    page.field("  first", ' ' + state_in_words(network, first));
    page.field("  second", state_in_words(network, second));
  }
  const auto tell_steps = [&](const char* label, const std::vector<Witness::Step>& steps) {
    if (const std::string text = sequence(network, steps); !text.empty()) page.field(label, text);
  };
  if (witness.stem) tell_steps("  switching into the cycle", witness.stem->steps);
  tell_steps(witness.stem || !witness.tail.empty() ? "  switching in the cycle" : "  switching",
             witness.steps);
  tell_steps("  switching after the cycle", witness.tail);
  if (question.targets.any() && witness.tail.empty()) {
    const NodeSet wrong = (first.values ^ second.values) & question.targets;
    page.sentence(
        (wrong.count() > 1 ? "They differ on the targets " : "They differ on the target ") +
        listed(network, wrong) + '.');
  }
  page.sentence("Telling them apart takes a sensor on " +
                ((witness.nodes.size() > 1 ? "one of " : "") + listed(network, witness.nodes)) +
                '.');
}

void write_witness(ResultWriter& json, const Network& network, const Witness& witness) {
  const auto [first, second] = states_of(network, witness);
  const std::array states{first, second};
  json["witness"].object([&] {
    json.witness_members(witness);
    json["states"].list(states, [&](const State& state) { json.state(state); });
  });
}

std::string summary(const Network& network, const Witness& witness) {
  constexpr std::size_t most_shown = 12;
  const auto& on = witness.stem ? witness.stem->on : witness.on;
  const bool one_part = !witness.stem && witness.tail.empty();
  std::string text = std::string(one_part ? "two states" : "two runs") + " that differ only on " +
                     listed(network, witness.nodes) + ' ' + outcome(witness) + " (from " +
                     (on.empty()               ? "every node false"
                      : on.size() > most_shown ? counted(on.size(), "true node")
                                               : listed(network, on) + " true");
  const std::string steps =
      one_part && witness.steps.size() <= most_shown ? sequence(network, witness.steps) : "";
  return text + (steps.empty() ? ")" : "; " + steps + ")");
}

}  // namespace pbnobs::detail
