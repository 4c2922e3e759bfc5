#include "verify/fates/cells.hpp"

#include <algorithm>

namespace pbnobs::detail::audit {

Cells::Cells(const Rulebook& book, const Images* images, std::size_t count, const Budget& budget)
    : book_(book), solver_(graph, budget), cells_(count) {
  for (std::size_t c = 0; c < count; ++c) {
    Cell& cell = cells_[c];
    add_variants(cell);
    for (std::uint32_t node = 0; node < book.nodes; ++node) {
      // A node that only keeps its value is a motif by itself, so no fate leaves it free.
      const bool never_free =
          images == nullptr ||
          book.versions(node) == std::vector<Rulebook::Version>{{book.variables[node]}};
      const Expr on = fresh();
      cell.may.push_back({never_free ? !on : fresh(), on});
      require({cell.may[node][0], on});
    }
    // Neither the lowest corner of a subspace nor its highest may be a code that means no level.
    for (const auto node : book.coding.gapped()) {
      require({book.coding.is_level(graph, node, [&](auto bit) { return !cell.may[bit][0]; })});
      require({book.coding.is_level(graph, node, [&](auto bit) { return cell.may[bit][1]; })});
    }
    if (images != nullptr) {
      add_trap_space(cell, *images);
      continue;
    }
    Substitution copy(book.graph, graph, [&](std::uint32_t node) { return cell.may[node][1]; });
    for (std::uint32_t node = 0; node < book.nodes; ++node)
      require_value(c, node, copy, cell.may[node][1]);
  }
}

/// Expressions of which exactly one is true.
std::vector<Expr> Cells::one_of(std::size_t count) {
  if (count == 1) return {Expr::constant(true)};
  std::vector<Expr> options;
  for (Expr earlier = Expr::constant(false); options.size() < count;) {
    const Expr option = options.emplace_back(fresh());
    require({!earlier, !option});
    earlier = graph.disjunction(earlier, option);
  }
  require(options);
  return options;
}

/// The rules depend on the version, and not on the variant, so that a proof about a few nodes need
/// not go through every variant, let alone every pair.
void Cells::add_variants(Cell& cell) {
  cell.variants = one_of(book_.variants());
  for (std::size_t signal = 0; signal < book_.signals(); ++signal) {
    const auto& versions = cell.versions.emplace_back(one_of(book_.versions(signal).size()));
    if (versions.size() == 1) continue;
    std::vector<std::vector<Expr>> owners;
    for (const Expr version : versions) owners.push_back({!version});
    for (std::size_t variant = 0; variant < book_.variants(); ++variant) {
      require({!cell.variants[variant], has_rules(cell, variant, signal)});
      owners[book_.chosen(variant, signal)].push_back(cell.variants[variant]);
    }
    for (const auto& clause : owners) require(clause);
  }
}

/// In a trap space, a node may have each value that one of its rules can take. In a minimal one it
/// has no other, since it could be fixed without that.
void Cells::add_trap_space(Cell& cell, const Images& images) {
  Substitution copy(images.graph(), graph,
                    [&](std::uint32_t variable) { return cell.may[variable / 2][variable % 2]; });
  for (std::uint32_t node = 0; node < book_.nodes; ++node) {
    for (std::size_t version = 0; version < cell.versions[node].size(); ++version) {
      const Expr elsewhere = !cell.versions[node][version];
      for (const bool value : {false, true}) {
        const Expr may = cell.may[node][value];
        std::vector<Expr> sources{elsewhere, !may};
        for (const Expr rule : book_.versions(node)[version]) {
          const Expr can = sources.emplace_back(copy(images.rails(rule)[value]));
          if (images.exact(rule)) require({elsewhere, !can, may});
        }
        require(sources);
      }
    }
  }
}

void Cells::require_value(std::size_t cell, std::size_t signal, Substitution& copy, Expr value) {
  for (std::size_t version = 0; version < versions(cell, signal).size(); ++version) {
    for (const Expr rule : book_.versions(signal)[version]) {
      for (const bool flip : {false, true}) {
        require({!versions(cell, signal)[version], copy(rule).negated_if(flip),
                 value.negated_if(!flip)});
      }
    }
  }
}

void Cells::require(const std::vector<Expr>& clause) {
  std::vector<int> literals(clause.size());
  std::ranges::transform(clause, literals.begin(), [&](Expr e) { return solver_.literal(e); });
  solver_.add(literals);
}

bool Cells::solve(const std::vector<Expr>& assumptions) {
  std::vector<int> literals(assumptions.size());
  std::ranges::transform(assumptions, literals.begin(), [&](Expr e) { return solver_.literal(e); });
  return solver_.solve(literals) == Solver::Result::satisfiable;
}

std::size_t Cells::variant(std::size_t cell) const {
  const auto& variants = cells_[cell].variants;
  const auto chosen = std::ranges::find_if(variants, [&](Expr e) { return solver_.is_true(e); });
  return static_cast<std::size_t>(chosen - variants.begin());
}

Subspace Cells::subspace(std::size_t cell) const {
  Subspace space(book_.nodes);
  for (std::uint32_t node = 0; node < book_.nodes; ++node) {
    const bool on = solver_.is_true(may(cell, node)[1]);
    if (!on || !solver_.is_true(may(cell, node)[0])) space.fix({node, on});
  }
  return space;
}

void Cells::learn(const Escape& escape) {
  const auto [moved, to] = escape.effect;
  for (const Cell& cell : cells_) {
    std::vector<Expr> clause{!has_rules(cell, escape.variant, moved), cell.may[moved][to]};
    for (const auto [node, value] : escape.cause) clause.push_back(!cell.may[node][value]);
    require(clause);
  }
}

void Cells::learn(const StableMotif& motif) {
  for (const Cell& cell : cells_) {
    const Expr all_fixed = fresh();
    std::vector<Expr> clause{all_fixed};
    for (const auto [node, value] : motif.context) clause.push_back(cell.may[node][!value]);
    for (const auto [node, value] : motif.values) {
      clause.push_back(!has_rules(cell, motif.variant, node));
      clause.push_back(!cell.may[node][value]);
      require({!all_fixed, !cell.may[node][!value]});
    }
    require(clause);
  }
}

}  // namespace pbnobs::detail::audit
