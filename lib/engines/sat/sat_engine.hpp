#pragma once

#include <memory>

#include "engines/sat/rules/dynamics.hpp"
#include "problem/engine.hpp"

namespace pbnobs::detail {

/// The SAT engine for runs of two copies, as `dynamics` couples them.
[[nodiscard]] std::unique_ptr<ObstructionFinder> make_run_finder(
    std::shared_ptr<const Dynamics> dynamics, const Budget& budget, const NodeSet& always_read);

/// The same for copies that may be in different subnetworks.
[[nodiscard]] std::unique_ptr<ObstructionFinder> make_hidden_mode_finder(const Problem& problem,
                                                                         const Budget& budget);

}  // namespace pbnobs::detail
