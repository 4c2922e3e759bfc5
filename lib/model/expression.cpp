#include "model/expression.hpp"

#include <algorithm>
#include <utility>

#include <pbnobs/error.hpp>

#include "support/random.hpp"

namespace pbnobs::detail {
namespace {

std::uint64_t key_of(const Gate& gate) {
  const auto [low, high] = std::minmax(gate.left.code, gate.right.code);
  return mix(std::uint64_t{low} << 32U | high) + static_cast<unsigned>(gate.kind);
}

}  // namespace

Expr ExpressionGraph::variable(std::uint32_t number) {
  return intern({Gate::Kind::variable, Expr{number}, Expr{}});
}

Expr ExpressionGraph::new_variable(std::uint32_t number) {
  gates_.push_back({Gate::Kind::variable, Expr{number}, Expr{}});
  return Expr::of_gate(static_cast<std::uint32_t>(gates_.size() - 1));
}

Expr ExpressionGraph::conjunction(Expr a, Expr b) {
  if (a.code > b.code) std::swap(a, b);
  if (a == Expr::constant(false) || a == !b) return Expr::constant(false);
  if (a == Expr::constant(true) || a == b) return b;
  return intern({Gate::Kind::conjunction, a, b});
}

Expr ExpressionGraph::parity(Expr a, Expr b) {
  const bool flip = a.negated() != b.negated();
  const auto low = std::min(a.gate(), b.gate());
  const auto high = std::max(a.gate(), b.gate());
  if (low == high) return Expr::constant(flip);
  if (low == 0) return Expr::of_gate(high).negated_if(flip);
  return intern({Gate::Kind::parity, Expr::of_gate(low), Expr::of_gate(high)}).negated_if(flip);
}

Expr ExpressionGraph::choice(Expr condition, Expr if_true, Expr if_false) {
  if (if_true == if_false) return if_true;
  if (condition.is_constant()) return condition.negated() ? if_true : if_false;
  if (if_true == !if_false) return parity(condition, if_false);
  if (if_true == Expr::constant(true)) return disjunction(condition, if_false);
  if (if_false == Expr::constant(true)) return disjunction(!condition, if_true);
  // Two statements, so that gates are numbered alike by every compiler.
  const Expr high = conjunction(condition, if_true);
  const Expr low = conjunction(!condition, if_false);
  return disjunction(high, low);
}

Expr ExpressionGraph::from_table(std::span<const Expr> operands, const std::vector<bool>& values) {
  std::vector<Expr> level;
  level.reserve(values.size());
  for (const bool value : values) level.push_back(Expr::constant(value));
  for (std::size_t k = operands.size(); k-- > 0;) {
    const std::size_t half = level.size() / 2;
    for (std::size_t i = 0; i < half; ++i) {
      level[i] = choice(operands[k], level[2 * i + 1], level[2 * i]);
    }
    level.resize(half);
  }
  return level.front();
}

void ExpressionGraph::renumber_variables(std::span<const std::uint32_t> numbers) {
  for (Gate& gate : gates_) {
    if (gate.kind != Gate::Kind::variable) continue;
    const auto [node, level] = Threshold::of(gate.variable());
    gate.left.code = Threshold{numbers[node], level}.variable();
  }
  index_ = {};  // a finished model seldom gets another gate, and the first would rebuild this
}

void ExpressionGraph::reserve(std::size_t gates) { gates_.reserve(gates); }

std::vector<Expr> ExpressionGraph::append(const ExpressionGraph& other, std::span<const Expr> known,
                                          const std::function<Expr(std::uint32_t)>& variable) {
  std::vector<Expr> copies(other.size());
  for (std::size_t g = 1; g < other.size(); ++g) {
    if (!other[g].has_operands()) copies[g] = known[other[g].variable()];
  }
  // The index lies beyond the caches. Most gates read only variables, so their keys are known
  // early.
  const auto key_ahead = [&](std::size_t g) -> std::uint64_t {
    if (g >= other.size() || !other[g].has_operands()) return 0;
    const auto copy = [&](Expr e) { return copies[e.gate()].negated_if(e.negated()); };
    return key_of({other[g].kind, copy(other[g].left), copy(other[g].right)});
  };
  const auto fetch_rival = [&](std::uint32_t rival) {
    prefetch(&gates_[rival]);
    return false;
  };
  for (std::size_t g = 1; g < other.size(); ++g) {
    prefetch(&index_.home(key_ahead(g + std::size_t{4} * prefetch_distance)));
    static_cast<void>(index_.find(key_ahead(g + std::size_t{2} * prefetch_distance), fetch_rival));
    if (other[g].has_operands()) {
      copies[g] = other[g].apply(*this, copies.data());
    } else if (copies[g].is_constant()) {
      copies[g] = variable(other[g].variable());
    }
  }
  return copies;
}

void ExpressionGraph::evaluate(std::span<const std::uint64_t> variables,
                               std::vector<std::uint64_t>& gates) const {
  evaluate_with([&](std::uint32_t number) { return variables[number]; }, gates);
}

Expr ExpressionGraph::intern(const Gate& gate) {
  if (gates_.size() >= index_.room()) reindex();
  std::uint32_t& slot = index_.slot(key_of(gate), [&](auto g) { return gates_[g] == gate; });
  if (slot == HashIndex::none) {
    if (gates_.size() >= (1U << 30U)) throw TooLarge("the expressions have over 2^30 operators");
    gates_.push_back(gate);
    slot = static_cast<std::uint32_t>(gates_.size() - 1);
  }
  return Expr::of_gate(slot);
}

void ExpressionGraph::reindex() {
  index_.rebuild(gates_.size(), [&](auto g) { return key_of(gates_[g]); });
}

Expr Substitution::operator()(Expr root) {
  const auto ready = [&](Expr expr) { return expr.is_constant() || copied_[expr.gate()]; };
  for (stack_ = {root}; !stack_.empty();) {
    const Expr top = stack_.back();
    const Gate& gate = from_[top.gate()];
    if (ready(top)) {
      stack_.pop_back();
    } else if (gate.has_operands() && !(ready(gate.left) && ready(gate.right))) {
      stack_.push_back(ready(gate.left) ? gate.right : gate.left);
    } else {
      copies_[top.gate()] =
          gate.has_operands() ? gate.apply(into_, copies_.data()) : variables_(gate.variable());
      copied_[top.gate()] = true;
    }
  }
  return copies_[root.gate()].negated_if(root.negated());
}

void ConeFinder::walk(std::span<const Expr> roots) {
  seen_.resize(graph_->size());
  cone_.clear();
  const auto visit = [&](Expr expr) {
    if (expr.is_constant() || seen_[expr.gate()]) return;
    seen_[expr.gate()] = true;
    cone_.push_back(expr.gate());
    prefetch(&(*graph_)[expr.gate()]);
  };
  for (const Expr root : roots) visit(root);
  for (std::size_t next = 0; next < cone_.size();) {
    const Gate& gate = (*graph_)[cone_[next++]];
    if (!gate.has_operands()) continue;
    visit(gate.left);
    visit(gate.right);
  }
  for (const auto gate : cone_) seen_[gate] = false;
}

std::span<const std::uint32_t> ConeFinder::cone(std::span<const Expr> roots) {
  walk(roots);
  std::sort(cone_.begin(), cone_.end());
  return cone_;
}

}  // namespace pbnobs::detail
