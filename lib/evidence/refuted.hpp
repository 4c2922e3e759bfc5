#pragma once

#include <stdexcept>

namespace pbnobs::detail::audit {

/// A claim of the evidence does not hold; `what()` says why.
struct Refuted : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace pbnobs::detail::audit
