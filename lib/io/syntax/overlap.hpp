#pragma once

#include <optional>
#include <string>

#include "model/draft.hpp"
#include "model/program.hpp"

namespace pbnobs::detail {

/// Several formats say when a node turns on and also when it turns off, and the two may clash.
class OverlapCheck {
 public:
  OverlapCheck(Draft& draft, Meter& meter) : draft_(draft), meter_(meter), cutter_(draft.graph()) {}

  /// Whether both can hold at once; nothing if that is too hard to tell.
  [[nodiscard]] std::optional<bool> overlap(Expr a, Expr b);
  /// Throws `Error` if both can hold. `owner` begins the message.
  void run(Expr off, Expr on, const std::string& owner, Position at);

 private:
  Draft& draft_;
  Meter& meter_;
  ProgramCutter cutter_;
  std::optional<Budget> budget_;
};

}  // namespace pbnobs::detail
