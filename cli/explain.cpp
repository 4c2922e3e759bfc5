#include <algorithm>
#include <iomanip>
#include <iostream>
#include <memory>

#include <pbnobs/drawing.hpp>
#include <pbnobs/error.hpp>
#include <pbnobs/paper.hpp>

#include "command.hpp"
#include "files.hpp"
#include "input.hpp"
#include "prose.hpp"
#include "request.hpp"
#include "results.hpp"
#include "terminal.hpp"

namespace cli {
namespace {

using namespace pbnobs;

struct ExplainArguments {
  ModelFiles model;
  std::string dot;
  std::vector<std::string> measured;
  std::uint64_t most = 64;
  LimitArguments limits;
};

/// The first `most` pairs; a set may have a billion.
PairList first_of(const PairSet& pairs, std::size_t most) {
  PairList list;
  for (auto z = pairs.find_first(); z < pairs.size() && list.size() < most;
       z = pairs.find_next(z)) {
    list.push_back(static_cast<PairIndex>(z));
  }
  return list;
}

/// The steps in δ notation, with every list cut after `most` items.
class Printer {
 public:
  Printer(const Explanation& steps, std::size_t most)
      : steps_(steps),
        network_(steps.system.network()),
        most_(most),
        delta_("δ" + std::to_string(steps.system.pair_count())) {}

  void print(const NodeSet& measured) const {
    const std::size_t states = std::size_t{1} << network_.node_count();
    const std::string state = "δ" + std::to_string(states);
    out_ << "Nodes: " << listed(network_, ~NodeSet(network_.node_count())) << '\n';
    if (measured.any()) out_ << "Read besides H: " << listed(network_, measured) << '\n';
    out_ << "The pair (" << state << "^i, " << state << "^j) is " << delta_
         << "^k with k = " << states << "(i-1) + j. Sets list k, for i ≤ j only.\n";
    print_form();
    print_sets();
    if (!print_family("Ω", steps_.invariant_cuts)) return;
    out_ << "\nStep 4: the cycles outside it\n";
    print_set("N''", steps_.residue);
    if (print_family("Ω'", steps_.residue_cuts) && steps_.limit.empty()) print_covers();
  }

 private:
  /// Prints the first of `count` items, with `between` them.
  template <class Item>
  void print_items(std::size_t count, const char* between, const Item& item) const {
    for (std::size_t i = 0; i < std::min(count, most_); ++i) {
      if (i > 0) out_ << between;
      item(i);
    }
    if (count > most_) out_ << between << "and " << count - most_ << " more";
  }

  void print_pairs(const PairList& first, std::size_t count) const {
    out_ << (count == 0 ? "∅" : delta_ + '{');
    print_items(count, ", ", [&](std::size_t i) { out_ << delta_number(first[i]); });
    if (count > 0) out_ << '}';
  }
  void print_pairs(const PairList& pairs) const { print_pairs(pairs, pairs.size()); }

  void print_set(const char* name, const PairSet& pairs) const {
    out_ << "  " << name << " = ";
    print_pairs(first_of(pairs, most_), pairs.count());
    out_ << '\n';
  }

  void print_layers(const char* target, const Reach& reach) const {
    if (reach.layers.empty()) return;
    out_ << "  ";
    print_items(reach.layers.size(), "\n  ", [&](std::size_t k) {
      out_ << 'R' << k + 1 << '(' << target << ") = ";
      print_pairs(reach.layers[k]);
    });
    out_ << '\n';
  }

  void print_matrix(const LogicalMatrix& matrix) const {
    out_ << " = δ" << matrix.rows() << '[';
    print_items(matrix.columns(), " ", [&](std::size_t c) { out_ << std::size_t{matrix[c]} + 1; });
    out_ << ']';
  }

  void print_form() const {
    out_ << "\nThe algebraic form\n  ";
    try {
      const AlgebraicForm form = algebraic_form(network_);
      print_items(form.L.size(), "\n  ", [&](std::size_t v) {
        out_ << 'L' << v + 1;
        print_matrix(form.L[v]);
        out_ << " with probability " << form.p[v];
      });
      out_ << "\n  H";
      print_matrix(form.H);
      out_ << '\n';
    } catch (const TooLarge& refusal) {
      out_ << "is left out: " << refusal.what() << '\n';
    }
  }

  void print_columns() const {
    const PairList pairs = first_of(steps_.classes.look_alike, most_);
    if (pairs.empty()) return;
    out_ << "\nThe columns of Q for S1\n  ";
    print_items(steps_.classes.look_alike.count(), "\n  ", [&](std::size_t i) {
      const auto column = steps_.system.column(pairs[i]);
      out_ << delta_number(pairs[i]) << ": ";
      print_items(column.size(), " + ", [&](std::size_t k) {
        if (column.size() > 1) out_ << column[k].second << ' ';
        out_ << delta_ << '^' << delta_number(column[k].first);
      });
    });
    out_ << '\n';
  }

