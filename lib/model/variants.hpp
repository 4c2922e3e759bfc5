#pragma once

#include <string>

#include "model/model.hpp"

namespace pbnobs::detail {

/// The rules of `other` on the nodes and outputs of `first`, which are matched by name and keep the
/// order of `first`. It gets the phenotypes of `first` too. Throws an `Error` that calls the two
/// models by these names, if one lacks a node or an output of the other.
[[nodiscard]] Network aligned(const Network& first, const std::string& first_name,
                              const Network& other, const std::string& other_name);

/// One variant as a network and a question of its own, with no variants.
struct SingleVariant {
  Network network;
  Question question;
};

/// Its condition joins the fixed values. Throws `Error` if the two disagree.
[[nodiscard]] SingleVariant single_variant(const Network& network, const Question& question,
                                           std::size_t variant);

/// What messages and tables call a variant: its name, or else its number from 1.
[[nodiscard]] std::string variant_name(const Question& question, std::size_t variant);

/// The inputs that the observer knows under `Inputs::known`, in whichever variant: those that every
/// model has. A fixed node is none, and neither is one that the condition of a hidden variant
/// fixes.
[[nodiscard]] NodeSet common_inputs(const Network& network, const Question& question);

/// Whether the goal takes a single reading, so that neither the order of updates nor the switching
/// matters.
[[nodiscard]] bool takes_one_reading(const Question& question);

/// The nodes that must be determined: the question's and the phenotypes, or all if there are none.
[[nodiscard]] NodeSet targets_of(const Network& network, const Question& question);

}  // namespace pbnobs::detail
