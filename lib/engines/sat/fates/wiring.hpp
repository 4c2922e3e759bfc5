#pragma once

#include "engines/sat/rules/dynamics.hpp"

namespace pbnobs::detail {

/// A directed graph: for each signal, those that its edges lead to.
using Edges = Lists<Signal>;

[[nodiscard]] Edges reversed(const Edges& edges);

/// The strongly connected components. An edge that leaves one leads to an earlier one. Within
/// each, every signal but the first comes after one that has an edge to it.
[[nodiscard]] Lists<Signal> strong_components(const Edges& edges);

}  // namespace pbnobs::detail
