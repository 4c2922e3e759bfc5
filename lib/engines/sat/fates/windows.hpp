#pragma once

#include <vector>

#include "engines/sat/fates/pair_solver.hpp"

namespace pbnobs::detail {

/// Finds pairs of cells that `read` confuses, and that depart from `cell` only within a *window* of
/// about `size` signals. As in `PairSolver::collect`, they are added to `found`, and their allowed
/// nodes to `read`. It proves nothing where it finds none. Each seed cuts the windows anew.
void search_windows(const Fragment& fragment, const Background& cell, std::size_t size,
                    std::uint64_t seed, NodeSet& read, std::vector<Witness>& found,
                    const Budget& budget);

}  // namespace pbnobs::detail
