#pragma once

#include <vector>

#include "report/description.hpp"

namespace pbnobs::detail {

/// Sums up distinct sets as what they share and the free choices that remain, with no loss: the
/// sets {a, c}, {a, d}, {b, c} and {b, d} are "one of a, b" and "one of c, d".
void tell_choices(Page& page, const Network& network, const std::vector<NodeSet>& sets);

/// The nodes that are in all of `sets`, of which there is at least one.
[[nodiscard]] NodeSet shared_by(const std::vector<NodeSet>& sets);

}  // namespace pbnobs::detail
