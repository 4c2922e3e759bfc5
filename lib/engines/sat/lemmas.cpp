#include "engines/sat/lemmas.hpp"

#include <algorithm>
#include <cassert>
#include <cstdlib>
#include <utility>

namespace pbnobs::detail {

std::uint32_t Lemmas::series_of(std::uint64_t name) {
  const auto [entry, added] =
      numbers_.try_emplace(name, static_cast<std::uint32_t>(series_.size()));
  if (added) series_.push_back({.twin = entry->second});
  return entry->second;
}

void Lemmas::name(int literal, std::uint64_t name, std::size_t time, bool has_twin) {
  const std::uint32_t series = series_of(name);
  if (has_twin) {
    const std::uint32_t twin = series_of(name ^ 1U);
    series_[series].twin = twin;
  }
  auto& literals = series_[series].literals;
  literals.resize(std::max(literals.size(), time + 1));
  literals[time] = literal;
  const auto place = static_cast<std::size_t>(std::abs(literal));
  meanings_.resize(std::max(meanings_.size(), place + 1));
  if (meanings_[place].series != ~0U) return;
  assert(literal > 0);
  meanings_[place] = {series, static_cast<std::uint32_t>(time)};
}

void Lemmas::repeat(Solver& solver, std::size_t times) {
  if (const std::size_t before = std::exchange(times_, times); before < times) {
    for (const Lemma& lemma : lemmas_) add(lemma, before, solver);
  }
  const std::size_t known = lemmas_.size();
  auto learnt = solver.take_learnt();
  std::stable_sort(learnt.begin(), learnt.end(),
                   [](const auto& a, const auto& b) { return a.size() < b.size(); });
  for (const auto& clause : learnt) {
    Lemma lemma;
    std::uint32_t first = ~0U;
    for (const int literal : clause) {
      const auto variable = static_cast<std::size_t>(std::abs(literal));
      if (variable >= meanings_.size() || meanings_[variable].series == ~0U) break;
      const auto [series, time] = meanings_[variable];
      lemma.push_back({series, time, literal < 0 ? 1U : 0U});
      if (!series_[series].timeless()) first = std::min(first, time);
    }
    if (lemma.size() < clause.size() || lemma.empty()) continue;
    for (Term& term : lemma) term[1] -= std::min(term[1], first);
    learn(lemma, solver);
    for (Term& term : lemma) term[0] = series_[term[0]].twin;
    learn(std::move(lemma), solver);
  }
  if (lemmas_.size() > known) margin_ += times - 1;
}

void Lemmas::learn(Lemma lemma, Solver& solver) {
  std::sort(lemma.begin(), lemma.end());
  const auto [place, added] = lemmas_.insert(std::move(lemma));
  if (added) add(*place, 0, solver);
}

/// Adds the repetitions whose last time is at least `first_end`.
void Lemmas::add(const Lemma& lemma, std::size_t first_end, Solver& solver) {
  std::size_t span = 0;
  for (const Term& term : lemma) span = std::max<std::size_t>(span, term[1]);
  for (std::size_t end = std::max(first_end, span); end < times_; ++end) {
    clause_.clear();
    for (const auto& [series, time, negated] : lemma) {
      const auto& literals = series_[series].literals;
      const std::size_t at = series_[series].timeless() ? 0 : end - span + time;
      if (at >= literals.size() || literals[at] == 0) break;
      clause_.push_back(negated != 0 ? -literals[at] : literals[at]);
    }
    if (clause_.size() == lemma.size()) solver.add(clause_);
  }
}

}  // namespace pbnobs::detail
