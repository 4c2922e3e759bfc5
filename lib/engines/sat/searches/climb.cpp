// Extends a path in a solver until it has no solution. The last two or three lengths take nearly
// all the time, so from the first hard one on the paths are split by the values of a few variables
// (cube and conquer). A cube that has no path of some length has no longer one, so each is done
// once, by whichever thread is free. The threads pass their lemmas on to each other.

#include "engines/sat/searches/climb.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <mutex>

#include "support/ablation.hpp"
#include "support/parallel.hpp"

namespace pbnobs::detail {
namespace {

/// Up to this many slices without an answer, one solver is quicker than setting up more.
constexpr std::size_t slices_alone = 2;
/// Cubes differ widely in their work, so there are 2 to the power of this many for each thread.
constexpr unsigned spare_splits = 2;
/// Each thread holds a formula of its own.
constexpr unsigned most_climbers = 16;

class Climb {
 public:
  Climb(const std::function<Miter()>& start, Sought sought, std::size_t too_long,
        std::atomic<std::size_t>& longest)
      : start_(start), sought_(sought), too_long_(too_long), longest_(longest) {}

  void run() {
    Climber first{start_()};
    const unsigned threads = std::min(available_threads(0), most_climbers);
    if (conquer(first, {}, threads > 1 ? slices_alone : SIZE_MAX)) return;
    const Lemmas::Lemma splits = busiest(first.path, std::bit_width(threads - 1) + spare_splits);
    std::atomic<std::size_t> next = 0;
    const auto work = [&](Climber& climber) {
      for (std::size_t cube = next++; cube >> splits.size() == 0; cube = next++) {
        Lemmas::Lemma clause = splits;
        for (std::size_t i = 0; i < clause.size(); ++i) clause[i].negated = (cube >> i & 1U) != 0;
        conquer(climber, clause, SIZE_MAX);
      }
    };
    parallel_tasks(threads, [&](std::size_t task) {
      if (task == 0) return work(first);
      if (next >> splits.size() != 0) return;
      Climber own{start_()};
      work(own);
    });
  }

 private:
  struct Climber {
    Miter path;
    /// How many of its own rounds are passed on or came from others, and how many of theirs it has.
    std::size_t rounds_given = 0, rounds_taken = 0;
  };

  /// Climbs among the paths that violate `clause`. False if it gave up after `slices` slices.
  bool conquer(Climber& climber, const Lemmas::Lemma& clause, std::size_t slices) {
    Miter& path = climber.path;
    for (bool hard = !clause.empty(); longest_ < too_long_;) {
      while (path.steps() < longest_) path.extend();
      if (sought_ != Sought::cycle)
        path.demand_wrong_pair(sought_ == Sought::stem ? 0 : path.steps());
      if (hard && is_on("lemmas")) exchange_lemmas(climber);
      if (!clause.empty()) path.assume_false(placed(clause, path.steps()));
      const Miter::Result result = path.solve(path.region(), conflict_limit(0));
      if (result == Miter::Result::unsatisfiable) break;
      if (result == Miter::Result::unknown) {
        if (std::exchange(hard, true) && --slices == 0) return false;
        continue;
      }
      for (std::size_t known = longest_;
           known <= path.steps() && !longest_.compare_exchange_weak(known, path.steps() + 1);) {
      }
    }
    return true;
  }

  void exchange_lemmas(Climber& climber) {
    Miter& path = climber.path;
    path.repeat_lemmas(Lemmas::Hold::on_paths);
    const auto& own = path.lemmas()->rounds();
    std::vector<Lemmas::Round> news;
    {
      const std::lock_guard lock(mutex_);
      for (; climber.rounds_taken < shared_.size() &&
             shared_[climber.rounds_taken].times <= path.steps() + 1;
           ++climber.rounds_taken)
        news.push_back(shared_[climber.rounds_taken]);
      // It will meet its own rounds again, and then finds that it knows their lemmas.
      for (; climber.rounds_given < own.size(); ++climber.rounds_given)
        shared_.push_back(own[climber.rounds_given]);
    }
    for (const Lemmas::Round& round : news) path.adopt(round);
    climber.rounds_given = own.size();
  }

  /// The end of a tail is a tail, and the start of any other path is a path. So a cube can be ruled
  /// out for good only if its times count from that side. This turns such times into the path's,
  /// and back.
  [[nodiscard]] Lemmas::Lemma placed(Lemmas::Lemma clause, std::size_t steps) const {
    for (auto& term : clause) {
      if (sought_ == Sought::tail) term.time = static_cast<std::uint32_t>(steps) - term.time;
    }
    return clause;
  }

  /// The quantities that the lemmas name most often. An input counts at all times at once.
  [[nodiscard]] Lemmas::Lemma busiest(const Miter& path, std::size_t count) const {
    if (path.lemmas() == nullptr) return {};
    std::map<Lemmas::Term, std::size_t> mentions;
    for (const auto& [times, lemmas] : path.lemmas()->rounds()) {
      for (const Lemmas::Lemma& lemma : lemmas) {
        for (const auto& [name, time, negated] : placed(lemma, times - 1)) {
          if (Miter::names_cell(name))
            ++mentions[{name, path.lemmas()->timeless(name) ? 0 : time, false}];
        }
      }
    }
    Lemmas::Lemma terms;
    while (terms.size() < count && !mentions.empty()) {
      const auto most =
          std::ranges::max_element(mentions, {}, [](const auto& entry) { return entry.second; });
      terms.push_back(most->first);
      mentions.erase(most);
    }
    return terms;
  }

  const std::function<Miter()>& start_;
  const Sought sought_;
  const std::size_t too_long_;
  std::atomic<std::size_t>& longest_;
  std::mutex mutex_;
  std::vector<Lemmas::Round> shared_;
};

}  // namespace

void climb(const std::function<Miter()>& start, Sought sought, std::size_t too_long,
           std::atomic<std::size_t>& longest) {
  if (longest < too_long) Climb(start, sought, too_long, longest).run();
}

}  // namespace pbnobs::detail
