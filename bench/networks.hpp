#pragma once

#include <set>
#include <string>
#include <vector>

#include <pbnobs/network.hpp>

namespace bench {

/// Random, with one output.
pbnobs::Network invertible(std::size_t nodes, std::size_t subnetworks, std::uint64_t seed);

/// A Fibonacci register: the feedback is x1 XOR a quadratic function of the other cells.
pbnobs::Network shift_register(std::size_t cells);

/// Two subnetworks in which `percent` of the nodes have the rules of an invertible network, and
/// the others have uniformly random rules of two regulators.
pbnobs::Network blend(std::size_t nodes, std::size_t percent, std::uint64_t seed);

/// One of the plain shapes of `shapes.cpp`, by its name.
pbnobs::Network shape_network(const std::string& name, std::size_t nodes);

/// The nodes that each node's rules name.
std::vector<std::set<std::size_t>> regulators_of(const pbnobs::Network& network);

/// In a published model these are mostly phenotypes.
pbnobs::NodeSet read_by_no_rule(const pbnobs::Network& network);

}  // namespace bench
