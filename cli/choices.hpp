#pragma once

#include <iosfwd>
#include <vector>

#include <pbnobs/network.hpp>

namespace cli {

/// Sums up distinct sets as what they share and the free choices that remain, with no loss: the
/// sets {a, c}, {a, d}, {b, c} and {b, d} are "one of a, b" and "one of c, d".
void print_choices(std::ostream& out, const pbnobs::Network& network,
                   const std::vector<pbnobs::NodeSet>& sets);

/// The nodes that are in all of `sets`, of which there is at least one.
[[nodiscard]] pbnobs::NodeSet shared_by(const std::vector<pbnobs::NodeSet>& sets);

}  // namespace cli
