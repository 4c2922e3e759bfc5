#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "model/model.hpp"

// What the writer and the reader of evidence agree on. docs/evidence.md describes the file.

namespace pbnobs::detail {

inline constexpr std::string_view evidence_format = "pbnobs-evidence";
/// Version 2 adds targets, fixed nodes, markers, and reconstructibility with hidden switching.
/// Version 3 adds fates, phenotypes, variants and spare sensors.
/// Version 4 is for networks with levels, and for those alone.
inline constexpr Cost version_with_levels = 4, latest_version = 4;

/// The oldest version that can express the question. That is the one we write, so that older
/// releases can check it.
[[nodiscard]] Cost least_version(const Model& model, const Question& question);

/// A hash of what the rules do on 256 states, so it does not depend on how they are written, nor
/// on the order of the nodes. It leaves the phenotypes out. It only tells which model is meant:
/// nothing is proved by it. With levels, it covers each node's top and the level that each rule
/// gives.
[[nodiscard]] std::string fingerprint(const Model& model);

/// The number of each variant's model. The network's own is 1, and the others follow as they come.
[[nodiscard]] std::vector<std::size_t> model_numbers(const Model& model,
                                                     const std::vector<Variant>& variants);

/// A cost of 1, in the units of these costs.
[[nodiscard]] Cost cost_of_one(const Costs& costs);

}  // namespace pbnobs::detail
