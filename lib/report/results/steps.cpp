// The paper's procedure step by step, in the paper's notation.
#include <algorithm>
#include <sstream>

#include "report/pages/latex.hpp"
#include "report/results/parts.hpp"
#include "report/words.hpp"

namespace pbnobs::detail {
namespace {

/// Builds the pieces of a line, as plain text or as LaTeX.
struct Notation {
  std::size_t most;
  bool latex;

  /// A formula that is written in plain symbols, such as "N1 ∪ P". It never holds a user's name.
  [[nodiscard]] std::string math(const std::string& plain) const {
    return latex ? latex_formula(plain) : plain;
  }

  /// The first of `count` items, with `between` them.
  template <class Item>
  std::string items(std::size_t count, const char* between, const Item& item) const {
    std::string text;
    for (std::size_t i = 0; i < std::min(count, most); ++i)
      (text += i > 0 ? between : "") += item(i);
    return count > most ? text + between + rest(count) : text;
  }
  [[nodiscard]] std::string rest(std::size_t count) const {
    return "and " + std::to_string(count - most) + " more";
  }

  [[nodiscard]] std::string names(const Network& network, const NodeSet& nodes) const {
    return latex ? latex_names(network.names(nodes)) : listed(network, nodes);
  }
};

std::string number(PairIndex pair) { return std::to_string(delta_number(pair)); }

std::string number(double probability) {
  std::ostringstream text;
  text << probability;
  return text.str();
}

class StepTeller : Notation {
 public:
  StepTeller(Page& page, const Explanation& steps, Notation notation)
      : Notation(notation), page_(page), steps_(steps) {}

  void tell(const NodeSet& measured) const {
    const std::string states = std::to_string(std::size_t{1} << network_.node_count());
    page_.sentence("Nodes: " + names(network_, ~NodeSet(network_.node_count())));
    if (measured.any()) page_.sentence("Read besides H: " + names(network_, measured));
    page_.sentence("The pair " + math("(δ" + states + "^i, δ" + states + "^j)") + " is " +
                   math(delta_ + "^k") + " with " + math("k = " + states + "(i-1) + j") +
                   ". Sets list " + math("k") + ", for " + math("i ≤ j") + " only.");
    tell_form();
    tell_sets();
    if (!tell_family("Ω", steps_.invariant_cuts)) return;
    page_.section("Step 4: the cycles outside it");
    tell_set("N''", steps_.residue);
    if (tell_family("Ω'", steps_.residue_cuts) && steps_.limit.empty()) tell_covers();
  }

 private:
  /// A set may have a billion pairs.
  [[nodiscard]] PairList first_of(const PairSet& pairs) const {
    PairList list;
    for (auto z = pairs.find_first(); z < pairs.size() && list.size() < most;
         z = pairs.find_next(z))
      list.push_back(static_cast<PairIndex>(z));
    return list;
  }

  [[nodiscard]] std::string set(const PairList& first, std::size_t count) const {
    if (count == 0) return "∅";
    return delta_ + '{' + items(count, ", ", [&](std::size_t i) { return number(first[i]); }) + '}';
  }
  [[nodiscard]] std::string set(const PairList& pairs) const { return set(pairs, pairs.size()); }

  [[nodiscard]] std::string matrix(const std::string& name, const LogicalMatrix& m) const {
    const auto column = [&](std::size_t c) { return std::to_string(std::size_t{m[c]} + 1); };
    return math(name + " = δ" + std::to_string(m.rows()) + '[' + items(m.columns(), " ", column) +
                ']');
  }

  /// One line for each of the first of `count` items.
  template <class Line>
  void tell_lines(std::size_t count, const std::string& indent, const Line& line) const {
    for (std::size_t i = 0; i < std::min(count, most); ++i) page_.sentence(indent + line(i));
    if (count > most) page_.sentence(indent + rest(count));
  }

  void tell_set(const std::string& name, const PairSet& pairs) const {
    page_.sentence("  " + math(name + " = " + set(first_of(pairs), pairs.count())));
  }

  void tell_layers(const std::string& target, const Reach& reach) const {
    tell_lines(reach.layers.size(), "  ", [&](std::size_t k) {
      return math('R' + std::to_string(k + 1) + '(' + target + ") = " + set(reach.layers[k]));
    });
  }

  void tell_form() const try {
    page_.section("The algebraic form");
    const AlgebraicForm form = algebraic_form(network_);
    tell_lines(form.L.size(), "  ", [&](std::size_t v) {
      return matrix('L' + std::to_string(v + 1), form.L[v]) + " with probability " +
             number(form.p[v]);
    });
    page_.sentence("  " + matrix("H", form.H));
  } catch (const TooLarge& refusal) {
    page_.sentence("  is left out: " + (latex ? latex_text(refusal.what()) : refusal.what()));
  }