  void print_sets() const {
    out_ << "\nEqual, look-alike and told apart\n";
    print_set("S0", steps_.classes.diagonal);
    print_set("S1", steps_.classes.look_alike);
    print_set("S2", steps_.classes.told_apart);
    print_columns();
    out_ << "\nStep 1: what surely reaches S2, and what does not\n";
    print_layers("S2", steps_.distinguishable);
    print_set("M", steps_.distinguishable.pairs);
    print_set("N", steps_.indistinguishable);
    out_ << "\nStep 2: the pairs that can merge or stay, and what remains without them\n";
    print_set("N1", steps_.merging);
    print_set("P", steps_.fixed);
    print_set("Γ", steps_.settled);
    print_layers("Γ", steps_.reach_settled);
    print_set("N'", steps_.remaining);
    out_ << "\nStep 3: the cycles of the maximum invariant set\n";
    print_set("I(N')", steps_.invariant);
  }

  bool print_family(const char* name, const std::optional<Family>& family) const {
    out_ << "  " << name;
    if (!family) {
      out_ << " is not listed\n";
    } else if (family->factors.empty()) {
      out_ << " = {∅}\n";
    } else {
      const double size = family->size();
      out_ << " has "
           << (size < 1e15 ? counted(static_cast<std::size_t>(size), "set") : "over 10^15 sets")
           << (family->factors.size() > 1 ? ", each the union of one from every line" : "")
           << ":\n    ";
      print_items(family->factors.size(), "\n    ", [&](std::size_t f) {
        const auto& factor = family->factors[f];
        print_items(factor.size(), " or ", [&](std::size_t i) { print_pairs(factor[i]); });
      });
      out_ << '\n';
    }
    return family.has_value();
  }

  void print_truth_matrix(const PairSet& pairs) const {
    const PairList shown = first_of(pairs, most_);
    if (shown.empty()) return;
    const auto columns = truth_matrix(steps_.system, shown);
    const auto width = static_cast<int>(std::to_string(delta_number(shown.back())).size());
    out_ << "    ";
    print_items(pairs.count(), " ",
                [&](std::size_t c) { out_ << std::setw(width) << delta_number(shown[c]); });
    for (std::size_t node = 0; node < network_.node_count(); ++node) {
      out_ << "\n    ";
      for (const NodeSet& column : columns) out_ << std::setw(width) << column[node] << ' ';
      out_ << ' ' << printable(network_.node_names()[node]);
    }
    out_ << '\n';
  }

  void print_covers() const {
    const auto& schemes = steps_.schemes;
    out_ << "\nThe truth matrices, and their least covers\n";
    std::vector<const PairList*> thetas;
    for (const Scheme& scheme : schemes) {
      const auto same = [&](const PairList* theta) { return *theta == scheme.theta; };
      if (thetas.size() == most_ || std::any_of(thetas.begin(), thetas.end(), same)) continue;
      thetas.push_back(&scheme.theta);
      PairSet pairs = steps_.merging | steps_.fixed;
      for (const PairIndex pair : scheme.theta) pairs.set(index(pair));
      out_ << "  Φ of N1 ∪ P ∪ Θ, for Θ = ";
      print_pairs(scheme.theta);
      out_ << (pairs.any() ? ":\n" : ", has no columns\n");
      print_truth_matrix(pairs);
    }
    const std::size_t least = schemes.at(0).sensors.count();
    if (least == 0) {
      out_ << "\nThe network is observable as it is.\n";
      return;
    }
    out_ << "\nThe minimum is " << counted(least, "sensor") << ": ";
    print_items(schemes.size(), " or ",
                [&](std::size_t i) { out_ << '{' << listed(network_, schemes[i].sensors) << '}'; });
    out_ << '\n';
  }

