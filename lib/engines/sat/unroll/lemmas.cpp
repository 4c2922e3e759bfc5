#include "engines/sat/unroll/lemmas.hpp"

#include <algorithm>
#include <cassert>
#include <cstdlib>
#include <span>
#include <utility>

namespace pbnobs::detail {

std::size_t LemmaBook::exchange(std::vector<Lemma> found, std::size_t margin,
                                std::vector<const Lemma*>& known) {
  const std::lock_guard lock(mutex_);
  for (Lemma& lemma : found) {
    std::sort(lemma.begin(), lemma.end());
    const auto [place, added] = lemmas_.insert(std::move(lemma));
    if (!added) continue;
    margin_ = std::max(margin_, margin);
    in_order_.push_back(&*place);
  }
  const auto fresh = std::span(in_order_).subspan(known.size());
  known.insert(known.end(), fresh.begin(), fresh.end());
  return margin_;
}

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
    for (const Lemma* lemma : known_) add(*lemma, before, solver);
  }
  auto learnt = solver.take_learnt();
  std::stable_sort(learnt.begin(), learnt.end(),
                   [](const auto& a, const auto& b) { return a.size() < b.size(); });
  std::vector<Lemma> found;
  for (const auto& clause : learnt) translate(clause, found);
  const std::size_t old = known_.size();
  margin_ = book_.exchange(std::move(found), margin_ + times - 1, known_);
  for (const Lemma* lemma : std::span(known_).subspan(old)) add(*lemma, 0, solver);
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
  for (std::size_t end = std::max(first_end, span); end < times_ + (ring_ ? span : 0); ++end) {
    clause_.clear();
    for (std::size_t i = 0; i < lemma.size(); ++i) {
      const auto& literals = terms_[i]->literals;
      const std::size_t at = terms_[i]->timeless() ? 0 : (end - span + lemma[i].time) % times_;
      if (at >= literals.size() || literals[at] == 0) break;
      clause_.push_back(lemma[i].negated ? -literals[at] : literals[at]);
    }
    if (clause_.size() == lemma.size()) solver.add(clause_);
  }
}

}  // namespace pbnobs::detail
