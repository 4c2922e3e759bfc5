#pragma once

#include <string>
#include <vector>

#include <pbnobs/question.hpp>

namespace pbnobs {

/// What a user should hear before trusting an answer to `question`: that the model was made for
/// another order of updates, or that a node acts as an input and is not taken for one.
[[nodiscard]] std::vector<std::string> warnings_about(const Network& network,
                                                      const Question& question);

}  // namespace pbnobs
