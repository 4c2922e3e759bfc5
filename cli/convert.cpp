#include <memory>

#include "command.hpp"
#include "input.hpp"
#include "request.hpp"
#include "results.hpp"
#include "terminal.hpp"

namespace cli {
namespace {

pbnobs::Network renamed(const pbnobs::Network& network) {
  auto plain = pbnobs::with_plain_names(network);
  for (std::size_t node = 0; node < network.node_count(); ++node) {
    const std::string& before = network.node_names()[node];
    const std::string& after = plain.node_names()[node];
    if (before != after)
      report("note", std::string("'").append(before).append("' is written as ").append(after));
  }
  return plain;
}

pbnobs::Network fixed(const pbnobs::Network& network, const pbnobs::FixedLevels& values) {
  if (values.empty()) return network;
  auto result = pbnobs::with_fixed_levels(network, values);
  for (const std::string& name : network.names(result.inputs() - network.inputs())) {
    report("note", "'" + name + "' now only keeps its value, so it will be read as an input");
  }
  return result;
}

pbnobs::Network boolean_version(const pbnobs::Network& network) {
  if (!network.has_levels()) return network;
  auto result = pbnobs::booleanized(network);
  for (const std::string& warning : result.warnings()) report("warning", warning);
  return result;
}

}  // namespace

Command convert_command() {
  struct ConvertArguments {
    ModelFiles model;
    std::string to = "pbn", output = "-";
    bool drop_outputs = false, plain_names = false, booleanize = false;
    FixArgument fix;
  };
  const auto a = std::make_shared<ConvertArguments>();
  return {
      "convert",
      "Write a model in another format",
      {a->model.argument(),
       a->model.config_argument(),
       {"--to", "FORMAT", "The format to write", &a->to, {"pbn", "boolnet", "delta"}},
       {"--output", output_file, "Where to write; - is standard output", &a->output},
       a->fix.argument(),
       {"--booleanize", "",
        "Write a node with levels as Boolean nodes, as --to boolnet always does", &a->booleanize},
       {"--drop-outputs", "", "Leave out the outputs, which BoolNet does not have",
        &a->drop_outputs},
       {"--plain-names", "", "Replace the names that BoolNet does not allow", &a->plain_names}},
      [a](bool json) {
        const auto format = a->to == "pbn"     ? pbnobs::Format::pbn
                            : a->to == "delta" ? pbnobs::Format::delta
                                               : pbnobs::Format::boolnet;
        auto network = load_and_describe_model(a->model);
        // BoolNet cannot hold the outputs that show the fixed nodes.
        const bool drop = a->drop_outputs || (a->to == "boolnet" && network.output_names().empty());
        const auto values = a->fix.values(network);
        network = fixed(network, values);
        if (drop && !values.empty())
          report("note",
                 "no output shows the fixed nodes, so give --fix again to solve this model");
        if (drop) network = pbnobs::without_outputs(network);
        if (a->booleanize || a->to == "boolnet") network = boolean_version(network);
        if (a->plain_names) network = renamed(network);
        save_model(network, format, a->output, json);
        return Exit::answer;
      }};
}

}  // namespace cli
