#include "engines/sat/unroll/lemmas.hpp"

#include <algorithm>
#include <cassert>
#include <cstdlib>
#include <utility>

namespace pbnobs::detail {

void Lemmas::name(int literal, std::uint64_t name, std::size_t time, bool has_twin) {
  Series& series = series_.try_emplace(name, Series{name, name}).first->second;
  if (has_twin) series.twin = name ^ 1U;
  series.literals.resize(std::max(series.literals.size(), time + 1));
  series.literals[time] = literal;
  const auto place = static_cast<std::size_t>(std::abs(literal));
  meanings_.resize(std::max(meanings_.size(), place + 1));
  if (meanings_[place].series != nullptr) return;
  assert(literal > 0);
  meanings_[place] = {&series, static_cast<std::uint32_t>(time)};
}

void Lemmas::repeat(Solver& solver, std::size_t times) {
  if (const std::size_t before = std::exchange(times_, times); before < times) {
    for (const Lemma* lemma : in_order_) add(*lemma, before, solver);
  }
  auto learnt = solver.take_learnt();
  std::stable_sort(learnt.begin(), learnt.end(),
                   [](const auto& a, const auto& b) { return a.size() < b.size(); });
  std::vector<Lemma> found;
  for (const auto& clause : learnt) translate(clause, found);
  const std::size_t old = known_.size();
  for (Lemma& lemma : found) {
    std::sort(lemma.begin(), lemma.end());
    const auto [place, added] = known_.insert(std::move(lemma));
    if (added) add(*in_order_.emplace_back(&*place), 0, solver);
  }
  if (known_.size() > old) margin_ += times - 1;
}

/// Appends its lemma, and that with the copies swapped.
void Lemmas::translate(const std::vector<int>& clause, std::vector<Lemma>& lemmas) const {
  Lemma lemma;
  Lemma swapped;
  std::uint32_t first = ~0U;
  for (const int literal : clause) {
    const auto variable = static_cast<std::size_t>(std::abs(literal));
    if (variable >= meanings_.size() || meanings_[variable].series == nullptr) return;
    const auto [series, time] = meanings_[variable];
    lemma.push_back({series->name, time, literal < 0});
    swapped.push_back({series->twin, time, literal < 0});
    if (!series->timeless()) first = std::min(first, time);
  }
  if (lemma.empty()) return;
  for (Lemma* each : {&lemma, &swapped}) {
    for (auto& term : *each) term.time -= std::min(term.time, first);
    lemmas.push_back(std::move(*each));
  }
}

/// Adds the repetitions whose last time is at least `first_end`.
void Lemmas::add(const Lemma& lemma, std::size_t first_end, Solver& solver) {
  std::size_t span = 0;
  terms_.clear();
  for (const auto& term : lemma) {
    const auto series = series_.find(term.name);
    if (series == series_.end()) return;
    terms_.push_back(&series->second);
    span = std::max<std::size_t>(span, term.time);
  }
  for (std::size_t end = std::max(first_end, span); end < times_; ++end) {
    clause_.clear();
    for (std::size_t i = 0; i < lemma.size(); ++i) {
      const auto& literals = terms_[i]->literals;
      const std::size_t at = terms_[i]->timeless() ? 0 : end - span + lemma[i].time;
      if (at >= literals.size() || literals[at] == 0) break;
      clause_.push_back(lemma[i].negated ? -literals[at] : literals[at]);
    }
    if (clause_.size() == lemma.size()) solver.add(clause_);
  }
}

}  // namespace pbnobs::detail
