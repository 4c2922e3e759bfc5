#include <array>
#include <charconv>
#include <map>
#include <ostream>
#include <set>
#include <sstream>

#include <pbnobs/drawing.hpp>
#include <pbnobs/error.hpp>
#include <pbnobs/paper.hpp>

#include "report/drawings/sketch.hpp"

namespace pbnobs {
namespace {

using detail::Role;
using detail::target_role;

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
              bool is_target = false, std::string_view note = {}) {
    std::string shown = label(text);
    if (!note.empty()) shown.insert(shown.size() - 1, "\\n(" + std::string(note) + ')');
    out_ << "  " << id << " [" << shown << ", class=\"" << role.name << (is_target ? " target" : "")
         << "\", fillcolor=\"" << role.fill << '"' << role.more
         << (is_target ? target_role.more : "") << "];\n";
    used_.emplace(role.name, &role);
    if (is_target) used_.emplace(target_role.name, &target_role);
  }

  void edge(const std::string& from, const std::string& to, const std::string& attributes = {}) {
    out_ << "  " << from << " -> " << to << (attributes.empty() ? "" : " [" + attributes + ']')
         << ";\n";
  }

  void regulation(const std::string& from, const std::string& to, detail::Sketch::Arrow arrow) {
    std::string attributes;
    for (const Role* role :
         {arrow.partial ? &detail::partial_role : nullptr, role_of(arrow.sign)}) {
      if (role == nullptr) continue;
      (attributes += attributes.empty() ? "" : ", ") += role->more;
      used_.emplace(role->name, role);
    }
    edge(from, to, attributes);
  }

  void finish(bool with_legend = true) {
    if (!with_legend) {
      out_ << "}\n";
      return;
    }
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

const Role& class_of(const Explanation& steps, std::size_t z) {
  if (steps.merging[z]) return steps.fixed[z] ? merging_and_fixed : merging;
  if (steps.fixed[z]) return fixed;
  if (steps.invariant[z]) return invariant;
  if (steps.residue[z]) return residue;
  return steps.indistinguishable[z] ? follower : distinguishable;
}

}  // namespace

std::string detail::dot_of(const Sketch& sketch, bool bare) {
  std::ostringstream out;
  out.exceptions(std::ios::badbit);  // or a failed allocation would cut the text short
  Drawing drawing(out, bare ? "" : sketch.title);
  if (bare) out << "  graph [nodesep=0.2, ranksep=0.35, bgcolor=transparent];\n";
  for (const Sketch::Vertex& vertex : sketch.vertices) {
    drawing.vertex(vertex.id, vertex.text, *vertex.role, vertex.target, vertex.note);
    for (const auto& [from, arrow] : vertex.regulators)
      drawing.regulation(sketch.vertices[from].id, vertex.id, arrow);
  }
  drawing.finish(!bare);
  return std::move(out).str();
}

void write_dot(std::ostream& out, const Network& network, const SolveOptions& options,
               const Solution& solution) {
  out << dot_of(detail::sketch_of(network, options, solution), false);
}

void write_dot(std::ostream& out, const Network& network, const NodeSet& sensors,
               const Question& question, const Verdict& verdict) {
  out << dot_of(detail::sketch_of(network, sensors, question, verdict), false);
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
    drawing.vertex(id, std::to_string(delta_number(pair)), class_of(explanation, index(pair)));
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
