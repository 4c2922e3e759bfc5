#include "report/drawings/sketch.hpp"

#include <algorithm>

#include <pbnobs/drawing.hpp>

#include "model/variants.hpp"
#include "problem/problem.hpp"
#include "report/words.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

constexpr Role inhibition{"bar", "inhibits", "#ffffff", "arrowhead=tee, color=\"#d55e00\""};
constexpr Role either_way{"diamond", "can both activate and inhibit", "#ffffff",
                          "arrowhead=odiamond"};
constexpr Role no_effect{"dotted", "is named in the rule, but has no effect", "#ffffff",
                         "style=dotted"};

constexpr Role forced{"forced", "a sensor in every sufficient set", "#e8803c", ", peripheries=2",
                      1};
constexpr Role chosen{"chosen", "a sensor in every listed set", "#f0e442", ", penwidth=2", 1};
constexpr Role interchangeable{"interchangeable", "a sensor in some of the listed sets", "#8fcdf0",
                               ", style=\"filled,dashed\", penwidth=2", 4};
constexpr Role checked{"sensor", "one of the sensors that were checked", "#f0e442", ", penwidth=2",
                       1};
constexpr Role lacking{"lacking", "a sensor on one of these is needed", "#e8803c",
                       ", style=\"filled,dashed\", penwidth=2", 3};
constexpr Role measured{"measured", "read already", "#66c5ab", "", 3};
constexpr Role known_input{"known input", "set and seen by the observer", "#b3e2d5",
                           ", shape=invhouse"};
constexpr Role held_fixed{"fixed", "keeps the value shown", "#dcd3b8", ", shape=box"};
constexpr Role forbidden{"forbidden", "cannot take a sensor", "#c8c8c8", ", shape=octagon"};
constexpr Role unread{"unread", "no sensor", "#ffffff", ""};
constexpr Role output{"output", "an output of the model", "#e0afca", ", shape=box", 3};
constexpr Role phenotype{"phenotype", "defined by the question; it takes no sensor", "#d9ccf0", ""};

std::string title(const SolveOptions& options, const Solution& solution) {
  if (solution.status == Status::infeasible) return "No allowed sensor set suffices";
  if (solution.sensor_sets.empty()) return "No sensor set was proved before the limit";
  const std::string cost = options.costs.format(solution.cost);
  if (solution.status == Status::limit) {
    return "The best found before the limit: cost " + cost + ", lower bound " +
           options.costs.format(solution.lower_bound);
  }
  const std::size_t sets = solution.sensor_sets.size();
  return (solution.complete ? "" : "At least ") + std::to_string(sets) + " optimal sensor set" +
         (sets == 1 ? "" : "s") + " of cost " + cost;
}

/// Adds the wiring of every model of the question. `cut` are the nodes whose rules do not apply.
void add_arrows(Sketch& sketch, const Network& network, const Question& question,
                const NodeSet& cut) {
  const std::vector<NamedNetwork> models = models_of(network, question);
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> uses;
  const auto add = [&](std::size_t from, std::size_t to, Sign sign) {
    Sketch::Arrow& arrow = sketch.vertices[to].regulators[from];
    arrow.sign.activates |= sign.activates;
    arrow.sign.inhibits |= sign.inhibits;
    arrow.partial = models.size() > 1 && ++uses[{from, to}] < models.size();
  };
  for (const NamedNetwork& each : models) {
    for (const auto& [from, to, activates, inhibits] : regulations(each.network)) {
      if (!cut[index(to)]) add(index(from), index(to), {activates, inhibits});
    }
    const Model& model = each.network.model();
    if (model.outputs.empty()) continue;
    SignFinder signs(model);
    for (std::size_t j = 0; j < model.outputs.size(); ++j) {
      for (const auto& [from, sign] : signs.of_output(j)) add(from, model.size() + j, sign);
    }
  }
}

void note_conditions(Sketch& sketch, const Network& network, const Question& question) {
  std::map<NodeId, std::vector<Level>> levels;
  for (const Variant& variant : question.variants) {
    for (const auto& [node, value] : condition_of(variant)) levels[node].push_back(value);
  }
  for (const auto& [node, all] : levels) {
    const std::string value = std::ranges::min(all) != std::ranges::max(all) ? "fixed"
                              : network.top_level(node) > 1 ? "at level " + std::to_string(all[0])
                              : all[0] == 1                 ? "on"
                                                            : "off";
    sketch.vertices.at(index(node)).note = value + " in " + counted(all.size(), "variant");
  }
}

