#include "engines/bitset/space/state_space.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>
#include <unordered_map>

#include "support/parallel.hpp"
#include "support/sets.hpp"

namespace pbnobs::detail {
namespace {

constexpr std::size_t point_bits = 32;

std::vector<NodeId> nodes_of(Mask mask) { return members<NodeId>(NodeSet(point_bits, mask)); }

/// Equal numbers for the states with equal outputs, however many outputs there are.
WordTable number_outputs(const Model& model, const Budget& budget) {
  WordTable numbers;
  for (std::size_t done = 0; done < model.outputs.size(); done += point_bits) {
    const auto count = std::min(point_bits, model.outputs.size() - done);
    WordTable part =
        tabulate(model.graph, std::span(model.outputs).subspan(done, count), model.size(), budget);
    std::unordered_map<std::uint64_t, std::uint32_t> seen;
    for (std::size_t x = 0; done > 0 && x >> model.size() == 0; ++x) {
      budget.check();
      const auto fresh = static_cast<std::uint32_t>(seen.size());
      part[x] = seen.try_emplace(std::uint64_t{numbers[x]} << 32U | part[x], fresh).first->second;
    }
    numbers = std::move(part);
  }
  return numbers;
}

bool is_injective(const WordTable& next, Mask all_nodes, const Budget& budget) {
  std::vector<std::uint64_t> seen(all_nodes / 64 + 1);
  for (std::size_t x = 0; x <= all_nodes; ++x) {
    if (x % 65536 == 0) budget.check();
    const Mask image = next[x] & all_nodes;
    const std::uint64_t bit = std::uint64_t{1} << image % 64;
    if ((seen[image / 64] & bit) != 0) return false;
    seen[image / 64] |= bit;
  }
  return true;
}

}  // namespace

double StateSpace::bytes_needed(const Problem& problem) {
  const Network& network = problem.network;
  if (network.node_count() > most_nodes) return std::numeric_limits<double>::infinity();
  const double letters =
      std::ldexp(count_switchings(network.model()), static_cast<int>(problem.inputs.count()));
  const double moves = problem.independent ? letters * letters : letters;
  const double table = std::ldexp(sizeof(Point), static_cast<int>(network.node_count()));
  const double scratch_tables = problem.closed_pairs_count() ? 7 : 3;  // for classes, or for groups
  constexpr double bytes_per_letter = 2048;
  return (letters + scratch_tables) * table + letters * bytes_per_letter + moves * sizeof(Move);
}

StateSpace::StateSpace(const Problem& problem, const Budget& budget)
    : statistics(problem.statistics) {
  const auto timer = statistics.time("bitset/tables");
  const Model& model = problem.network.model();
  const std::size_t n = model.size();
  const std::string advice = problem.traits.contains(Trait::possibly) ? "" : "; use the sat engine";
  if (n > most_nodes) {
    throw Interrupted("the bitset engine holds at most " + std::to_string(most_nodes) +
                      (model.owners.empty()
                           ? " nodes, and the network has "
                           : " Boolean nodes, and the network's levels take the room of ") +
                      std::to_string(n) + advice);
  }
  budget.require(bytes_needed(problem), "the bitset engine", advice);
  all_nodes_ = (Mask{1} << n) - 1;
  packed_ = !model.outputs.empty() && n + model.outputs.size() <= point_bits;
  if (packed_) output_bits_ = ((Point{1} << model.outputs.size()) - 1) << n;
  if (!packed_) outputs_ = number_outputs(model, budget);

  add_letters(model, static_cast<Mask>(problem.inputs.to_ulong()), budget);
  parallel_for(letters_.size(), [&](std::size_t i) {
    Letter& letter = letters_[i];
    letter.injective = is_injective(letter.next, all_nodes_, budget);
  });
  for (std::uint32_t a = 0; a < letters_.size(); ++a) {
    moves_.push_back({a, a});
    budget.check();
    if (!problem.independent) continue;
    for (std::uint32_t b = 0; b < letters_.size(); ++b) {
      if (a != b && letters_[a].inputs_on == letters_[b].inputs_on) moves_.push_back({a, b});
    }
  }
  if (!problem.closed_pairs_count() && !problem.one_reading) add_inverses(budget);
}

/// The inverse tables allow the passes from least steps. Those only save time, and only if there is
/// more than one letter, so the tables are left out where they would not fit.
void StateSpace::add_inverses(const Budget& budget) {
  const auto injective = [](const Letter& letter) { return letter.injective; };
  if (letters_.size() == 1 || hidden() ||
      !std::all_of(letters_.begin(), letters_.end(), injective) ||
      !budget.fits(static_cast<double>((letters_.size() + 3) * size() * sizeof(Point)))) {
    return;
  }
  parallel_for(letters_.size(), [&](std::size_t i) {
    Letter& letter = letters_[i];
    letter.previous = WordTable(size());
    for (Mask x = 0; x <= all_nodes_; ++x) {
      budget.check();
      letter.previous[letter.next[x] & all_nodes_] = point(x);
    }
  });
}

void StateSpace::add_letters(const Model& model, Mask inputs, const Budget& budget) {
  ExpressionGraph graph = model.graph;
  // The nodes' values, followed by the outputs of that state if they fit.
  const auto table_of = [&](std::vector<Expr> values) {
    Substitution image(model.graph, graph, [&](std::uint32_t node) { return values[node]; });
    for (std::size_t j = 0; packed_ && j < model.outputs.size(); ++j)
      values.push_back(image(model.outputs[j]));
    return tabulate(graph, values, model.size(), budget);
  };
  std::vector<Expr> state(model.size());
  for (std::uint32_t node = 0; node < state.size(); ++node) state[node] = graph.variable(node);
  if (packed_) outputs_ = table_of(state);

  std::set<std::vector<std::uint32_t>> seen;
  for (const auto& [switching, probability] : all_switchings(model, &budget)) {
    Mask on = 0;
    do {
      budget.check();
      std::vector<std::uint32_t> codes;
      for (std::size_t node = 0; node < state.size(); ++node) {
        state[node] = (inputs >> node & 1U) != 0 ? Expr::constant((on >> node & 1U) != 0)
                                                 : model.rule(node, switching);
        codes.push_back(state[node].code);
      }
      if (seen.insert(codes).second) letters_.push_back({switching, on, table_of(state)});
      on = (on - inputs) & inputs;
    } while (on != 0);
  }
}

Witness StateSpace::witness(const PairRun& run) const {
  Witness witness{.kind = run.kind,
                  .nodes = nodes_of(run.nodes),
                  .on = nodes_of(run.first),
                  .differing = nodes_of(run.first ^ run.second),
                  .laps = run.laps};
  if (run.kind == Witness::Kind::cycle) witness.off = nodes_of(all_nodes_ & ~run.first);
  const auto steps_of = [&](const std::vector<Move>& moves) {
    std::vector<Witness::Step> steps;
    steps.reserve(moves.size());
    for (const Move move : moves) {
      auto& step = steps.emplace_back();
      step.switching = letters_[move.first].switching;
      if (move.second != move.first) step.other_switching = letters_[move.second].switching;
      step.inputs_on = nodes_of(letters_[move.first].inputs_on);
    }
    return steps;
  };
  witness.steps = steps_of(run.moves);
  if (const auto start = run.stem_start) {
    witness.stem = {nodes_of(start->first), nodes_of(start->first ^ start->second),
                    steps_of(run.link)};
  } else {
    witness.tail = steps_of(run.link);
  }
  return witness;
}

}  // namespace pbnobs::detail
