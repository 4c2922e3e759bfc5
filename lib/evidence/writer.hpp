#pragma once

#include <span>

#include <pbnobs/solve.hpp>

#include "json/writer.hpp"
#include "model/model.hpp"

namespace pbnobs::detail {

/// Writes the library's types by the names of their nodes. Evidence and reports spell them alike.
class ResultWriter : public JsonWriter {
 public:
  ResultWriter(std::ostream& out, const Model& model, Letters letters = Letters::ascii)
      : JsonWriter(out, letters), model_(model) {}

  ResultWriter& operator[](std::string_view key) {
    JsonWriter::operator[](key);
    return *this;
  }

  void names(const std::vector<NodeId>& nodes);
  void names(const NodeSet& nodes);
  /// {"a": 1, "b": 0}.
  void values(const FixedLevels& values);
  /// The same for every node. If `known` has a size, the nodes outside it are null.
  void state(const State& state, const NodeSet& known = {});

  /// These two write members, and leave the braces to the caller. The keys that came after
  /// `version` of evidence are left out where they say nothing.
  void question_members(const Question& question, Cost version = 1);
  /// Unless `numbered`, the variants are left out where both are the first.
  void witness_members(const Witness& witness, bool numbered = false);

 private:
  [[nodiscard]] const std::string& name(NodeId node) const;
  void variant_list(const std::vector<Variant>& variants);
  void switching_members(const Switching& switching);
  /// With levels, `inputs` are those after each step, and may end early.
  void steps(const std::vector<Witness::Step>& steps, std::span<const FixedLevels> inputs);
  /// The members of a witness that speak of states, without levels and with them.
  void value_members(const Witness& witness);
  void level_members(const Witness::Levels& levels, Witness::Kind kind);

  const Model& model_;
};

}  // namespace pbnobs::detail
