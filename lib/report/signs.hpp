#pragma once

#include <map>
#include <span>

#include "model/model.hpp"
#include "model/program.hpp"

namespace pbnobs::detail {

/// What turning a regulator on can do to a rule's value.
struct Sign {
  bool activates = false;
  bool inhibits = false;
};

/// For each variable that the rules name. The sign is that of the function, however it is written:
/// in (a & !b) | (a & b), b does nothing. Where a rule is too hard to tell, it has both.
[[nodiscard]] std::map<std::uint32_t, Sign> signs_in(ProgramCutter& cutter,
                                                     std::span<const Expr> rules);

}  // namespace pbnobs::detail
