// Writes the claim "these sensors suffice by step T" as DIMACS or AIGER, for another solver to
// check.

#include <array>
#include <ostream>

#include <pbnobs/error.hpp>
#include <pbnobs/evidence.hpp>

#include "support/sets.hpp"
#include "support/words.hpp"
#include "verify/question/counting.hpp"
#include "verify/question/unrolling.hpp"

namespace pbnobs {
namespace {

using detail::Budget;
using detail::Expr;
using detail::Gate;
using detail::audit::Coding;
using detail::audit::more_than;
using detail::audit::Unrolling;
using detail::audit::Wiring;

/// A graph whose `root` is true for the runs that the readings fail to tell apart. Its first
/// variables are the initial states of the two copies.
struct Miter {
  detail::ExpressionGraph graph;
  std::uint32_t variables = 0;
  Expr root;
};

/// For each sensor, that the two states differ on some bit of its node.
std::vector<Expr> sensor_differences(const Coding& coding, const NodeSet& sensors,
                                     const std::array<std::vector<Expr>, 2>& state,
                                     detail::ExpressionGraph& graph) {
  std::vector<Expr> terms;
  for (const auto node : detail::members(sensors)) {
    Expr& differs = terms.emplace_back(Expr::constant(false));
    for (auto bit = coding.first_bit(node); bit < coding.first_bit(node + 1); ++bit)
      differs = graph.disjunction(differs, graph.parity(state[0][bit], state[1][bit]));
  }
  return terms;
}

/// Nothing is shared between the copies but the switching and the known inputs, and nothing is
/// assumed: an outside solver should have to trust as little as can be. With levels, `sensors` are
/// nodes, and all else is about their bits.
Miter unroll(const Wiring& wiring, const NodeSet& sensors, std::size_t steps) {
  const std::size_t n = wiring.model.size();
  Unrolling unrolling(wiring);
  auto& graph = unrolling.graph;
  std::array<std::vector<Expr>, 2> state;
  for (auto& copy : state) {
    while (copy.size() < n) copy.push_back(unrolling.fresh());
  }
  const Unrolling::Nodes first = [&](std::uint32_t node) { return state[0][node]; };
  const Unrolling::Nodes second = [&](std::uint32_t node) { return state[1][node]; };
  const auto differ_on = [&](const NodeSet& nodes) {
    std::vector<Expr> terms;
    for (const auto i : detail::members(nodes)) terms.push_back(graph.parity(first(i), second(i)));
    return unrolling.any_of(std::move(terms));
  };

  const Coding& coding = wiring.coding;
  const NodeSet unfailing =
      wiring.spare == 0 ? coding.in_bits(sensors) | wiring.given : wiring.given;
  const Expr initially_wrong = differ_on(wiring.targets);
  std::vector<Expr> noticed;
  if (wiring.steady) noticed = {!unrolling.steady(first), !unrolling.steady(second)};
  for (std::size_t step = 0;; ++step) {
    wiring.budget.check();
    // A code that means no level is in no run. Only a free variable could give one.
    for (const auto node : coding.gapped()) {
      if (step == 0 || wiring.inputs[coding.first_bit(node)])
        noticed.push_back(!coding.is_level(graph, node, first));
      if (step == 0) noticed.push_back(!coding.is_level(graph, node, second));
    }
    noticed.push_back(differ_on(unfailing));
    if (wiring.spare > 0) {
      noticed.push_back(more_than(wiring.spare, sensor_differences(coding, sensors, state, graph),
                                  graph, wiring.budget));
    }
    for (const Expr output : wiring.model.outputs) {
      const Expr value = unrolling.apply(output, first);
      noticed.push_back(graph.parity(value, unrolling.apply(output, second)));
    }
    if (step == steps || wiring.one_reading()) break;
    auto next = state;
    for (std::uint32_t node = 0; node < n; ++node) {
      if (wiring.inputs[node]) {
        next[0][node] = next[1][node] = unrolling.fresh();
      } else {
        next[0][node] = unrolling.next(node, step, Unrolling::Copy::first, first);
        next[1][node] = unrolling.next(node, step, Unrolling::Copy::second, second);
      }
    }
    state = std::move(next);
  }
  const Expr wrong = wiring.initial() ? initially_wrong : differ_on(wiring.targets);
  const Expr root = graph.conjunction(wrong, !unrolling.any_of(std::move(noticed)));
  return {std::move(graph), unrolling.variables(), root};
}

/// Numbers the variables from 1 as they are, and then the gates below the root in order; a parity
/// takes `parity_size` numbers, and has the last of them.
struct Numbering {
  Numbering(const Miter& miter, std::size_t parity_size, const Budget& budget)
      : number(miter.graph.size()), last(miter.variables) {
    // Operands come before their gates, so one pass back finds what the root reads.
    std::vector<bool> read(number.size());
    read[miter.root.gate()] = true;
    for (std::size_t g = number.size(); g-- > 0;) {
      const Gate& gate = miter.graph[g];
      if (read[g] && gate.has_operands()) read[gate.left.gate()] = read[gate.right.gate()] = true;
    }
    for (std::uint32_t g = 1; g < number.size(); ++g) {
      budget.check();
      if (!read[g]) continue;
      const Gate& gate = miter.graph[g];
      if (gate.has_operands()) {
        number[g] = last += gate.kind == Gate::Kind::parity ? parity_size : 1;
        gates.push_back(g);
      } else {
        number[g] = std::size_t{gate.variable()} + 1;
      }
    }
  }

