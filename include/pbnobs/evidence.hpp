#pragma once

#include <cstddef>
#include <filesystem>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <pbnobs/solve.hpp>
#include <pbnobs/variants.hpp>

namespace pbnobs {

/// Writes `solution`, the question that it answers and its obstructions as versioned JSON.
void write_evidence(std::ostream& out, const Network& network, const SolveOptions& options,
                    const Solution& solution);

/// One obstruction as a JSON object, in the form that evidence has.
[[nodiscard]] std::string witness_json(const Network& network, const Witness& witness);

struct Verification {
  enum class Result {
    valid,    ///< every claim of the evidence is proved
    invalid,  ///< a claim is false or unsupported, or the evidence is for another model
    limit,    ///< a limit was reached first
  };

  Result result = Result::limit;
  /// What is wrong, or which limit was reached.
  std::string reason{};
  /// The question, the costs and the forbidden nodes that the evidence speaks of. They come from
  /// the file, so check that they are yours.
  SolveOptions options{};
  /// What the evidence claims. Both are left as they are here if it is for another model.
  Solution solution{};
  /// The network that `options` and `solution` are about, unless that is the (first) one given: it
  /// has the evidence's phenotypes, and the node order of the evidence's first model.
  std::optional<Network> network{};
};

/// Checks evidence with code of its own: it replays the obstructions, and proves the lower bound,
/// the forced nodes, completeness, and each set's sufficiency and horizon afresh.
/// Throws `Error` if the text is not evidence at all.
[[nodiscard]] Verification verify(const Network& network, std::string_view evidence,
                                  const Limits& limits = {});
[[nodiscard]] Verification verify(const Network& network, std::istream& evidence,
                                  const Limits& limits = {});
[[nodiscard]] Verification verify_file(const Network& network, const std::filesystem::path& path,
                                       const Limits& limits = {});
/// The same for evidence about several models. Give all of them, in any order; their names serve
/// only the messages.
[[nodiscard]] Verification verify_models(const std::vector<NamedNetwork>& models,
                                         std::string_view evidence, const Limits& limits = {});
[[nodiscard]] Verification verify_models(const std::vector<NamedNetwork>& models,
                                         std::istream& evidence, const Limits& limits = {});

/// A formula in DIMACS that is unsatisfiable exactly if the readings y(0..`steps`) of `sensors`
/// answer `question`. Throws `Error` unless the guarantee is finite-time, and for fates and
/// variants.
void write_dimacs(std::ostream& out, const Network& network, const NodeSet& sensors,
                  std::size_t steps, const Question& question = {});
/// The same claim as a combinational circuit in binary AIGER: its one output is never true.
void write_aiger(std::ostream& out, const Network& network, const NodeSet& sensors,
                 std::size_t steps, const Question& question = {});

enum class ClaimFormat { dimacs, aiger };

struct ExportOptions {
  ClaimFormat format = ClaimFormat::dimacs;
  std::size_t steps = 0;
  Question question{};
  Limits limits{};
};

/// Either of those under limits. Reaching one throws `TooLarge`, and may leave the text cut short.
/// A formula that takes only some hundredths of a second is written whatever they say.
void write_claim(std::ostream& out, const Network& network, const NodeSet& sensors,
                 const ExportOptions& options);

}  // namespace pbnobs
