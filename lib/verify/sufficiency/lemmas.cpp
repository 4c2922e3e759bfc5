#include "verify/sufficiency/lemmas.hpp"

#include <algorithm>
#include <utility>

namespace pbnobs::detail::audit {

void LemmaPool::add(Lemma lemma) {
  const std::lock_guard lock(mutex_);
  for (int turn = 0; turn < 2; ++turn) {
    std::ranges::sort(lemma.terms);
    if (known_.insert(lemma.terms).second) lemmas_.push_back(lemma);
    for (Lemma::Term& term : lemma.terms) {
      if (term.part != Runs::differs)
        term.part = term.part == Runs::first ? Runs::second : Runs::first;
    }
  }
}

void LemmaPool::update(std::vector<Lemma>& copy) const {
  const std::lock_guard lock(mutex_);
  while (copy.size() < lemmas_.size()) copy.push_back(lemmas_[copy.size()]);
}

Repetition::Repetition(Runs& runs, LemmaPool& pool, bool cycles_only)
    : runs_(runs), pool_(pool), cycles_only_(cycles_only) {
  // The copies of longer clauses cost more in propagation than they save in conflicts.
  constexpr int longest_lemma = 5;
  runs.solver.keep_learnt(longest_lemma);
}

std::optional<Lemma> Repetition::lemma_of(const std::vector<int>& clause) const {
  Lemma lemma{{}, runs_.steps()};
  for (const int literal : clause) {
    const Expr expr = runs_.solver.meaning(literal);
    const auto& name = names_[expr.gate()];
    if (!name) return std::nullopt;
    lemma.terms.emplace_back(*name).negated ^= expr.negated();
  }
  if (cycles_only_) trim(lemma);
  return lemma;
}

void Repetition::trim(Lemma& lemma) const {
  const std::size_t last = runs_.steps();
  std::uint32_t earliest = UINT32_MAX;
  for (auto& [node, part, negated, step] : lemma.terms) {
    // What no run can change in its last step is constant on a cycle. An input is the usual case.
    if (last > 0 && runs_.frames[last][node][part] == runs_.frames[last - 1][node][part])
      step.reset();
    earliest = std::min(earliest, step.value_or(earliest));
  }
  lemma.steps = 0;
  for (Lemma::Term& term : lemma.terms) {
    if (term.step) lemma.steps = std::max<std::size_t>(lemma.steps, *term.step -= earliest);
  }
}

void Repetition::collect() {
  names_.resize(runs_.unrolling.graph.size());
  for (; frames_named_ < runs_.frames.size(); ++frames_named_) {
    const Runs::Frame& frame = runs_.frames[frames_named_];
    for (std::uint32_t node = 0; node < frame.size(); ++node) {
      for (const auto part : {Runs::first, Runs::second, Runs::differs}) {
        const Expr expr = frame[node][part];
        if (auto& name = names_[expr.gate()]; !name)
          name = Lemma::Term{node, part, expr.negated(), frames_named_};
      }
    }
  }
  for (const auto& clause : runs_.solver.take_learnt()) {
    if (auto lemma = lemma_of(clause)) pool_.add(std::move(*lemma));
  }
}

void Repetition::spread() {
  pool_.update(lemmas_);
  places_.resize(lemmas_.size());
  std::vector<int> clause;
  for (std::size_t i = 0; i < lemmas_.size(); ++i) {
    for (std::size_t& start = places_[i]; start + lemmas_[i].steps <= runs_.steps(); ++start) {
      clause.clear();
      for (const auto& [node, part, negated, step] : lemmas_[i].terms) {
        const Runs::Frame& frame = step ? runs_.frames[start + *step] : runs_.frames.back();
        clause.push_back(runs_.solver.known(frame[node][part].negated_if(negated)));
      }
      // A lemma is not worth bringing more of the network into the solver.
      if (std::ranges::count(clause, 0) == 0) runs_.solver.add(clause);
    }
  }
}

}  // namespace pbnobs::detail::audit
