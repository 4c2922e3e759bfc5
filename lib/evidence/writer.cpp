#include "evidence/writer.hpp"

#include <algorithm>
#include <ostream>
#include <sstream>

#include <pbnobs/evidence.hpp>
#include <pbnobs/names.hpp>

#include "evidence/format.hpp"
#include "model/levels.hpp"
#include "support/sets.hpp"

namespace pbnobs {
namespace detail {

const std::string& ResultWriter::name(NodeId node) const {
  if (index(node) >= model_.size()) throw Error("a result names a node that the network lacks");
  return model_.names[index(node)];
}

void ResultWriter::names(const std::vector<NodeId>& nodes) {
  list(nodes, [&](NodeId node) { value(name(node)); });
}

void ResultWriter::names(const NodeSet& nodes) {
  names(members<NodeId>(sized(nodes, model_, "a set of nodes")));
}

void ResultWriter::values(const FixedLevels& values) {
  object([&] {
    for (const auto& [node, level] : values) (*this)[name(node)].value(level);
  });
}

void ResultWriter::state(const State& state, const NodeSet& known) {
  const std::vector<Level> levels = levels_of(model_, state);
  object([&] {
    for (std::size_t node = 0; node < levels.size(); ++node) {
      const bool unknown = node < known.size() && !known[node];
      (*this)[model_.names[node]].verbatim(unknown ? "null" : std::to_string(levels[node]));
    }
  });
}

void ResultWriter::question_members(const Question& question, Cost version) {
  const auto& [goal, inputs, guarantee, switching, measured, targets, fixed_values, variants,
               variant, spare, fixed_levels] = question;
  const FixedLevels fixed = all_fixed(fixed_values, fixed_levels);
  ResultWriter& json = *this;
  json["goal"].value(name_of(goal));
  json["inputs"].value(name_of(inputs));
  json["guarantee"].value(name_of(guarantee));
  json["switching"].value(name_of(switching));
  json["measured"].names(measured);
  if (version > 1 || targets.any()) json["targets"].names(targets);
  if (version > 1 || !fixed.empty()) json["fixed"].values(fixed);
  if (version > 2 || !model_.phenotypes.empty()) {
    json["phenotypes"].list(model_.phenotypes, [&](const Phenotype& phenotype) {
      object([&] {
        json["name"].value(phenotype.name);
        json["expression"].value(phenotype.expression);
      });
    });
  }
  if (version > 2 || !variants.empty()) {
    json["variants"].variant_list(variants);
    json["variant"].value(name_of(variant));
  }
  // No more sensors can fail than there are nodes, and the reader takes numbers up to 2^62.
  if (version > 2 || spare > 0) json["spare"].value(std::min<std::uint64_t>(spare, 1ULL << 62U));
}

void ResultWriter::variant_list(const std::vector<Variant>& variants) {
  if (variants.empty()) return verbatim("[]");
  ResultWriter& json = *this;
  const auto numbers = model_numbers(model_, variants);
  auto number = numbers.begin();
  std::vector<std::string> fingerprints{fingerprint(model_)};
  list(variants, [&](const Variant& variant) {
    const auto& [name, model, condition, condition_levels] = variant;
    if (*number > fingerprints.size()) fingerprints.push_back(fingerprint(model.value().model()));
    object([&] {
      json["name"].value(variant.name);
      json["condition"].values(condition_of(variant));
      json["model"].value(*number);
      json["fingerprint"].value(fingerprints[*number - 1]);
    });
    ++number;
  });
}

void ResultWriter::switching_members(const Switching& switching) {
  ResultWriter& json = *this;
  json["subnetwork"].value(switching.subnetwork + 1);
  if (switching.rules.empty()) return;
  json["rules"].object([&] {
    for (const auto& [node, rule] : switching.rules) json[name(node)].value(rule + 1);
  });
}

void ResultWriter::steps(const std::vector<Witness::Step>& steps,
                         std::span<const FixedLevels> inputs) {
  ResultWriter& json = *this;
  std::size_t taken = 0;
  list(steps, [&](const Witness::Step& step) {
    const std::size_t place = taken++;
    const bool sets_levels = place < inputs.size() && !inputs[place].empty();
    if (step.switching.rules.empty() && !step.other_switching && step.inputs_on.empty() &&
        !sets_levels)
      return value(step.switching.subnetwork + 1);
    object([&] {
      switching_members(step.switching);
      if (step.other_switching)
        json["other"].object([&] { switching_members(*step.other_switching); });
      if (!step.inputs_on.empty()) json["inputs_on"].names(step.inputs_on);
      if (sets_levels) json["inputs"].values(inputs[place]);
    });
  });
}

void ResultWriter::value_members(const Witness& witness) {
  ResultWriter& json = *this;
  json["on"].names(witness.on);
  json["differing"].names(witness.differing);
  if (witness.kind == Witness::Kind::cycle) {
    json["off"].names(witness.off);
    json["unsure"].names(witness.unsure);
  }
  if (witness.kind == Witness::Kind::fates)
    json["free"].list(witness.free, [&](const auto& nodes) { names(nodes); });
}

void ResultWriter::level_members(const Witness::Levels& levels, Witness::Kind kind) {
  ResultWriter& json = *this;
  json["start"].list(levels.states, [&](const FixedLevels& state) { values(state); });
  if (kind == Witness::Kind::cycle) {
    json["pattern"].object([&] {
      for (const auto& [node, pairs] : levels.pattern) {
        json[name(node)].list(
            pairs, [&](const auto& pair) { list(pair, [&](Level level) { value(level); }); });
      }
    });
  }
  if (kind != Witness::Kind::fates) return;
  json["ranges"].list(levels.ranges, [&](const auto& ranges) {
    object([&] {
      for (const auto& [node, range] : ranges) {
        const std::string& key = name(node);
        json[key].value(range_text(range, model_.top(index(node))));
      }
    });
  });
}

void ResultWriter::witness_members(const Witness& witness, bool numbered) {
  if (witness.background) return witness_members(spelled_out(witness), numbered);
  ResultWriter& json = *this;
  json["kind"].value(name_of(witness.kind));
  json["nodes"].names(witness.nodes);
  witness.levels ? level_members(*witness.levels, witness.kind) : value_members(witness);
  if (witness.kind == Witness::Kind::cycle && witness.laps > 1) json["laps"].value(witness.laps);
  if (numbered || witness.variant > 0 || witness.other_variant > 0) {
    json["variant"].value(witness.variant + 1ULL);
    json["other_variant"].value(witness.other_variant + 1ULL);
  }
  const auto inputs_from = [&](std::size_t step) -> std::span<const FixedLevels> {
    if (!witness.levels || step >= witness.levels->inputs.size()) return {};
    return std::span(witness.levels->inputs).subspan(step);
  };
  const std::size_t stem_steps = witness.stem ? witness.stem->steps.size() : 0;
  json["steps"].steps(witness.steps, inputs_from(stem_steps));
  if (witness.stem) {
    json["stem"].object([&] {
      if (!witness.levels) {
        json["on"].names(witness.stem->on);
        json["differing"].names(witness.stem->differing);
      }
      json["steps"].steps(witness.stem->steps, inputs_from(0));
    });
  }
  if (!witness.tail.empty())
    json["tail"].steps(witness.tail, inputs_from(stem_steps + witness.steps.size()));
}

}  // namespace detail

std::string witness_json(const Network& network, const Witness& witness) {
  std::ostringstream out;
  out.exceptions(std::ios::badbit);  // or a failed allocation would cut the text short
  detail::ResultWriter json(out, network.model(), detail::JsonWriter::Letters::unicode);
  json.object([&] { json.witness_members(witness); });
  return out.str();
}

void write_evidence(std::ostream& out, const Network& network, const SolveOptions& options,
                    const Solution& solution) {
  using namespace detail;
  const Model& model = network.model();
  const auto units = node_costs(network, options.costs);
  Question question = options.question;
  // With phenotypes, no targets means the phenotypes alone.
  if (sized(question.targets, model, "the set of targets").all() && model.phenotypes.empty())
    question.targets.reset();
  const Cost version = least_version(model, question);

  ResultWriter json(out, model, JsonWriter::Letters::unicode);
  // Each member, set and obstruction gets a line of its own.
  const auto line = [&](std::string_view key) -> ResultWriter& {
    json.after("\n ");
    return json[key];
  };
  json.object([&] {
    json["format"].value(evidence_format);
    line("version").value(version);
    line("model").object([&] {
      json["nodes"].value(model.size() - model.phenotypes.size());
      json["fingerprint"].value(fingerprint(model));
    });
    line("question").object([&] { json.question_members(question, version); });
    line("forbidden").names(options.forbidden);
    line("costs").object([&] {
      json["decimals"].value(options.costs.decimals);
      json["units"].object([&] {
        for (std::size_t node = 0; node < units.size(); ++node) {
          if (units[node] != cost_of_one(options.costs)) json[model.names[node]].value(units[node]);
        }
      });
    });
    line("status").value(name_of(solution.status));
    line("cost").value(solution.cost);
    line("lower_bound").value(solution.lower_bound);
    line("sensor_sets").list(solution.sensor_sets, [&](const NodeSet& set) {
      json.after("\n  ");
      json.names(set);
    });
    line("horizons").value(solution.horizons);
    line("complete").value(solution.complete);
    line("forced").names(solution.forced);
    line("obstructions").list(solution.obstructions, [&](const Witness& witness) {
      json.after("\n  ").object([&] { json.witness_members(witness, !question.variants.empty()); });
    });
  });
  out << '\n';
}

}  // namespace pbnobs
