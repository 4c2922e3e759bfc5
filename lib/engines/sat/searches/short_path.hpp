#pragma once

#include "engines/sat/unroll/miter.hpp"

namespace pbnobs::detail {

/// A second path, which helps the proof that a region has no cycle. It asks for one node at a time
/// whether that can differ near the end, and grows only when all of them can. So it stays short,
/// and learns cheaply the lemmas that the long path would learn dearly.
class ShortPath {
 public:
  ShortPath(const Dynamics& dynamics, const Region& region, LemmaBook& book, const Budget& budget);

  /// Does a slice of the work. After `satisfiable` the path holds a run, and `unsatisfiable` says
  /// that it has none at all.
  [[nodiscard]] Miter::Result advance();
  [[nodiscard]] Miter& path() { return path_; }

 private:
  /// The nodes worth a question, of those that are not yet known to differ at this time.
  [[nodiscard]] Region open_questions(std::size_t time);

  const Dynamics& dynamics_;
  LemmaBook& book_;
  const Budget& budget_;
  Miter path_;
  std::size_t depth_ = first_depth;
  Region may_differ_, feedback_, can_differ_;
  std::size_t turn_ = 0;
};

}  // namespace pbnobs::detail