  std::vector<std::size_t> number;
  std::vector<std::uint32_t> gates;
  std::size_t last;
};

std::string comment(const Wiring& wiring, std::size_t steps) {
  const std::size_t n = wiring.model.size();
  return "pbnobs: unsatisfiable exactly if the sensors suffice by step " + std::to_string(steps) +
         "; variables 1.." + std::to_string(n) + " and " + std::to_string(n + 1) + ".." +
         std::to_string(2 * n) + " are the two initial states" +
         (wiring.coding.has_levels() ? ", with each level in binary, lowest digit first\n" : "\n");
}

void print_dimacs(std::ostream& out, const Miter& miter, const std::string& note,
                  const Budget& budget) {
  Numbering numbering(miter, 1, budget);
  numbering.number[0] = ++numbering.last;
  std::size_t clauses = 2;
  for (const auto g : numbering.gates) clauses += miter.graph[g].kind == Gate::Kind::parity ? 4 : 3;
  out << "c " + note + "p cnf " + std::to_string(numbering.last) + ' ' + std::to_string(clauses) +
             '\n';
  const auto clause = [&](std::initializer_list<Expr> literals) {
    std::string line;
    for (const Expr e : literals) {
      line += (e.negated() ? "-" : "") + std::to_string(numbering.number[e.gate()]) + ' ';
    }
    out << line << "0\n";
  };
  clause({Expr::constant(true)});
  clause({miter.root});
  for (const auto g : numbering.gates) {
    budget.check();
    const Expr y = Expr::of_gate(g);
    const auto [kind, a, b] = miter.graph[g];
    if (kind == Gate::Kind::parity) {
      for (const bool flip : {false, true}) {
        clause({!y, a.negated_if(flip), b.negated_if(flip)});
        clause({y, a.negated_if(flip), b.negated_if(!flip)});
      }
    } else {
      clause({!y, a});
      clause({!y, b});
      clause({y, !a, !b});
    }
  }
}

void print_aiger(std::ostream& out, const Miter& miter, const std::string& note,
                 const Budget& budget) {
  const Numbering numbering(miter, 3, budget);
  const auto literal = [&](Expr e) { return 2 * numbering.number[e.gate()] + e.code % 2; };
  out << "aig " + std::to_string(numbering.last) + ' ' + std::to_string(miter.variables) + " 0 1 " +
             std::to_string(numbering.last - miter.variables) + '\n' +
             std::to_string(literal(miter.root)) + '\n';
  std::size_t made = 2 * std::size_t{miter.variables};
  const auto conjunction = [&](std::size_t a, std::size_t b) {
    made += 2;
    for (std::size_t gap : {made - std::max(a, b), std::max(a, b) - std::min(a, b)}) {
      for (; gap >= 0x80; gap >>= 7U) out.put(static_cast<char>((gap & 0x7fU) | 0x80U));
      out.put(static_cast<char>(gap));
    }
    return made;
  };
  for (const auto g : numbering.gates) {
    budget.check();
    const auto [kind, a, b] = miter.graph[g];
    const std::size_t both = conjunction(literal(a), literal(b));
    if (kind == Gate::Kind::parity)
      conjunction(both + 1, conjunction(literal(!a), literal(!b)) + 1);
  }
  out << "c\n" << note;
}

}  // namespace

void write_claim(std::ostream& out, const Network& network, const NodeSet& sensors,
                 const ExportOptions& options) {
  if (!options.question.variants.empty())
    throw Error("variants cannot be exported as a formula; export each, with its nodes fixed");
  const detail::audit::Terms terms(network, options.question);
  // That a trap space is minimal is a claim about all smaller subspaces, which no plain formula of
  // this size makes.
  if (terms.fates)
    throw Error("goal fates cannot be exported as a formula; write evidence instead");
  if (!terms.finite) {
    throw Error("only the finite-time guarantee can be exported as a formula");
  }
  const detail::Model& model = network.model();
  const NodeSet read = detail::sized(sensors, model, "the set of sensors");
  if (const NodeSet unreadable = read & terms.phenotypes; unreadable.any())
    throw Error("the phenotype " + detail::in_quotes(model.names[unreadable.find_first()]) +
                " takes no sensor");
  // Each level of a rule takes about this many gates more, to step and to encode it.
  constexpr std::size_t gates_per_level = 8;
  const std::size_t size =
      model.graph.size() + model.size() + gates_per_level * model.upper_conditions.size();
  const double gates = 2 * (static_cast<double>(options.steps) + 1) * static_cast<double>(size);
  const bool brief = gates <= detail::Meter::free_work;
  detail::within(brief ? Limits{} : options.limits, [&](const Budget& budget) {
    budget.require(20 * gates, "a formula of " + std::to_string(options.steps) + " steps");
    const Wiring wiring(network, options.question, budget, Wiring::Rules::as_written);
    const auto print = options.format == ClaimFormat::dimacs ? print_dimacs : print_aiger;
    print(out, unroll(wiring, read, options.steps), comment(wiring, options.steps), budget);
    return true;
  });
}

void write_dimacs(std::ostream& out, const Network& network, const NodeSet& sensors,
                  std::size_t steps, const Question& question) {
  write_claim(out, network, sensors, {ClaimFormat::dimacs, steps, question});
}

void write_aiger(std::ostream& out, const Network& network, const NodeSet& sensors,
                 std::size_t steps, const Question& question) {
  write_claim(out, network, sensors, {ClaimFormat::aiger, steps, question});
}

}  // namespace pbnobs