  void tell_columns() const {
    const PairList pairs = first_of(steps_.classes.look_alike);
    if (pairs.empty()) return;
    page_.section("The columns of " + math("Q") + " for " + math("S1"));
    tell_lines(steps_.classes.look_alike.count(), "  ", [&](std::size_t i) {
      const auto column = steps_.system.column(pairs[i]);
      return number(pairs[i]) + ": " + math(items(column.size(), " + ", [&](std::size_t k) {
               return (column.size() > 1 ? number(column[k].second) + ' ' : "") + delta_ + '^' +
                      number(column[k].first);
             }));
    });
  }

  void tell_sets() const {
    page_.section("Equal, look-alike and told apart");
    tell_set("S0", steps_.classes.diagonal);
    tell_set("S1", steps_.classes.look_alike);
    tell_set("S2", steps_.classes.told_apart);
    tell_columns();
    page_.section("Step 1: what surely reaches " + math("S2") + ", and what does not");
    tell_layers("S2", steps_.distinguishable);
    tell_set("M", steps_.distinguishable.pairs);
    tell_set("N", steps_.indistinguishable);
    page_.section("Step 2: the pairs that can merge or stay, and what remains without them");
    tell_set("N1", steps_.merging);
    tell_set("P", steps_.fixed);
    tell_set("Γ", steps_.settled);
    tell_layers("Γ", steps_.reach_settled);
    tell_set("N'", steps_.remaining);
    page_.section("Step 3: the cycles of the maximum invariant set");
    tell_set("I(N')", steps_.invariant);
  }

  bool tell_family(const std::string& name, const std::optional<Family>& family) const {
    if (!family || family->factors.empty()) {
      page_.sentence("  " + (family ? math(name + " = {∅}") : math(name) + " is not listed"));
      return family.has_value();
    }
    const auto& factors = family->factors;
    const double size = family->size();
    page_.sentence("  " + math(name) + " has " +
                   (size < 1e15 ? counted(static_cast<std::size_t>(size), "set")
                                : "over " + math("10^15") + " sets") +
                   (factors.size() > 1 ? ", each the union of one from every line:" : ":"));
    tell_lines(factors.size(), "    ", [&](std::size_t f) {
      return items(factors[f].size(), " or ",
                   [&](std::size_t i) { return math(set(factors[f][i])); });
    });
    return true;
  }

  void tell_truth_matrix(const PairSet& pairs) const {
    const PairList shown = first_of(pairs);
    const auto columns = truth_matrix(steps_.system, shown);
    Table table{{}, {}, shown.size(), "    "};
    for (const PairIndex pair : shown) table.titles.push_back(number(pair));
    table.titles.push_back(pairs.count() > most ? rest(pairs.count()) : "");
    for (std::size_t node = 0; node < network_.node_count(); ++node) {
      Table::Row& row = table.rows.emplace_back();
      for (const NodeSet& column : columns) row.emplace_back(column[node] ? "1" : "0");
      row.push_back(names(network_, NodeSet(network_.node_count()).set(node)));
    }
    page_.table(table);
  }

  void tell_covers() const {
    page_.section("The truth matrices, and their least covers");
    std::vector<const PairList*> thetas;
    for (const Scheme& scheme : steps_.schemes) {
      const auto same = [&](const PairList* theta) { return *theta == scheme.theta; };
      if (thetas.size() == most || std::ranges::any_of(thetas, same)) continue;
      thetas.push_back(&scheme.theta);
      PairSet pairs = steps_.merging | steps_.fixed;
      for (const PairIndex pair : scheme.theta) pairs.set(index(pair));
      page_.sentence("  " + math("Φ") + " of " + math("N1 ∪ P ∪ Θ") + ", for " +
                     math("Θ = " + set(scheme.theta)) + (pairs.any() ? ":" : ", has no columns"));
      if (pairs.any()) tell_truth_matrix(pairs);
    }
    page_.section(conclusion(steps_, most, latex));
  }

  Page& page_;
  const Explanation& steps_;
  const Network& network_ = steps_.system.network();
  std::string delta_ = "δ" + std::to_string(steps_.system.pair_count());
};

}  // namespace

void tell_steps(Page& page, const Explanation& steps, const NodeSet& measured, std::size_t most,
                bool latex) {
  StepTeller(page, steps, {most, latex}).tell(measured);
}

std::string conclusion(const Explanation& steps, std::size_t most, bool latex) {
  if (steps.schemes.empty())
    return "Stopped: " + (latex ? latex_text(steps.limit) : steps.limit) + '.';
  const std::size_t least = steps.schemes[0].sensors.count();
  if (least == 0) return "The network is observable as it is.";
  const Notation notation{most, latex};
  return "The minimum is " + counted(least, "sensor") + ": " +
         notation.items(steps.schemes.size(), " or ", [&](std::size_t i) {
           return notation.math("{") +
                  notation.names(steps.system.network(), steps.schemes[i].sensors) +
                  notation.math("}");
         });
}

}  // namespace pbnobs::detail
