#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <pbnobs/witness.hpp>

#include "verify/question/wiring.hpp"

namespace pbnobs::detail::audit {

/// Whether something holds for all pairs that fit a pattern, or for none. `sometimes` claims
/// neither.
enum class Holds : std::uint8_t { sometimes, never, always };

/// The nodes that may differ after the step, if these do before it: their readers, and those on
/// which the copies may take different rules.
[[nodiscard]] std::vector<std::uint32_t> exposed_nodes(const Wiring& wiring,
                                                       const Witness::Step& step,
                                                       const std::vector<std::uint32_t>& differing);
/// The outputs that read them.
[[nodiscard]] std::vector<std::uint32_t> exposed_outputs(
    const Wiring& wiring, const std::vector<std::uint32_t>& differing);

/// Runs two copies along the steps of a witness, each rule exactly. The differences go forward
/// through the rules that read them, and values are worked out backward as they are needed, so the
/// rest of the network costs nothing.
class Replay {
 public:
  explicit Replay(const Wiring& wiring);

  /// Goes to step 0 of `run`, whose lists are sorted and whose switching values exist. A node
  /// that is neither on nor off is false if `concrete`, else unknown.
  void start(const Witness& run, bool concrete);
  void advance();

  /// Whether the node is true in the first copy, at any step of the run.
  [[nodiscard]] Holds value(std::uint32_t node, std::size_t step);
  /// The nodes that may differ now.
  [[nodiscard]] const std::vector<std::uint32_t>& differences() const { return differences_; }
  [[nodiscard]] Holds differs(std::uint32_t node) const { return differs_[node]; }
  /// The outputs that may differ now.
  [[nodiscard]] std::vector<std::uint32_t> differing_outputs();

 private:
  [[nodiscard]] std::size_t cell(std::uint32_t node, std::size_t step) const {
    return step * wiring_.model.size() + node;
  }
  void remember(std::uint32_t node, std::size_t step, Holds value);
  void set_differences(const std::vector<std::pair<std::uint32_t, Holds>>& differences);
  /// Whether `first` in the first copy differs, now, from `second` in the second.
  [[nodiscard]] Holds compare(Expr first, Expr second);
  /// The same at `step`; without `second`, whether `first` is true. The values are known.
  [[nodiscard]] Holds decide(Expr first, std::optional<Expr> second, std::size_t step);
  template <class Logic, class Value, class Unknown>
  Value evaluate(Expr first, std::optional<Expr> second, std::size_t step, Logic& logic,
                 std::vector<Value>& slots, const Unknown& unknown) const;

  const Wiring& wiring_;
  const Witness* run_ = nullptr;
  bool concrete_ = false;
  std::size_t now_ = 0;
  std::vector<std::optional<Holds>> values_;  // by `cell`
  std::vector<std::size_t> remembered_;
  std::vector<Holds> differs_;
  std::vector<std::uint32_t> differences_;
  std::vector<std::pair<std::uint32_t, std::size_t>> pending_;
  std::vector<std::uint32_t> unknowns_;
  std::vector<Bits> slots_;
};

}  // namespace pbnobs::detail::audit
