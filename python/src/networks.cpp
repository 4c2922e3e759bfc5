#include <map>
#include <variant>

#include <pbnobs/drawing.hpp>
#include <pbnobs/generate.hpp>
#include <pbnobs/io.hpp>

#include "parts.hpp"

namespace binding {
namespace {

using namespace pbnobs;

/// An expression, or the regulators and values of a truth table.
using Function = std::variant<std::string, std::pair<std::vector<std::string>, std::vector<bool>>>;
using Rules = std::vector<std::tuple<std::string, Function, double>>;
using TopLevels = std::vector<std::pair<std::string, Level>>;

template <class Use>
void with_function(const Function& function, const Use& use) {
  if (const auto* text = std::get_if<0>(&function)) return use(*text);
  use(TruthTable{std::get<1>(function).first, std::get<1>(function).second});
}

Network built(const Rules& common, const std::vector<std::pair<Rules, double>>& subnetworks,
              const std::vector<std::pair<std::string, Function>>& outputs,
              const std::vector<std::string>& inputs, const TopLevels& levels) {
  NetworkBuilder builder;
  const auto add = [&](const Rules& rules) {
    for (const auto& rule : rules) {
      with_function(std::get<1>(rule), [&](const auto& function) {
        builder.rule(std::get<0>(rule), function, std::get<2>(rule));
      });
    }
  };
  // Levels must be declared before a node is first named, and the inputs keep their order.
  const std::map<std::string, Level> tops(levels.begin(), levels.end());
  for (const std::string& name : inputs) {
    if (const auto top = tops.find(name); top != tops.end()) builder.levels(name, top->second);
    builder.input(name);
  }
  for (const auto& [name, top] : levels) builder.levels(name, top);
  add(common);
  for (const auto& [rules, probability] : subnetworks) {
    builder.subnetwork(probability);
    add(rules);
  }
  for (const auto& output : outputs)
    with_function(output.second,
                  [&](const auto& function) { builder.output(output.first, function); });
  return builder.build();
}

Network parsed(const Context& context, const std::string& bytes, const std::string& name) {
  std::istringstream in(bytes);
  return read_network(in, name, context.limits);
}

Network parsed_with_config(const Context& context, const std::string& bytes,
                           const std::string& name, const std::string& config_bytes,
                           const std::string& config_name) {
  std::istringstream in(bytes);
  std::istringstream config(config_bytes);
  return read_maboss(in, name, config, config_name, context.limits);
}

Network generated(std::size_t nodes, std::size_t in_degree, std::size_t subnetworks,
                  std::size_t rules_per_node, std::size_t outputs, bool invertible,
                  std::uint64_t seed, Level top_level) {
  return random_network(
      {nodes, in_degree, subnetworks, rules_per_node, outputs, invertible, seed, top_level});
}

std::string network_text(const Network& network, Format format) {
  return written([&](std::ostream& out) { write_network(out, network, format); });
}

Costs costs_in(const Network& network, const std::string& path) {
  return read_costs(network, path);
}

}  // namespace

void bind_networks(py::module_& module) {
  py::enum_<Format>(module, "Format")
      .value("pbn", Format::pbn)
      .value("boolnet", Format::boolnet)
      .value("delta", Format::delta);
  py::class_<Switching>(module, "Switching")
      .def(py::init<std::uint32_t, std::map<NodeId, std::uint32_t>>());
  py::class_<Costs>(module, "Costs")
      .def(py::init<std::vector<Cost>, int>())
      .def_readonly("units", &Costs::units)
      .def_readonly("decimals", &Costs::decimals);
  py::class_<Regulation>(module, "Regulation")
      .def_readonly("regulator", &Regulation::regulator)
      .def_readonly("target", &Regulation::target)
      .def_readonly("activates", &Regulation::activates)
      .def_readonly("inhibits", &Regulation::inhibits);
  py::class_<Network>(module, "Network")
      .def("node_count", &Network::node_count)
      .def("subnetwork_count", &Network::subnetwork_count)
      .def("node_names", &Network::node_names)
      .def("output_names", &Network::output_names)
      .def("node", &Network::node)
      .def("nodes", &Network::nodes)
      .def("has_levels", &Network::has_levels)
      .def("top_level", &Network::top_level)
      .def("size", [](const Network& own) { return describe(own).headline(); })
      .def("inputs", &Network::inputs)
      .def("constants", &Network::constants)
      .def("next", &Network::next)
      .def("outputs", &Network::outputs)
      .def("warnings", [](const Network& network) {
        py::list list;
        for (const std::string& warning : network.warnings()) list.append(message(warning));
        return list;
      });
  // Older pickles lack the last argument, here and for a random network.
  module
      .def("build_network", deferred(built), py::arg(), py::arg(), py::arg(), py::arg(),
           py::arg("levels") = TopLevels())
      .def("parse_network", deferred(parsed))
      .def("parse_maboss", deferred(parsed_with_config))
      .def("random_network", deferred(generated), py::arg(), py::arg(), py::arg(), py::arg(),
           py::arg(), py::arg(), py::arg(), py::arg("top_level") = 1)
      .def("with_fixed", deferred(with_fixed_levels))
      .def("without_outputs", deferred(without_outputs))
      .def("with_plain_names", deferred(with_plain_names))
      .def("booleanized", deferred(booleanized))
      .def("regulations", deferred(regulations))
      .def("write_network", deferred(network_text))
      .def("read_costs", deferred(costs_in));
}

}  // namespace binding