  const Explanation& steps_;
  const Network& network_;
  std::size_t most_;
  std::string delta_;
  std::ostream& out_ = std::cout;
};

// The JSON is written as it goes, since a document of millions of pairs would not fit in memory.

template <class Item>
void write(const std::vector<Item>& items);

void write(PairIndex pair) { std::cout << delta_number(pair); }
void write(const PairSet& pairs) { write(list_of(pairs)); }
void write(const Json& value) {
  std::cout << value.dump(-1, ' ', true, Json::error_handler_t::replace);
}

template <class Item>
void write(const std::vector<Item>& items) {
  std::cout << '[';
  for (const Item& item : items) {
    if (&item != items.data()) std::cout << ',';
    write(item);
  }
  std::cout << ']';
}

template <class Value>
void member(const char* key, const Value& value, char before = ',') {
  std::cout << before << '"' << key << "\":";
  write(value);
}

/// Rows of 0 and 1, one for each node.
void truth_matrix_member(const PairSystem& system, const PairList& pairs) {
  std::vector<std::string> rows(system.network().node_count());
  for (const PairIndex pair : pairs) {
    const NodeSet column = truth_matrix(system, {pair})[0];
    for (std::size_t node = 0; node < rows.size(); ++node) {
      rows[node] += {',', column[node] ? '1' : '0'};
    }
  }
  std::cout << ",\"Phi\":[";
  for (const std::string& row : rows) {
    std::cout << (&row == rows.data() ? "[" : ",[") << row.substr(row.empty() ? 0 : 1) << ']';
  }
  std::cout << ']';
}

/// Null if there are too many.
Json columns_json(const Explanation& steps) {
  constexpr std::size_t most_entries = 1'000'000;
  if (steps.classes.look_alike.count() > most_entries / 16) return nullptr;
  Json::object_t columns;
  std::size_t entries = 0;
  for (const PairIndex pair : list_of(steps.classes.look_alike)) {
    Json column;
    for (const auto& [row, value] : steps.system.column(pair)) {
      column.push_back({delta_number(row), value});
    }
    if ((entries += column.size()) > most_entries) return nullptr;
    columns.emplace_back(std::to_string(delta_number(pair)), std::move(column));
  }
  return columns;
}

void print_as_json(const Explanation& steps) {
  const Network& network = steps.system.network();
  member("status", Json(steps.limit.empty() ? "optimal" : "limit"), '{');
  if (!steps.limit.empty()) member("limit", Json(steps.limit));
  member("nodes", Json(network.node_count()));
  member("names", Json(network.node_names()));
  member("S0", steps.classes.diagonal);
  member("S1", steps.classes.look_alike);
  member("S2", steps.classes.told_apart);
  member("Q", columns_json(steps));
  member("R_S2", steps.distinguishable.layers);
  member("M", steps.distinguishable.pairs);
  member("N", steps.indistinguishable);
  member("N1", steps.merging);
  member("P", steps.fixed);
  member("Gamma", steps.settled);
  member("R_Gamma", steps.reach_settled.layers);
  member("N_prime", steps.remaining);
  member("I", steps.invariant);
  member("N_double_prime", steps.residue);
  if (steps.invariant_cuts) member("Omega_factors", steps.invariant_cuts->factors);
  if (steps.residue_cuts) member("Omega_prime_factors", steps.residue_cuts->factors);
  truth_matrix_member(steps.system, list_of(steps.merging | steps.fixed));
  Json sets = Json::array();
  std::cout << ",\"schemes\":[";
  for (const Scheme& scheme : steps.schemes) {
    if (!sets.empty()) std::cout << ',';
    sets.push_back(network.names(scheme.sensors));
    member("sensors", sets.back(), '{');
    member("Theta", scheme.theta);
    truth_matrix_member(steps.system, scheme.theta);
    std::cout << '}';
  }
  std::cout << ']';
  member("sensor_sets", sets);
  std::cout << "}\n";
}

Exit run(const ExplainArguments& a, bool json) {
  if (json && a.dot == "-") throw Error("--json and --dot cannot both write to standard output");
  if (a.most == 0) throw Error("--max-items must be at least 1");
  const Network network = load_and_describe_model(a.model, a.limits.remaining());
  const NodeSet measured = network.nodes(a.measured);
  warn_about(network, {});
  const Explanation steps = explain(network, measured, a.limits.remaining());
  if (json) {
    print_as_json(steps);
  } else if (a.dot != "-") {
    Printer(steps, a.most).print(measured);
  }
  std::cout.flush();
  if (!steps.limit.empty()) report("limit", steps.limit);
  if (!a.dot.empty()) replace_file(a.dot, [&](std::ostream& out) { write_dot(out, steps); });
  return steps.limit.empty() ? Exit::answer : Exit::limit;
}

}  // namespace

Command explain_command() {
  const auto a = std::make_shared<ExplainArguments>();
  std::vector<Argument> arguments{
      a->model.argument(),
      a->model.config_argument(),
      {"--measured", "A,B", "Nodes that are read already, at no cost", &a->measured},
      {"--max-items", "N", "Cut each list of the plain output after so many", &a->most},
      {"--dot", output_file, "Draw the look-alike pairs for Graphviz", &a->dot}};
  a->limits.add_to(arguments);
  return {"explain", "Show the paper's sets step by step, for a small network", arguments,
          [a](bool json) { return run(*a, json); }, R"({"status": "limit"})"};
}

}  // namespace cli
