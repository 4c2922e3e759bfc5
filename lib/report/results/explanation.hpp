#pragma once

#include <pbnobs/paper.hpp>

#include "report/description.hpp"

namespace pbnobs::detail {

/// The paper's steps in δ notation, with every list cut after `most` items. With `latex`, the page
/// is given LaTeX instead of plain text.
void tell_steps(Page& page, const Explanation& steps, const NodeSet& measured, std::size_t most,
                bool latex);

/// The last of those lines: the minimum sets, or why there are none.
[[nodiscard]] std::string conclusion(const Explanation& steps, std::size_t most, bool latex);

}  // namespace pbnobs::detail
