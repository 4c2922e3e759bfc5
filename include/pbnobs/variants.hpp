#pragma once

#include <string>
#include <vector>

#include <pbnobs/question.hpp>

// Putting a laboratory's question together: its phenotypes, its mutants and its models.

namespace pbnobs {

/// A trait in the user's own words, such as {"Dying", "Casp3 & !BCL2"}.
struct Phenotype {
  std::string name{};
  std::string expression{};

  bool operator==(const Phenotype&) const = default;
};

/// The network with one more node for each phenotype, after its own. In every question such a node
/// is a target and takes no sensor, and only markers and fates can be asked. Throws `Error` if a
/// name is taken, or an expression is not about nodes of the network.
[[nodiscard]] Network with_phenotypes(const Network& network, const std::vector<Phenotype>& added);
/// Those nodes.
[[nodiscard]] NodeSet phenotypes(const Network& network);

struct NamedNetwork {
  std::string name;
  Network network;
};

/// Each model under each condition, for a question about the first model. A condition is a
/// `Variant` with no model. Nodes and outputs are matched by name, and one that a model lacks is an
/// `Error`. One model with no condition gives no variants.
[[nodiscard]] std::vector<Variant> variants_of(const std::vector<NamedNetwork>& models,
                                               const std::vector<Variant>& conditions = {});

}  // namespace pbnobs
