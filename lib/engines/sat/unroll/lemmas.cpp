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

int Lemmas::literal(std::uint64_t name, std::size_t time) const {
  const auto found = series_.find(name);
  if (found == series_.end() || time >= found->second.literals.size()) return 0;
  return found->second.literals[time];
}

void Lemmas::repeat(Solver& solver, std::size_t times, std::vector<std::vector<int>> learnt) {
  if (const std::size_t before = std::exchange(times_, times); before < times) {
    for (const Repeated& repeated : in_order_) add(repeated, before, solver);
  }
  for (auto& clause : solver.take_learnt()) learnt.push_back(std::move(clause));
  std::stable_sort(learnt.begin(), learnt.end(),
                   [](const auto& a, const auto& b) { return a.size() < b.size(); });
  Round round{times};
  for (const auto& clause : learnt) {
    Lemma lemma = translate(clause);
    if (lemma.empty() || !take_up(lemma, solver)) continue;
    round.lemmas.push_back(lemma);
    for (Term& term : lemma) term.name = series_.at(term.name).twin;
    take_up(std::move(lemma), solver);
  }
  if (round.lemmas.empty()) return;
  rounds_.push_back(std::move(round));
  if (hold_ == Hold::on_cycles) margin_ += times - 1;
}

/// Empty if a variable has no name.
Lemmas::Lemma Lemmas::translate(const std::vector<int>& clause) const {
  Lemma lemma;
  for (const int literal : clause) {
    const auto variable = static_cast<std::size_t>(std::abs(literal));
    if (variable >= meanings_.size() || meanings_[variable].series == nullptr) return {};
    lemma.push_back({meanings_[variable].series->name, meanings_[variable].time, literal < 0});
  }
  return lemma;
}

/// Adds the repetitions of a lemma, unless it is one of those that are known.
bool Lemmas::take_up(Lemma lemma, Solver& solver) {
  std::uint32_t first = ~0U;
  std::uint32_t last = 0;
  for (const Term& term : lemma) {
    const auto series = series_.find(term.name);
    if (series == series_.end()) return false;
    if (series->second.timeless()) continue;
    first = std::min(first, term.time);
    last = std::max(last, term.time);
  }
  first = std::min(first, last);
  for (Term& term : lemma) term.time -= std::min(term.time, first);
  std::sort(lemma.begin(), lemma.end());
  const auto [place, added] = known_.insert(std::move(lemma));
  if (!added) return false;
  const bool finite = hold_ == Hold::on_paths;
  in_order_.push_back({&*place, last - first, finite ? first : 0, finite ? times_ - 1 - last : 0});
  add(in_order_.back(), 0, solver);
  return true;
}

/// Adds the repetitions that had no room among the first `old_times`.
void Lemmas::add(const Repeated& repeated, std::size_t old_times, Solver& solver) {
  const auto& [lemma, span, before, after] = repeated;
  terms_.clear();
  for (const Term& term : *lemma) terms_.push_back(&series_.at(term.name));
  for (std::size_t end = std::max(old_times, before + span + after); end < times_; ++end) {
    clause_.clear();
    for (const Term& term : *lemma) {
      const Series& series = *terms_[clause_.size()];
      const std::size_t at = series.timeless() ? 0 : end - after - span + term.time;
      if (at >= series.literals.size() || series.literals[at] == 0) break;
      clause_.push_back(term.negated ? -series.literals[at] : series.literals[at]);
    }
    if (clause_.size() == lemma->size()) solver.add(clause_);
  }
}

}  // namespace pbnobs::detail
