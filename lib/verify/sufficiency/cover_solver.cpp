#include "verify/sufficiency/cover_solver.hpp"

#include <algorithm>
#include <cstdlib>

#include "support/paced.hpp"
#include "support/random.hpp"

namespace pbnobs::detail::audit {
namespace {

/// An entry of a cube, as a statement about its operand.
Expr statement(std::uint32_t entry, std::span<const Expr> operands) {
  return operands[entry / 2].negated_if(entry % 2 == 0);
}

/// Whether the constants among the operands rule out all of these cubes.
bool ruled_out(const std::vector<Cube>& cubes, std::span<const Expr> operands) {
  return std::ranges::all_of(cubes, [&](const Cube& cube) {
    return std::ranges::any_of(
        cube, [&](auto entry) { return statement(entry, operands) == Expr::constant(false); });
  });
}

std::uint64_t key_of_call(const Cover& cover, std::span<const Expr> operands) {
  std::uint64_t key = cover[0].size();
  for (const Expr operand : operands) key = mix(key + operand.code);
  return key;
}

}  // namespace

CoverSolver::CoverSolver(Unrolling& unrolling, const Budget& budget)
    : Solver(budget), unrolling_(unrolling), budget_(budget) {}

Expr CoverSolver::apply(const Cover& cover, std::span<const Expr> given) {
  for (const bool value : {false, true}) {
    if (ruled_out(cover[value], given)) return Expr::constant(!value);
  }
  if (calls_.size() >= index_.room()) {
    index_.rebuild(calls_.size(),
                   [&](auto c) { return key_of_call(*calls_[c].cover, operands(calls_[c])); });
  }
  std::uint32_t& slot = index_.slot(key_of_call(cover, given), [&](auto c) {
    return calls_[c].cover == &cover && std::ranges::equal(operands(calls_[c]), given);
  });
  if (slot != HashIndex::none) return calls_[slot].result;
  slot = static_cast<std::uint32_t>(calls_.size());
  const Expr result = unrolling_.fresh();
  grow(calls_, budget_, "the formula").push_back({&cover, operands_.size(), given.size(), result});
  operands_.insert(operands_.end(), given.begin(), given.end());
  call_of_.resize(unrolling_.graph.size(), HashIndex::none);
  call_of_[result.gate()] = slot;
  return result;
}

const CoverSolver::Call* CoverSolver::call_of(std::uint32_t gate) const {
  if (gate >= call_of_.size() || call_of_[gate] == HashIndex::none) return nullptr;
  return &calls_[call_of_[gate]];
}

int CoverSolver::known(Expr expr) const {
  if (expr.gate() >= literals_.size()) return 0;
  return expr.negated() ? -literals_[expr.gate()] : literals_[expr.gate()];
}

Expr CoverSolver::meaning(int literal) const {
  return meanings_[static_cast<std::size_t>(std::abs(literal))].negated_if(literal < 0);
}

int CoverSolver::literal(Expr expr) {
  literals_.resize(unrolling_.graph.size());
  for (std::vector<std::uint32_t> stack{expr.gate()}; !stack.empty();) {
    budget_.check();
    const std::uint32_t top = stack.back();
    const std::size_t height = stack.size();
    const auto await = [&](Expr operand) {
      if (known(operand) == 0) stack.push_back(operand.gate());
    };
    if (literals_[top] != 0) {
      stack.pop_back();
      continue;
    }
    if (const Call* const call = call_of(top)) {
      std::ranges::for_each(operands(*call), await);
    } else if (const Gate& gate = unrolling_.graph[top]; gate.has_operands()) {
      await(gate.left);
      await(gate.right);
    }
    if (stack.size() > height) continue;
    meanings_.push_back(Expr::of_gate(top));
    encode(top, new_variable());
  }
  return known(expr);
}

void CoverSolver::encode(std::uint32_t number, int result) {
  literals_[number] = result;
  const Gate& gate = unrolling_.graph[number];
  if (const Call* const call = call_of(number)) {
    for (const bool value : {false, true}) {
      for (const Cube& cube : (*call->cover)[value]) {
        clause_.assign(1, value ? result : -result);
        for (const auto entry : cube) clause_.push_back(-known(statement(entry, operands(*call))));
        add(clause_);
      }
    }
  } else if (gate.kind == Gate::Kind::parity) {
    add_parity(result, known(gate.left), known(gate.right));
  } else if (gate.kind == Gate::Kind::conjunction) {
    for (const Expr operand : {gate.left, gate.right}) add({-result, known(operand)});
    add({result, -known(gate.left), -known(gate.right)});
  }
}

void CoverSolver::equate(Expr a, Expr b) {
  if (a == b) return;
  const int shared = literal(a);
  if (const Call* const call = call_of(b.gate()); call != nullptr && known(b) == 0) {
    // Both covers then drive one variable.
    for (const Expr operand : operands(*call)) static_cast<void>(literal(operand));
    return encode(b.gate(), b.negated() ? -shared : shared);
  }
  const int other = literal(b);
  add({shared, -other});
  add({-shared, other});
}

}  // namespace pbnobs::detail::audit
