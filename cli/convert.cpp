#include <memory>

#include "command.hpp"
#include "files.hpp"
#include "input.hpp"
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

}  // namespace

Command convert_command() {
  struct ConvertArguments {
    std::string model, to = "pbn", output = "-";
    bool drop_outputs = false, plain_names = false;
  };
  const auto a = std::make_shared<ConvertArguments>();
  return {"convert",
          "Write a model in another format",
          {{"MODEL", input_file, "The model, in any format; - is standard input", &a->model},
           {"--to", "FORMAT", "The format to write", &a->to, {"pbn", "boolnet", "delta"}},
           {"--output", output_file, "Where to write; - is standard output", &a->output},
           {"--drop-outputs", "", "Leave out the outputs, which BoolNet does not have",
            &a->drop_outputs},
           {"--plain-names", "", "Replace the names that BoolNet does not allow", &a->plain_names}},
          [a](bool json) {
            const auto format = a->to == "pbn"     ? pbnobs::Format::pbn
                                : a->to == "delta" ? pbnobs::Format::delta
                                                   : pbnobs::Format::boolnet;
            auto network = load_model(a->model);
            if (a->drop_outputs) network = pbnobs::without_outputs(network);
            if (a->plain_names) network = renamed(network);
            save_model(network, format, a->output, json);
            return Exit::answer;
          }};
}

}  // namespace cli
