#include <memory>

#include "command.hpp"
#include "files.hpp"

namespace cli {

Command convert_command() {
  struct Arguments {
    std::string model, to = "pbn", output = "-";
  };
  const auto a = std::make_shared<Arguments>();
  return {"convert",
          "Write a model in another format",
          {{"MODEL", "FILE", "The model, in any format; - is standard input", &a->model},
           {"--to", "FORMAT", "The format to write", &a->to, {"pbn", "boolnet", "delta"}},
           {"--output", "FILE", "Where to write; - is standard output", &a->output}},
          [a](bool json) {
            const auto format = a->to == "pbn"     ? pbnobs::Format::pbn
                                : a->to == "delta" ? pbnobs::Format::delta
                                                   : pbnobs::Format::boolnet;
            save_model(load_model(a->model), format, a->output, json);
            return Exit::answer;
          }};
}

}  // namespace cli
