#pragma once

#include <optional>
#include <span>
#include <string>

#include "model/draft.hpp"
#include "model/program.hpp"

namespace pbnobs::detail {

/// Several formats say when a node turns on and also when it turns off, and the two may clash.
/// Only real levels count: a node that is at least 2 is at least 1.
class OverlapCheck {
 public:
  OverlapCheck(Draft& draft, Meter& meter) : draft_(draft), meter_(meter), cutter_(draft.graph()) {}

  /// Whether both can hold at once; nothing if that is too hard to tell.
  [[nodiscard]] std::optional<bool> overlap(Expr a, Expr b);
  /// Throws `Error` if both can hold. `owner` begins the message.
  void run(Expr off, Expr on, const std::string& owner, Position at);
  /// The same for any two of `terms`, which has one for each level from 0 up.
  void run(std::span<const Expr> terms, const std::string& owner, Position at);

 private:
  Draft& draft_;
  Meter& meter_;
  ProgramCutter cutter_;
  std::optional<Budget> budget_;
};

}  // namespace pbnobs::detail
