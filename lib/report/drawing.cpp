#include <array>
#include <charconv>
#include <map>
#include <ostream>
#include <set>

#include <pbnobs/drawing.hpp>
#include <pbnobs/error.hpp>
#include <pbnobs/paper.hpp>

#include "model/model.hpp"
#include "problem/problem.hpp"
#include "report/signs.hpp"

namespace pbnobs {
namespace {

/// `text` as a quoted label that shows just that: Graphviz would expand "\N" and "&amp;".
std::string label(std::string_view text) {
  std::string quoted = "label=\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') quoted += '\\';
    if (c == '&') {
      quoted += "&amp;";
    } else {
      quoted += static_cast<unsigned char>(c) < 0x20 || c == 0x7f ? '?' : c;
    }
  }
  return quoted + '"';
}

/// A kind of vertex. The fills are from Okabe and Ito's palette, for colour-blind readers.
struct Role {
  std::string_view name, meaning, fill, more;
};

/// These go with any fill.
constexpr Role target{"target", "must be determined; a large hexagon", "#ffffff",
                      ", shape=hexagon, fontname=\"Helvetica-Bold\", fontsize=18"};
constexpr Role inhibition{"bar", "inhibits", "#ffffff", "arrowhead=tee, color=\"#d55e00\""};
constexpr Role either_way{"diamond", "can both activate and inhibit", "#ffffff",
                          "arrowhead=odiamond"};
constexpr Role no_effect{"dotted", "is named in the rule, but has no effect", "#ffffff",
                         "style=dotted"};

/// A graph whose legend explains the roles that its vertices have.
class Drawing {
 public:
  Drawing(std::ostream& out, std::string_view title) : out_(out) {
    out_ << "digraph pbnobs {\n  graph [" << label(title)
         << ", labelloc=t, fontname=Helvetica];\n"
            "  node [fontname=Helvetica, style=filled];\n"
            "  edge [fontname=Helvetica, fontsize=10, color=gray35];\n";
  }

  void vertex(const std::string& id, std::string_view text, const Role& role,
              bool is_target = false) {
    out_ << "  " << id << " [" << label(text) << ", class=\"" << role.name
         << (is_target ? " target" : "") << "\", fillcolor=\"" << role.fill << '"' << role.more
         << (is_target ? target.more : "") << "];\n";
    used_.emplace(role.name, &role);
    if (is_target) used_.emplace(target.name, &target);
  }

  void edge(const std::string& from, const std::string& to, const std::string& attributes = {}) {
    out_ << "  " << from << " -> " << to << (attributes.empty() ? "" : " [" + attributes + ']')
         << ";\n";
  }

  void regulation(const std::string& from, const std::string& to, detail::Sign sign) {
    if (sign.activates && !sign.inhibits) return edge(from, to);
    const Role& role = sign.activates ? either_way : sign.inhibits ? inhibition : no_effect;
    edge(from, to, std::string(role.more));
    used_.emplace(role.name, &role);
  }

  void finish() {
    out_ << "  legend [shape=plain, style=\"\", fontsize=11, label=<"
            "<table border=\"0\" cellborder=\"1\" cellspacing=\"0\" cellpadding=\"4\">\n";
    for (const auto& [name, role] : used_) {
      out_ << "    <tr><td bgcolor=\"" << role->fill << "\">" << name << "</td><td align=\"left\">"
           << role->meaning << "</td></tr>\n";
    }
    out_ << "  </table>>];\n  { rank=sink; legend }\n}\n";
  }