using Roles = std::vector<std::pair<NodeSet, const Role*>>;

/// A node gets the first role that it has: one that the question gives it, or else one of `own`.
Sketch sketch_with(const Network& network, const Question& question, std::string heading,
                   const Roles& own) {
  const Model& model = network.model();
  const Problem problem(network, question);
  const NodeSet held = fixed_nodes(model, problem.fixed);
  Roles roles{{phenotypes(network), &phenotype},
              {held, &held_fixed},
              {problem.inputs, &known_input},
              {problem.given, &measured}};
  for (const auto& [nodes, role] : own)
    roles.emplace_back(sized(nodes, model, "a set of nodes"), role);
  roles.emplace_back(~NodeSet(model.size()), &unread);

  Sketch sketch{std::move(heading), {}};
  const NodeSet targets = named_targets(network, question);
  for (std::size_t node = 0; node < model.size(); ++node) {
    const auto has_node = [&](const auto& entry) { return entry.first[node]; };
    const Role* role = std::find_if(roles.begin(), roles.end(), has_node)->second;
    std::string text = model.names[node];
    if (held[node]) {
      text += " = " + std::to_string(problem.fixed.at(node_id(node)));
    } else if (model.top(node) > 1) {
      text += " (0.." + std::to_string(model.top(node)) + ')';
    }
    sketch.vertices.push_back({'n' + std::to_string(node), text, role, targets[node]});
  }
  for (std::size_t j = 0; j < model.outputs.size(); ++j)
    sketch.vertices.push_back({'y' + std::to_string(j), model.output_names[j], &output});
  add_arrows(sketch, network, question, held | problem.inputs);
  note_conditions(sketch, network, question);
  return sketch;
}

NodeSet differing_in(const Network& network, const Witness& witness) {
  NodeSet differing(network.node_count());
  for (const NodeId node : witness.nodes) {
    if (index(node) >= differing.size())
      throw Error("a witness names a node that the network lacks");
    differing.set(index(node));
  }
  return differing;
}

}  // namespace

const Role* role_of(Sign sign) {
  if (sign.activates) return sign.inhibits ? &either_way : nullptr;
  return sign.inhibits ? &inhibition : &no_effect;
}

void mark_panel(Sketch& sketch) {
  static constexpr Role in_panel{"sensor", "in this panel", chosen.fill, chosen.more, chosen.rank};
  static constexpr Role alternative{"alternative", "in another listed panel", interchangeable.fill,
                                    interchangeable.more, interchangeable.rank};
  for (Sketch::Vertex& vertex : sketch.vertices) {
    if (vertex.role == &chosen || vertex.role == &interchangeable)
      vertex.role = vertex.in_panel ? &in_panel : &alternative;
  }
}

Sketch sketch_of(const Network& network, const SolveOptions& options, const Solution& solution) {
  NodeSet in_some(network.node_count());
  NodeSet in_all = ~in_some;
  for (const NodeSet& listed : solution.sensor_sets) {
    const NodeSet set = sized(listed, network.model(), "a sensor set");
    in_some |= set;
    in_all &= set;
  }
  Sketch sketch = sketch_with(network, options.question, title(options, solution),
                              {{options.forbidden, &forbidden},
                               {solution.forced, &forced},
                               {in_all & in_some, &chosen},
                               {in_some, &interchangeable}});
  if (solution.sensor_sets.empty()) return sketch;
  for (const auto node : members(solution.sensor_sets[0])) sketch.vertices[node].in_panel = true;
  return sketch;
}

Sketch sketch_of(const Network& network, const NodeSet& sensors, const Question& question,
                 const Verdict& verdict) {
  return sketch_with(
      network, question,
      verdict.sufficient ? "The sensors suffice"
      : verdict.witness  ? "The sensors do not suffice"
                         : "A limit came before the sensors were decided",
      {{sensors, &checked},
       {verdict.witness ? differing_in(network, *verdict.witness) : NodeSet(), &lacking}});
}

}  // namespace pbnobs::detail
