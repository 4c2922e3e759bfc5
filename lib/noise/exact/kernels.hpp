#pragma once

#include <array>
#include <cstddef>
#include <vector>

// The inner loops of the exact filter, in vector instructions. Each works on an array of
// probabilities whose size is a power of two, and whose index is a state or some of its bits.

namespace pbnobs::detail {

/// The loops for one instruction set.
struct BeliefKernels {
  /// Shorter arrays are left to plain loops.
  static constexpr std::size_t least_size = 16;

  struct Summary {
    double sum = 0;
    /// The least value that is not 0.
    double least = 1;
  };

  /// Each of `count` bits from `first` on stays with the probability `keep`, and flips with the
  /// probability `move`, which is no greater.
  void (*flip_bits)(double* values, std::size_t size, unsigned first, unsigned count, double keep,
                    double move);
  /// The same for one bit, where `share` of each value of `source` may flip into `values` too.
  void (*perturb_bit)(double* values, const double* source, std::size_t size, unsigned bit,
                      double keep, double move, double share);
  /// Multiplies each value by its weight and by `factor`.
  Summary (*weigh)(double* values, const double* weights, double factor, std::size_t size);
  /// Writes the sum of the two halves to `folded`, which may be `values`, and gives each one's
  /// total.
  std::array<double, 2> (*fold)(const double* values, std::size_t size, double* folded);
  /// Writes `belief` × `future` to `product`, and clears `future` where `belief` is 0.
  void (*meet)(const double* belief, double* future, double* product, std::size_t size);
};

/// Those that this processor can run, fastest first. The last runs on any.
[[nodiscard]] std::vector<const BeliefKernels*> usable_belief_kernels();

}  // namespace pbnobs::detail
