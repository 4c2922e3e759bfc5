#include <array>

#include "model/levels.hpp"
#include "model/variants.hpp"
#include "report/results/parts.hpp"
#include "report/results/targets.hpp"
#include "report/words.hpp"
#include "support/sets.hpp"
#include "support/words.hpp"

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

/// `inputs` are the levels that the step gives the known inputs of a network with levels.
std::string choices_in(const Network& network, const Witness::Step& step,
                       const FixedLevels& inputs) {
  const auto or_default = [](const std::string& text) {
    return text.empty() ? "the first rules" : text;
  };
  std::string text = choices_in(network, step.switching);
  if (step.other_switching) {
    text = or_default(text) + " in the first copy and " +
           or_default(choices_in(network, *step.other_switching)) + " in the second";
  }
  if (step.inputs_on.empty() && inputs.empty()) return text;
  return text + (text.empty() ? "" : ", then ") +
         (inputs.empty() ? "inputs on: " + listed(network, step.inputs_on)
                         : "inputs: " + listed(network, inputs));
}

/// "a; b (3 times)", or empty if no step chooses anything. `steps` is one of the witness's lists.
std::string sequence(const Network& network, const Witness& witness,
                     const std::vector<Witness::Step>& steps) {
  const std::size_t stem = witness.stem ? witness.stem->steps.size() : 0;
  std::size_t place = &steps == &witness.tail    ? stem + witness.steps.size()
                      : &steps == &witness.steps ? stem
                                                 : 0;
  std::vector<std::pair<std::string, std::size_t>> runs;
  for (const auto& step : steps) {
    const bool sets_inputs = witness.levels && place < witness.levels->inputs.size();
    std::string text =
        choices_in(network, step, sets_inputs ? witness.levels->inputs[place++] : FixedLevels());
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

NodeSet witness_nodes(const Network& network, const std::vector<NodeId>& list) {
  if (!list.empty() && index(list.back()) >= network.node_count())
    throw Error("a witness names a node that the network lacks");
  return set_of(network.node_count(), list);
}

/// Where one copy starts: a state, and the range of each node in its fate.
struct Start {
  std::vector<Level> levels;
  std::vector<LevelRange> ranges;

  [[nodiscard]] bool is_free(std::size_t node) const {
    return ranges[node].low < ranges[node].high;
  }
  [[nodiscard]] std::string value(const Network& network, std::size_t node) const {
    return range_text(ranges[node], network.model().top(node));
  }
};

Start start_of(const Network& network, const Witness& witness, std::size_t copy) {
  Start start{std::vector<Level>(network.node_count()), {}};
  std::map<NodeId, LevelRange> wide;
  if (witness.levels) {
    static_cast<void>(fixed_nodes(network.model(), witness.levels->states[copy]));
    for (const auto& [node, level] : witness.levels->states[copy])
      start.levels[index(node)] = level;
    wide = witness.levels->ranges[copy];
  } else {
    require_boolean(network.model(), "a witness without levels");
    NodeSet on = witness_nodes(network, witness.stem ? witness.stem->on : witness.on);
    if (copy == 1)
      on ^= witness_nodes(network, witness.stem ? witness.stem->differing : witness.differing);
    for (const auto node : members(on)) start.levels[node] = 1;
    for (std::size_t i = 0; copy < witness.free.size() && i < witness.free[copy].size(); ++i)
      wide[witness.free[copy][i]] = {0, 1};
  }
  for (const Level level : start.levels) start.ranges.push_back({level, level});
  for (const auto& [node, range] : wide) {
    if (index(node) >= network.node_count())
      throw Error("a witness names a node that the network lacks");
    start.ranges[index(node)] = range;
  }
  return start;
}

std::array<Start, 2> starts_of(const Network& network, const Witness& witness) {
  if (witness.background) return starts_of(network, spelled_out(witness));
  return {start_of(network, witness, 0), start_of(network, witness, 1)};
}

template <class Test>
NodeSet nodes_where(const Start& start, const Test& test) {
  NodeSet nodes(start.levels.size());
  for (std::size_t node = 0; node < nodes.size(); ++node) nodes[node] = test(node);
  return nodes;
}

NodeSet free_in(const Start& start) {
  return nodes_where(start, [&](std::size_t node) { return start.is_free(node); });
}

/// The nodes to which the two give different ranges.
NodeSet differences(const std::array<Start, 2>& starts) {
  return nodes_where(starts[0], [&](std::size_t node) {
    return starts[0].ranges[node] != starts[1].ranges[node];
  });
}

/// The nodes that have a level in both.
NodeSet overlaps(const std::array<Start, 2>& starts) {
  return nodes_where(starts[0], [&](std::size_t node) {
    const LevelRange a = starts[0].ranges[node];
    const LevelRange b = starts[1].ranges[node];
    return a.low <= b.high && b.low <= a.high;
  });
}

std::string start_in_words(const Network& network, const Start& start) {
  constexpr std::size_t most_in_full = 16;
  const bool in_full = network.node_count() <= most_in_full;
  if (!in_full && !network.has_levels()) {
    const NodeSet free = free_in(start);
    const NodeSet on = nodes_where(start, [&](std::size_t node) { return start.levels[node] > 0; });
    return "true: " + listed(network, on - free) +
           (free.any() ? "; free: " + listed(network, free) : "") + "; all other nodes false";
  }
  std::string text;
  for (std::size_t i = 0; i < network.node_count(); ++i) {
    if (in_full || start.ranges[i].high > 0)
      text += (text.empty() ? "" : " ") + network.node_names()[i] + '=' + start.value(network, i);
  }
  return in_full ? text : text.empty() ? "every node at 0" : text + "; all other nodes at 0";
}

/// "in the variant 'a'", or "in the variants 'a' and 'b'". Empty if there are no variants.
std::string variants_in_words(const Question& question, const Witness& witness) {
  if (question.variants.empty()) return {};
  const std::string first = in_quotes(variant_name(question, witness.variant));
  if (witness.variant == witness.other_variant) return "in the variant " + first;
  return "in the variants " + first + " and " +
         in_quotes(variant_name(question, witness.other_variant));
}

/// "the targets a, b", or for fates "the targets a (0 against *), b (1 against 0)".
std::string targets_in_words(const Network& network, const Witness& witness,
                             const std::array<Start, 2>& starts, const NodeSet& targets) {
  std::string text;
  for (const auto node : members(targets)) {
    text += (text.empty() ? "" : ", ") + network.node_names()[node];
    if (witness.kind == Witness::Kind::fates)
      text += " (" + starts[0].value(network, node) + " against " + starts[1].value(network, node) +
              ')';
  }
  return (targets.count() > 1 ? "the targets " : "the target ") + text;
}

/// A phenotype may differ too, but it can take no sensor.
NodeSet telling_nodes(const Network& network, const Witness& witness) {
  return witness_nodes(network, witness.nodes) - phenotypes(network);
}

NodeSet failing_sensors(const Network& network, const Witness& witness, const NodeSet* checked) {
  if (checked == nullptr) return NodeSet(network.node_count());
  return telling_nodes(network, witness) & sized(*checked, network.model(), "the sensor set");
}

std::string start_in_brief(const Network& network, const Witness& witness, std::size_t most_shown) {
  if (witness.levels) {
    const FixedLevels& raised = witness.levels->states[0];
    return raised.empty()               ? "every node at 0"
           : raised.size() > most_shown ? counted(raised.size(), "node") + " above 0"
                                        : listed(network, raised);
  }
  const auto& on = witness.stem ? witness.stem->on : witness.on;
  return on.empty()               ? "every node false"
         : on.size() > most_shown ? counted(on.size(), "true node")
                                  : listed(network, on) + " true";
}

void tell_starts(Page& page, const Network& network, const Question& question,
                 const Witness& witness, const std::array<Start, 2>& starts) {
  const auto& [first, second] = starts;
  const bool fates = witness.kind == Witness::Kind::fates;
  const bool same = !fates && first.levels == second.levels;
  const char* const readings = question.spare > 0 ? "readings when sensors fail" : "readings";
  std::string text = fates  ? std::string("These two fates can give the same ") + readings
                     : same ? "Two runs from this state give the same readings"
                            : std::string("These two states give the same ") + readings;
  if (!fates) text += ", and " + outcome(witness);
  if (!question.variants.empty()) text += ", " + variants_in_words(question, witness);
  const char* const legend = network.has_levels()
                                 ? " (1..2 is a range of levels, and * all of them):"
                                 : " (* is a free node):";
  page.sentence(text + ((free_in(first) | free_in(second)).any() ? legend : ":"));
  if (same) return page.field("  state", start_in_words(network, first));
  page.field("  first", ' ' + start_in_words(network, first));
  page.field("  second", start_in_words(network, second));
}

void tell_remedy(Page& page, const Network& network, const Question& question,
                 const Witness& witness, const std::array<Start, 2>& starts,
                 const NodeSet* checked) {
  if (checked != nullptr) {
    const NodeSet blind =
        sized(*checked, network.model(), "the sensor set") & differences(starts) & overlaps(starts);
    if (blind.any()) {
      page.sentence(std::string(network.has_levels() ? "A node may read as any level of its range"
                                                     : "A free node may read as 0 or as 1") +
                    ", so they are not told apart by " + listed(network, blind) + '.');
    }
  }
  const NodeSet telling = telling_nodes(network, witness);
  if (telling.none())
    return page.sentence("No sensor can tell them apart, since the same state lies in both.");
  if (const NodeSet failing = failing_sensors(network, witness, checked); failing.any()) {
    page.sentence("They are confused if " + listed(network, failing) +
                  (failing.count() > 1 ? " all fail." : " fails."));
  }
  const std::string names = listed(network, telling);
  if (question.spare == 0) {
    return page.sentence("Telling them apart takes a sensor on " +
                         ((telling.count() > 1 ? "one of " : "") + names) + '.');
  }
  const std::string start =
      "With " + std::to_string(question.spare) + " to spare, telling them apart takes ";
  page.sentence(telling.count() > question.spare
                    ? start + "sensors on " + std::to_string(question.spare + 1) + " of " + names +
                          '.'
                    : start + "more sensors than there are nodes that do it: " + names + '.');
}

}  // namespace

void tell_witness(Page& page, const Network& network, const Question& question,
                  const Witness& witness, const NodeSet* checked) {
  const auto starts = starts_of(network, witness);
  tell_starts(page, network, question, witness, starts);
  const auto tell_steps = [&](const char* label, const std::vector<Witness::Step>& steps) {
    if (const std::string text = sequence(network, witness, steps); !text.empty())
      page.field(label, text);
  };
  if (witness.stem) tell_steps("  switching into the cycle", witness.stem->steps);
  tell_steps(witness.stem || !witness.tail.empty() ? "  switching in the cycle" : "  switching",
             witness.steps);
  tell_steps("  switching after the cycle", witness.tail);
  const NodeSet wrong = differences(starts) & named_targets(network, question);
  if (wrong.any() && witness.tail.empty())
    page.sentence("They differ on " + targets_in_words(network, witness, starts, wrong) + '.');
  tell_remedy(page, network, question, witness, starts, checked);
}

void write_witness(ResultWriter& json, const Network& network, const Question& question,
                   const Witness& witness, const NodeSet* checked) {
  const auto starts = starts_of(network, witness);
  const auto write_fate = [&](const Start& start) {
    json.object([&] {
      for (std::size_t node = 0; node < network.node_count(); ++node)
        write_range(json[network.node_names()[node]], start.ranges[node],
                    network.model().top(node));
    });
  };
  json["witness"].object([&] {
    json.witness_members(witness);
    json["states"].list(starts, [&](const Start& start) { json.state({.levels = start.levels}); });
    if (witness.kind == Witness::Kind::fates) {
      json["fates"].list(starts, write_fate);
      json["targets"].names(differences(starts) & targets_of(network, question));
    }
    if (!question.variants.empty()) {
      json["variant_names"].list(std::array{witness.variant, witness.other_variant},
                                 [&](std::size_t v) { json.value(variant_name(question, v)); });
    }
    if (question.spare > 0 && checked != nullptr)
      json["failing"].names(failing_sensors(network, witness, checked));
  });
}

std::string summary(const Network& network, const Question& question, const Witness& witness) {
  if (witness.background) return summary(network, question, spelled_out(witness));
  const std::string variants =
      question.variants.empty() ? "" : variants_in_words(question, witness) + ", ";
  const NodeSet telling = telling_nodes(network, witness);
  const std::string spare =
      question.spare > 0 ? "; " + counted(question.spare, "sensor") + " may fail" : "";
  if (witness.kind == Witness::Kind::fates) {
    const auto starts = starts_of(network, witness);
    const NodeSet wrong = differences(starts) & named_targets(network, question);
    return variants + "two fates " +
           (wrong.any()
                ? "that differ on " + targets_in_words(network, witness, starts, wrong) + ' '
                : "") +
           "are told apart only by " + listed(network, telling) + spare;
  }
  constexpr std::size_t most_shown = 12;
  const bool one_part = !witness.stem && witness.tail.empty();
  std::string text = variants + (one_part ? "two states" : "two runs") + " that differ only on " +
                     listed(network, telling) + ' ' + outcome(witness) + " (from " +
                     start_in_brief(network, witness, most_shown);
  const std::string steps = one_part && witness.steps.size() <= most_shown
                                ? sequence(network, witness, witness.steps)
                                : "";
  return text + (steps.empty() ? ")" : "; " + steps + ")") + spare;
}

}  // namespace pbnobs::detail
