#include "prose.hpp"

#include <ostream>

#include "terminal.hpp"

namespace cli {
namespace {

using pbnobs::Network;
using pbnobs::Witness;

std::string comma_list(const Network& network, const std::vector<pbnobs::NodeId>& nodes) {
  std::string text;
  for (const auto node : nodes) {
    text += (text.empty() ? "" : ", ") + printable(network.node_names()[pbnobs::index(node)]);
  }
  return text.empty() ? "none" : text;
}

/// Numbered from 1, as a reader counts them in the file. Empty if there was nothing to choose.
std::string choices_in(const Network& network, const pbnobs::Switching& switching) {
  std::string text;
  if (network.subnetwork_count() > 1)
    text = "subnetwork " + std::to_string(switching.subnetwork + 1);
  for (const auto& [node, rule] : switching.rules) {
    text += (text.empty() ? "rule " : ", rule ") + std::to_string(rule + 1) + " of " +
            comma_list(network, {node});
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
  return text + (text.empty() ? "" : ", then ") +
         "inputs on: " + comma_list(network, step.inputs_on);
}

/// "a; b (3 times)", or empty if no step chooses anything.
std::string sequence(const Network& network, const Witness& witness) {
  std::vector<std::pair<std::string, std::size_t>> runs;
  for (const auto& step : witness.steps) {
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

std::string fate(const Witness& witness) {
  if (witness.kind == Witness::Kind::merge) return "become the same state in one step";
  if (witness.kind == Witness::Kind::closed) return "look alike for ever, whichever rules fire";
  return "stay distinct and look alike for ever, in a cycle of " +
         counted(witness.steps.size() * witness.laps, "step");
}

}  // namespace

std::string counted(std::size_t count, const std::string& noun) {
  return std::to_string(count) + ' ' + noun + (count == 1 ? "" : "s");
}

std::string listed(const Network& network, const pbnobs::NodeSet& nodes) {
  std::vector<pbnobs::NodeId> list;
  for (auto i = nodes.find_first(); i < nodes.size(); i = nodes.find_next(i)) {
    list.push_back(static_cast<pbnobs::NodeId>(i));
  }
  return comma_list(network, list);
}

std::string in_words(const pbnobs::Question& question) {
  using namespace pbnobs;
  std::string text = question.goal == Goal::observability ? "observability" : "reconstructibility";
  if (question.guarantee == Guarantee::asymptotic) text = "asymptotic " + text;
  if (question.guarantee == Guarantee::possible) text += " with positive probability";
  const bool known = question.inputs == Inputs::known;
  if (known) text += " with known inputs";
  if (question.switching == SwitchingView::hidden) {
    text += known ? " and hidden switching" : " with hidden switching";
  }
  return text;
}

std::pair<pbnobs::State, pbnobs::State> states_of(const Network& network, const Witness& witness) {
  pbnobs::State first{pbnobs::NodeSet(network.node_count())};
  for (const auto node : witness.on) first.values.set(pbnobs::index(node));
  pbnobs::State second = first;
  for (const auto node : witness.differing) second.values.flip(pbnobs::index(node));
  return {first, second};
}

void print_witness(std::ostream& out, const Network& network, const Witness& witness) {
  const auto print_state = [&](const char* label, const pbnobs::State& state) {
    out << label;
    if (network.node_count() > 16) {
      out << " true: " << listed(network, state.values) << "; all other nodes false\n";
      return;
    }
    for (std::size_t i = 0; i < network.node_count(); ++i) {
      out << ' ' << printable(network.node_names()[i]) << '=' << state.values[i];
    }
    out << '\n';
  };
  const auto [first, second] = states_of(network, witness);
  out << "These two states give the same readings, and " << fate(witness) << ":\n";
  print_state("  first: ", first);
  print_state("  second:", second);
  if (const std::string steps = sequence(network, witness); !steps.empty()) {
    out << "  switching: " << steps << '\n';
  }
  out << "Telling them apart takes a sensor on " << (witness.nodes.size() > 1 ? "one of " : "")
      << comma_list(network, witness.nodes) << ".\n";
}

std::string summary(const Network& network, const Witness& witness) {
  constexpr std::size_t most_shown = 12;
  std::string text = "two states that differ only on " + comma_list(network, witness.nodes) + ' ' +
                     fate(witness) + " (from " +
                     (witness.on.empty()               ? "every node false"
                      : witness.on.size() > most_shown ? counted(witness.on.size(), "true node")
                                                       : comma_list(network, witness.on) + " true");
  const std::string steps = witness.steps.size() > most_shown ? "" : sequence(network, witness);
  return text + (steps.empty() ? ")" : "; " + steps + ")");
}

}  // namespace cli
