#pragma once

#include <exception>
#include <memory>

#include "noise/exact/chain.hpp"
#include "noise/process/filter.hpp"

namespace pbnobs::detail {

/// A filter of doubles throws this before a step in which a probability could underflow. Start the
/// series again with a wide one.
struct Underflow : std::exception {};

enum class NumberRange { doubles, wide };

/// The filter that has a probability for every state.
[[nodiscard]] std::unique_ptr<Filter> exact_filter(const Chain& chain, NumberRange range,
                                                   const Budget& budget);

}  // namespace pbnobs::detail
