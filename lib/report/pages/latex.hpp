#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "report/pages/page.hpp"

// LaTeX that needs only the packages and fonts of a basic TeX installation.

namespace pbnobs::detail {

/// A whole document. Unlike the other pages it is given LaTeX, which the functions below make.
[[nodiscard]] std::unique_ptr<Page> latex_page(std::ostream& out, std::string_view title);

/// Any text, so that it is printed and never run. A character that the basic fonts lack is shown
/// by its code, as in [U+4E2D].
[[nodiscard]] std::string latex_text(std::string_view text);
/// The same for a list of names.
[[nodiscard]] std::string latex_names(const std::vector<std::string>& names);

/// Typesets a formula of our own from its plain form: "R1(Γ) = δ64{4, 5}" gets its subscripts,
/// Greek letters and braces, and may break between its numbers.
[[nodiscard]] std::string latex_formula(std::string_view plain);

}  // namespace pbnobs::detail
