#pragma once

#include <string>
#include <vector>

#include <pbnobs/variants.hpp>

namespace pbnobs::detail::audit {

/// What evidence records of one of its models.
struct ModelRecord {
  std::string fingerprint;
  /// The name of its first variant, for messages.
  std::string variant{};
};

/// For each record, its model among those `given`, which may come in any order. The first gets the
/// phenotypes, and the others are aligned with it. Throws `Refuted` if a model is missing, or one
/// is left over. Models that differ in few states can share a fingerprint, so each serves once.
[[nodiscard]] std::vector<Network> matching_models(const std::vector<ModelRecord>& records,
                                                   const std::vector<Phenotype>& phenotypes,
                                                   const std::vector<NamedNetwork>& given);

}  // namespace pbnobs::detail::audit
