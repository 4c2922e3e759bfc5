#include <pbnobs/paper.hpp>

#include "parts.hpp"

namespace binding {
namespace {

using namespace pbnobs;

using Factors = std::vector<std::vector<PairList>>;
using Schemes = std::vector<std::pair<NodeSet, PairList>>;

PairSet set_of(const PairSystem& system, const PairList& pairs) {
  PairSet set(system.pair_count());
  for (const PairIndex pair : pairs) {
    if (index(pair) >= set.size()) throw std::out_of_range("there is no such pair");
    set.set(index(pair));
  }
  return set;
}

Schemes as_pairs(const std::vector<Scheme>& schemes) {
  Schemes pairs;
  for (const auto& [sensors, theta] : schemes) pairs.emplace_back(sensors, theta);
  return pairs;
}

PairSystem system_of(const Context& context, const Network& network, const NodeSet& measured) {
  return PairSystem(network, measured, context.limits);
}

std::vector<PairList> classes_of(const Context& context, const PairSystem& system) {
  const auto [diagonal, look_alike, told_apart] = classify_pairs(system, context.limits);
  return {list_of(diagonal), list_of(look_alike), list_of(told_apart)};
}

std::vector<PairList> layers_to(const Context& context, const PairSystem& system,
                                const PairList& target) {
  return reach_surely(system, set_of(system, target), context.limits).layers;
}

template <auto function>
PairList subset(const Context& context, const PairSystem& system, const PairList& pairs) {
  return list_of(function(system, set_of(system, pairs), context.limits));
}

Factors cuts_of(const Context& context, const PairSystem& system, const PairList& pairs) {
  return minimal_cuts(system, set_of(system, pairs), context.limits).factors;
}

Schemes covers_of(const Context& context, const PairSystem& system, const PairList& required,
                  Factors thetas, const Costs& costs, const NodeSet& forbidden) {
  return as_pairs(cheapest_covers(system, set_of(system, required), {std::move(thetas)}, costs,
                                  forbidden, context.limits));
}

/// An `Explanation`, by the keys that its JSON has.
struct Steps {
  std::map<std::string, PairList> sets;
  std::map<std::string, std::vector<PairList>> layers;
  std::map<std::string, Factors> families;
  Schemes schemes;
  std::string limit;
  std::optional<Report> report{};
};

Steps steps_of(const Context& context, const Network& network, const NodeSet& measured) {
  Explanation all = explain(network, measured, context.limits);
  Steps steps{{}, {}, {}, as_pairs(all.schemes), all.limit};
  for (const auto& [key, set] : {std::pair{"S0", &all.classes.diagonal},
                                 {"S1", &all.classes.look_alike},
                                 {"S2", &all.classes.told_apart},
                                 {"M", &all.distinguishable.pairs},
                                 {"N", &all.indistinguishable},
                                 {"N1", &all.merging},
                                 {"P", &all.fixed},
                                 {"Gamma", &all.settled},
                                 {"N_prime", &all.remaining},
                                 {"I", &all.invariant},
                                 {"N_double_prime", &all.residue}}) {
    steps.sets[key] = list_of(*set);
  }
  steps.layers["R_S2"] = all.distinguishable.layers;
  steps.layers["R_Gamma"] = all.reach_settled.layers;
  if (all.invariant_cuts) steps.families["Omega_factors"] = all.invariant_cuts->factors;
  if (all.residue_cuts) steps.families["Omega_prime_factors"] = all.residue_cuts->factors;
  steps.report = describe(std::move(all), measured);
  return steps;
}

}  // namespace

void bind_paper(py::module_& module) {
  py::class_<PairSystem>(module, "PairSystem")
      .def("fold", [](const PairSystem& own,
                      std::uint32_t pair) { return index(own.fold(PairIndex{pair})); })
      .def("column", [](const PairSystem& own, std::uint32_t pair) {
        std::map<std::size_t, double> column;
        for (const auto& [row, value] : own.column(PairIndex{pair})) column[index(row)] = value;
        return column;
      });
  py::class_<Steps>(module, "Steps")
      .def_readonly("sets", &Steps::sets)
      .def_readonly("layers", &Steps::layers)
      .def_readonly("families", &Steps::families)
      .def_readonly("schemes", &Steps::schemes)
      .def_readonly("limit", &Steps::limit)
      .def_readonly("report", &Steps::report);
  module.def("pair_system", deferred(system_of))
      .def("classify_pairs", deferred(classes_of))
      .def("reach_surely", deferred(layers_to))
      .def("merging_pairs", deferred(subset<merging_pairs>))
      .def("fixed_pairs", deferred(subset<fixed_pairs>))
      .def("maximum_invariant_set", deferred(subset<maximum_invariant_set>))
      .def("minimal_cuts", deferred(cuts_of))
      .def("truth_matrix", deferred(truth_matrix))
      .def("cheapest_covers", deferred(covers_of))
      .def("explain", deferred(steps_of));
}

}  // namespace binding
