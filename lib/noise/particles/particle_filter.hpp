#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

#include "noise/process/filter.hpp"
#include "support/budget.hpp"

namespace pbnobs::detail {

/// With fewer effective particles than this, chance alone may move a probability by 0.05.
inline constexpr double collapsed_below = 100;

/// Throws `Error` unless the options ask for a number of particles that can be used.
void check_particles(const FilterOptions& options);

/// The filter that follows a sample of `count` states.
[[nodiscard]] std::unique_ptr<Filter> particle_filter(const Process& process, std::size_t count,
                                                      std::uint64_t seed, const Budget& budget);

/// About how many nanoseconds one thread takes for a step of one particle.
[[nodiscard]] double particle_cost(const Process& process);

}  // namespace pbnobs::detail
