#include "engines/sat/searches/short_path.hpp"

#include "engines/sat/local/feedback.hpp"

namespace pbnobs::detail {
namespace {

/// The path grows by one step in this many.
constexpr std::size_t growth_share = 4;

}  // namespace

ShortPath::ShortPath(const Dynamics& dynamics, const Region& region, LemmaBook& book,
                     const Budget& budget)
    : dynamics_(dynamics),
      book_(book),
      budget_(budget),
      path_(Miter::path(dynamics, region, budget)) {}

Miter::Result ShortPath::advance() {
  while (path_.steps() < depth_) path_.extend();
  path_.repeat_lemmas(book_);
  const std::size_t time = late_time(depth_);
  const Region questions = open_questions(time);
  if (questions.empty()) {
    depth_ += depth_ / growth_share;
    can_differ_.clear();
    return path_.solve(path_.region(), conflict_limit(0));
  }
  const Signal node = questions[turn_++ % questions.size()];
  const auto result = path_.solve_differing(node, time, conflict_limit(0));
  if (result == Miter::Result::satisfiable)
    can_differ_ = joined(can_differ_, path_.differing(time));
  return result;
}

/// Once the nodes of a feedback vertex set agree, so do all.
Region ShortPath::open_questions(std::size_t time) {
  if (Region nodes = path_.may_differ(time); nodes != may_differ_) {
    feedback_ = cut_feedback(dynamics_, nodes, nodes, budget_).value_or(nodes);
    may_differ_ = std::move(nodes);
  }
  return without(feedback_, can_differ_);
}

}  // namespace pbnobs::detail
