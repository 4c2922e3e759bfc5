#include "engines/sat/unroll/lemma_store.hpp"

#include <algorithm>

#include "support/ablation.hpp"

namespace pbnobs::detail {
namespace {

constexpr std::size_t regions_kept = 8;
/// Two regions are alike if at most one in this many of their nodes is not in both.
constexpr std::size_t likeness = 6;
/// A search with fewer rounds is quicker done anew.
constexpr std::size_t rounds_worth_keeping = 3;

bool alike(const Region& a, const Region& b) {
  const std::size_t all = joined(a, b).size();
  return likeness * (2 * all - a.size() - b.size()) <= all;
}

}  // namespace

void LemmaStore::keep(const Miter& path) {
  if (path.lemmas() == nullptr || path.lemmas()->rounds().size() < rounds_worth_keeping) return;
  auto rounds = std::make_shared<const std::vector<Lemmas::Round>>(path.lemmas()->rounds());
  const std::lock_guard lock(mutex_);
  std::erase_if(latest_, [&](const auto& entry) { return entry.first == path.region(); });
  if (latest_.size() == regions_kept) latest_.erase(latest_.begin());
  latest_.emplace_back(path.region(), std::move(rounds));
}

LemmaStore::Rounds LemmaStore::near(const Region& region) const {
  const std::lock_guard lock(mutex_);
  const auto entry = std::find_if(latest_.rbegin(), latest_.rend(),
                                  [&](const auto& each) { return alike(each.first, region); });
  return entry == latest_.rend() ? nullptr : entry->second;
}

bool Replay::catch_up(Miter& path, std::size_t depth, const std::atomic<bool>& give_up) {
  while (path.steps() < depth && !give_up) path.extend();
  if (depth < 2 * first_depth || !is_on("carried lemmas")) return false;
  if (!std::exchange(asked_, true)) rounds_ = store_.near(path.region());
  for (; rounds_ && next_ < rounds_->size() && !give_up; ++next_) {
    if ((*rounds_)[next_].times > depth + 1) return true;
    path.prove_again((*rounds_)[next_]);
  }
  return false;
}

void Replay::store(const Miter& path) const {
  if (!rounds_ || next_ == rounds_->size()) store_.keep(path);
}

}  // namespace pbnobs::detail
