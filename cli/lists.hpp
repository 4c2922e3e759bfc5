#pragma once

#include <string>
#include <vector>

#include <pbnobs/variants.hpp>

#include "command.hpp"

// What the lists on a command line say. A name may stand in backticks, as a model has it. An item
// that begins with @ is a file with one item a line, unless the model has a node of that name.

namespace cli {

/// The limits are for reading a pipe.
[[nodiscard]] pbnobs::NodeSet listed_nodes(const pbnobs::Network& network, const NameList& list,
                                           const pbnobs::Limits& limits = {});

/// The same for --targets, where no node means all of them. Throws if an empty file would say that.
[[nodiscard]] pbnobs::NodeSet listed_targets(const pbnobs::Network& network, const NameList& list,
                                             const pbnobs::Limits& limits);
/// The nodes that --forbid lists, and those that --allow does not, if it is given.
[[nodiscard]] pbnobs::NodeSet forbidden_nodes(const pbnobs::Network& network,
                                              const NameList& forbid, const NameList& allow,
                                              const pbnobs::Limits& limits);

/// Reads items such as "a=1". An error also names the `other_form` that the option takes, as in
/// " or 'none'".
[[nodiscard]] pbnobs::FixedLevels listed_values(const pbnobs::Network& network,
                                                const NameList& list,
                                                const std::string& other_form = {},
                                                const pbnobs::Limits& limits = {});

/// Reads values of the form NAME=EXPRESSION.
[[nodiscard]] std::vector<pbnobs::Phenotype> phenotypes_of(const Repeated& definitions);

}  // namespace cli
