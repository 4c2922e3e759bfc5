#include "verify/sufficiency/runs.hpp"

#include <utility>

#include "support/sets.hpp"

namespace pbnobs::detail::audit {
namespace {

/// A branch of a diagram, on the operands (input, what follows if it is false, what if it is true).
/// With `rising`, the second operand implies the third.
const Cover& cover_of_branch(bool rising) {
  static const std::array covers{Cover{{{{0, 2}, {1, 4}, {2, 4}}, {{0, 3}, {1, 5}, {3, 5}}}},
                                 Cover{{{{0, 2}, {4}}, {{3}, {1, 5}}}}};
  return covers[rising];
}

}  // namespace

Runs::Runs(const Wiring& wiring, const NodeSet& read)
    : unrolling(wiring), solver(unrolling, wiring.budget), wiring_(wiring), read_(members(read)) {
  Frame start;
  for (std::uint32_t node = 0; node < read.size(); ++node) {
    wiring.budget.check();
    const Expr one = unrolling.fresh();
    const Expr other = read[node] ? one : unrolling.fresh();
    start.push_back({one, other, unrolling.graph.parity(one, other)});
    const auto& rules = rules_.emplace_back(wiring.model.live_rules(node));
    const Gate& top = wiring.model.graph[rules[0].gate()];
    if (rules.size() == 1 && top.kind == Gate::Kind::variable && !wiring.inputs[node]) {
      relays_.push_back({node, top.variable(), rules[0].negated(), read[node]});
    } else {
      others_.push_back(node);
    }
  }
  add_frame(std::move(start));
}

void Runs::extend() {
  const Frame& now = frames.back();
  Frame later(now.size());
  for (const auto& [node, source, negated, read] : relays_) {
    const auto& [one, other, apart] = now[source];
    later[node] = {one.negated_if(negated), other.negated_if(negated), apart};
    if (read) solver.require(!apart);
  }
  for (const auto node : others_) later[node] = next(node, now);
  add_frame(std::move(later));
}

void Runs::keep_apart() {
  std::vector<int> clause;
  for (const Node& node : frames.back()) clause.push_back(solver.literal(node[differs]));
  solver.add(clause);
}

void Runs::add_frame(Frame frame) {
  wiring_.budget.check();
  for (const auto node : read_) {
    const auto [one, other, apart] = frame[node];
    solver.equate(one, other);
    frame[node] = {one, one, Expr::constant(false)};
  }
  for (const Expr output : wiring_.model.outputs) {
    const Expr one = value(output, frame, first);
    solver.equate(one, value(output, frame, second));
  }
  require_levels(frame);
  frames.push_back(std::move(frame));
}

void Runs::require_levels(const Frame& frame) {
  const Coding& coding = wiring_.coding;
  for (const auto node : coding.gapped()) {
    if (!frames.empty() && !wiring_.inputs[coding.first_bit(node)]) continue;
    for (const Part copy : {first, second}) {
      solver.require(coding.is_level(unrolling.graph, node,
                                     [&](std::uint32_t bit) { return frame[bit][copy]; }));
    }
  }
}

Runs::Node Runs::next(std::uint32_t node, const Frame& now) {
  if (wiring_.inputs[node]) {
    const Expr input = unrolling.fresh();
    return {input, input, Expr::constant(false)};
  }
  const auto& rules = rules_[node];
  const auto in = [&](Part copy) {
    if (rules.size() == 1) return value(rules[0], now, copy);
    return unrolling.fired(node, steps(),
                           copy == first ? Unrolling::Copy::first : Unrolling::Copy::second,
                           [&](Expr rule) { return value(rule, now, copy); });
  };
  const Expr one = in(first);
  const Expr other = in(second);
  // Copies that switch apart can differ without a cause.
  if (one == other || (rules.size() > 1 && wiring_.hidden))
    return {one, other, unrolling.graph.parity(one, other)};
  const auto causes = [&](Expr rule) {
    gather(rule, wiring_.diagram(rule), now, differs);
    return operands_;
  };
  if (rules.size() == 1) {
    causes(rules[0]);
  } else {
    operands_ = {unrolling.fired(node, steps(), Unrolling::Copy::first,
                                 [&](Expr rule) { return unrolling.any_of(causes(rule)); })};
  }
  return {one, other, difference(one, other)};
}

Expr Runs::difference(Expr a, Expr b) {
  std::erase(operands_, Expr::constant(false));
  operands_.insert(operands_.begin(), {a, b});
  const auto [entry, added] = differences_.try_emplace(operands_.size());
  Cover& cover = entry->second;
  if (added) {
    // The last cube of value 0 follows from the rules. But with it, the solver can pass on that the
    // copies agree without knowing any value.
    cover = {{{{0, 2}, {1, 3}, {}}, {{0, 3}, {1, 2}}}};
    for (std::uint32_t i = 2; i < operands_.size(); ++i) cover[0].back().push_back(2 * i);
  }
  return solver.apply(cover, operands_);
}

void Runs::gather(Expr rule, const Diagram* diagram, const Frame& now, Part part) {
  const auto regulators = wiring_.regulators(rule);
  operands_.assign(regulators.size(), Expr::constant(false));
  const auto take = [&](std::size_t input) { operands_[input] = now[regulators[input]][part]; };
  if (diagram == nullptr) {
    for (std::size_t input = 0; input < regulators.size(); ++input) take(input);
  } else {
    for (const auto& branch : std::span(diagram->branches).subspan(2)) take(branch.input);
  }
}

Expr Runs::value(Expr rule, const Frame& now, Part copy) {
  const Diagram* const diagram = wiring_.diagram(rule);
  if (diagram == nullptr)
    return unrolling.apply(rule, [&](std::uint32_t node) { return now[node][copy]; });
  gather(rule, diagram, now, copy);
  // A rule of one branch, beside the two constants, is its input and needs no variable.
  if (diagram->cover && diagram->branches.size() > 3)
    return solver.apply(*diagram->cover, operands_).negated_if(rule.negated());
  const auto join = [&](const Diagram::Branch& branch, Expr low, Expr high) {
    Expr input = operands_[branch.input];
    if (low.is_constant() || high.is_constant()) return unrolling.graph.choice(input, high, low);
    if (branch.favoured == false) {
      input = !input;
      std::swap(low, high);
    }
    return solver.apply(cover_of_branch(branch.favoured.has_value()), std::array{input, low, high});
  };
  return diagram->fold(Expr::constant(false), Expr::constant(true), join)
      .negated_if(rule.negated());
}

Expr Runs::differ_on(const NodeSet& nodes, const Frame& frame) {
  std::vector<Expr> ways;
  for (const auto node : members(nodes)) ways.push_back(frame[node][differs]);
  return unrolling.any_of(std::move(ways));
}

}  // namespace pbnobs::detail::audit