 private:
  std::ostream& out_;
  std::map<std::string_view, const Role*> used_;
};

constexpr Role forced{"forced", "a sensor in every sufficient set", "#e8803c", ", peripheries=2"};
constexpr Role chosen{"chosen", "a sensor in every listed set", "#f0e442", ", penwidth=2"};
constexpr Role interchangeable{"interchangeable", "a sensor in some of the listed sets", "#8fcdf0",
                               ", style=\"filled,dashed\", penwidth=2"};
constexpr Role checked{"sensor", "one of the sensors that were checked", "#f0e442", ", penwidth=2"};
constexpr Role lacking{"lacking", "a sensor on one of these is needed", "#e8803c",
                       ", style=\"filled,dashed\", penwidth=2"};
constexpr Role measured{"measured", "read already", "#66c5ab", ""};
constexpr Role known_input{"known input", "set and seen by the observer", "#b3e2d5",
                           ", shape=invhouse"};
constexpr Role held_fixed{"fixed", "keeps the value shown", "#dcd3b8", ", shape=box"};
constexpr Role forbidden{"forbidden", "cannot take a sensor", "#c8c8c8", ", shape=octagon"};
constexpr Role unread{"unread", "no sensor", "#ffffff", ""};
constexpr Role output{"output", "an output of the model", "#e0afca", ", shape=box"};

constexpr Role diagonal{"S0", "the states have merged", "#c8c8c8", ", shape=box"};
constexpr Role told_apart{"S2", "the readings differ", "#66c5ab", ", shape=box"};
constexpr Role distinguishable{"M", "surely reaches S2", "#b3e2d5", ""};
constexpr Role merging{"N1", "can merge", "#e8803c", ""};
constexpr Role fixed{"P", "can stay as it is", "#f0e442", ", peripheries=2"};
constexpr Role merging_and_fixed{"N1 and P", "can do both", "#ecb23f", ", peripheries=2"};
constexpr Role invariant{"I(N')", "never leaves N'", "#8fcdf0", ""};
constexpr Role residue{"N''", "can cycle outside I(N'), or lead to such a cycle", "#e0afca", ""};
constexpr Role follower{"rest of N", "is told apart once the others are", "#ffffff", ""};

std::string numbered(char letter, std::size_t number) { return letter + std::to_string(number); }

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

const Role& role_of(const Explanation& steps, std::size_t z) {
  if (steps.merging[z]) return steps.fixed[z] ? merging_and_fixed : merging;
  if (steps.fixed[z]) return fixed;
  if (steps.invariant[z]) return invariant;
  if (steps.residue[z]) return residue;
  return steps.indistinguishable[z] ? follower : distinguishable;
}

using Roles = std::vector<std::pair<NodeSet, const Role*>>;

/// A node gets the first role that it has: one that the question gives it, or else one of `own`.
void draw_network(std::ostream& out, const Network& network, const Question& question,
                  const std::string& heading, const Roles& own) {
  const detail::Model& model = network.model();
  const detail::Problem problem(network, question);
  Roles roles{{detail::fixed_nodes(model, problem.fixed), &held_fixed},
              {problem.inputs, &known_input},
              {problem.given, &measured}};
  for (const auto& [nodes, role] : own)
    roles.emplace_back(detail::sized(nodes, model, "a set of nodes"), role);
  roles.emplace_back(~NodeSet(model.size()), &unread);

  Drawing drawing(out, heading);
  detail::ProgramCutter cutter(model.graph);
  const auto wire = [&](std::span<const detail::Expr> rules, const std::string& head) {
    for (const auto& [regulator, sign] : detail::signs_in(cutter, rules)) {
      drawing.regulation(numbered('n', regulator), head, sign);
    }
  };
  for (std::size_t node = 0; node < model.size(); ++node) {
    const auto has_node = [&](const auto& entry) { return entry.first[node]; };
    const Role& role = *std::find_if(roles.begin(), roles.end(), has_node)->second;
    std::string text = model.names[node];
    if (&role == &held_fixed) text += problem.fixed.at(detail::node_id(node)) ? " = 1" : " = 0";
    drawing.vertex(numbered('n', node), text, role,
                   question.targets.any() && problem.targets[node]);
    if (&role == &known_input || &role == &held_fixed) continue;
    wire(model.live_rules(node), numbered('n', node));
  }
  for (std::size_t j = 0; j < model.outputs.size(); ++j) {
    drawing.vertex(numbered('y', j), model.output_names[j], output);
    wire({&model.outputs[j], 1}, numbered('y', j));
  }
  drawing.finish();
}

}  // namespace

void write_dot(std::ostream& out, const Network& network, const SolveOptions& options,
               const Solution& solution) {
  NodeSet in_some(network.node_count());
  NodeSet in_all = ~in_some;
  for (const NodeSet& listed : solution.sensor_sets) {
    const NodeSet set = detail::sized(listed, network.model(), "a sensor set");
    in_some |= set;
    in_all &= set;
  }
  draw_network(out, network, options.question, title(options, solution),
               {{options.forbidden, &forbidden},
                {solution.forced, &forced},
                {in_all & in_some, &chosen},
                {in_some, &interchangeable}});
}

void write_dot(std::ostream& out, const Network& network, const NodeSet& sensors,
               const Question& question, const Verdict& verdict) {
  NodeSet differing(network.node_count());
  if (verdict.witness) {
    for (const NodeId node : verdict.witness->nodes) {
      if (index(node) >= differing.size())
        throw Error("a witness names a node that the network lacks");
      differing.set(index(node));
    }
  }
  draw_network(out, network, question,
               verdict.sufficient ? "The sensors suffice"
               : verdict.witness  ? "The sensors do not suffice"
                                  : "A limit came before the sensors were decided",
               {{sensors, &checked}, {differing, &lacking}});
}

void write_dot(std::ostream& out, const Explanation& explanation) {
  const PairClasses& classes = explanation.classes;
  if (const std::size_t count = classes.look_alike.count(); count > 5000) {
    throw TooLarge("the pair graph has " + std::to_string(count) +
                   " look-alike pairs, and at most 5000 are drawn");
  }
  Drawing drawing(out, "The look-alike pairs S1, by their numbers in δ notation");
  std::set<std::string> heads;
  for (const PairIndex pair : list_of(classes.look_alike)) {
    const std::string id = numbered('z', delta_number(pair));
    drawing.vertex(id, std::to_string(delta_number(pair)), role_of(explanation, index(pair)));
    std::map<std::string, double> edges;
    for (const auto& [row, probability] : explanation.system.column(pair)) {
      const PairIndex next = explanation.system.fold(row);
      const std::string sink = classes.diagonal[index(next)] ? "S0" : "S2";
      edges[classes.look_alike[index(next)] ? numbered('z', delta_number(next)) : sink] +=
          probability;
    }
    for (const auto& [head, probability] : edges) {
      std::array<char, 32> text{' '};
      std::to_chars(&text[1], &text.back(), probability, std::chars_format::general, 4);
      drawing.edge(id, head, label(text.data()));
      heads.insert(head);
    }
  }
  if (heads.contains("S0")) drawing.vertex("S0", "S0", diagonal);
  if (heads.contains("S2")) drawing.vertex("S2", "S2", told_apart);
  drawing.finish();
}

}  // namespace pbnobs
