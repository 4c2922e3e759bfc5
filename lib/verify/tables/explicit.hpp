#pragma once

#include <algorithm>
#include <atomic>
#include <mutex>
#include <optional>

#include <pbnobs/witness.hpp>

#include "algebra/tables.hpp"
#include "verify/question/claim.hpp"
#include "verify/question/wiring.hpp"

namespace pbnobs::detail::audit {

/// What the threads of one search of the tables share. They may take `work` transitions in all.
struct SharedSearch {
  SharedSearch(const Wiring& of, const StateTables& tables, const Claim& claim, double work)
      : wiring(of),
        readings(tables.readings(claim.read, of.budget)),
        deepest(claim.horizon.value_or(SIZE_MAX)),
        work_left(static_cast<std::int64_t>(std::min(work, 0x1p62))) {}

  [[nodiscard]] bool over() const { return insufficient || work_left < 0; }

  const Wiring& wiring;
  std::vector<std::uint32_t> readings;
  std::size_t deepest;
  std::atomic<std::int64_t> work_left;
  std::atomic<bool> insufficient = false;
};

/// The checks that go through all 2^n states.
class Explicit {
 public:
  explicit Explicit(const Wiring& wiring) : wiring_(wiring) {}

  /// The transitions that one look at every state takes; infinity if the tables would not fit.
  [[nodiscard]] double size() const;

  /// Whether every pair that the witness's pair can reach is look-alike. Threads may share this.
  [[nodiscard]] bool stays_look_alike(const Witness& witness);
  /// For the finite-time guarantee. It gives up after about `work` transitions.
  [[nodiscard]] Finding check_finite_time(const Claim& claim, double work);
  /// The same where the question is not `Terms::plain`, as with targets.
  [[nodiscard]] Finding check_targets(const Claim& claim, double work);
  /// For the guarantees `asymptotic` and `possible`.
  [[nodiscard]] Finding check_in_probability(const Claim& claim);

 private:
  /// Made on first use. Throws `Interrupted` if they do not fit.
  const StateTables& tables();

  const Wiring& wiring_;
  mutable std::mutex mutex_;
  std::optional<StateTables> tables_;
};

}  // namespace pbnobs::detail::audit
