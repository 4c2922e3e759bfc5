#pragma once

#include <functional>
#include <string>
#include <vector>

#include <pbnobs/solve.hpp>

#include "support/specimen.hpp"

namespace testing {

/// A network, a question about it, and a sensor set to check. Every set has the network's size.
struct Trial {
  Recipe recipe;
  pbnobs::SolveOptions options;
  pbnobs::NodeSet sensors;
  /// If not empty, the rules of each variant.
  std::vector<Recipe> models{};
  /// Whether the last node is given to the library as a phenotype. No rule reads it then.
  bool phenotype = false;
};

/// Every combination of the goals but fates with the other options of one network. Where one has
/// `targets`, a trial draws them.
std::vector<pbnobs::Question> kinds_of_question();
/// The rest of what the library answers: fates, spare sensors and variants. Where one has
/// `variants`, a trial draws them.
std::vector<pbnobs::Question> kinds_of_laboratory_question();

/// One seed in three also has measured nodes, forbidden nodes and costs, and one in four fixed
/// nodes. One in four of a laboratory's markers or fates with targets has a phenotype.
Trial random_trial(std::uint64_t seed, const pbnobs::Question& kind, std::size_t most_nodes);
/// The same on a network with levels. Up to 6 nodes it has at most 4 times the states of a Boolean
/// one with `most_nodes`, and above that 8 times.
Trial random_trial_with_levels(std::uint64_t seed, const pbnobs::Question& kind,
                               std::size_t most_nodes);

struct Result {
  /// What is wrong; empty if nothing is.
  std::string fault{};
  /// Whether two methods at least were compared. A time limit can prevent that.
  bool compared = false;
};

/// Solves and checks with every engine that takes the question, and verifies the evidence. Up to 6
/// nodes the answers must be the oracle's, and above that each other's.
Result run_trial(const Trial& trial);

/// Drops nodes, subnetworks, rules, levels, regulators and options for as long as the trial
/// `fails`.
Trial shrink(Trial trial, const std::function<bool(const Trial&)>& fails);

/// As a model file, with the options in a comment.
std::string describe(const Trial& trial);

}  // namespace testing
