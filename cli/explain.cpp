#include <memory>

#include "command.hpp"
#include "files.hpp"
#include "input.hpp"
#include "request.hpp"
#include "results.hpp"
#include "terminal.hpp"

namespace cli {
namespace {

using namespace pbnobs;

struct ExplainArguments {
  ModelFiles model;
  std::string dot, latex;
  NameList measured;
  std::uint64_t most = 64;
  LimitArguments limits;
};

Exit run(const ExplainArguments& a, bool json) {
  const bool quiet = takes_standard_output({a.dot, a.latex}, json);
  if (a.most == 0) throw Error("--max-items must be at least 1");
  const Network network = load_and_describe_model(a.model, a.limits.remaining());
  const NodeSet measured = listed_nodes(network, a.measured, a.limits.remaining());
  warn_about(network, {});
  Explanation steps = explain(network, measured, a.limits.remaining());
  const std::string limit = steps.limit;
  const Report result = describe(std::move(steps), measured, a.most);
  const auto show = [&] {
    if (!quiet) print(result, json);
    if (!limit.empty()) report("limit", limit);
  };
  try_each({show, saving(result, Report::Form::latex, a.latex),
            saving(result, Report::Form::dot, a.dot)});
  return limit.empty() ? Exit::answer : Exit::limit;
}

}  // namespace

Command explain_command() {
  const auto a = std::make_shared<ExplainArguments>();
  std::vector<Argument> arguments{
      a->model.argument(),
      a->model.config_argument(),
      {"--measured", "A,B", "Nodes that are read already, at no cost", &a->measured},
      {"--max-items", "N", "Cut each list of the text or the LaTeX after so many", &a->most},
      {"--latex",
       output_file,
       "Write the steps as a LaTeX document; - if no file is named",
       &a->latex,
       {},
       "-"},
      {"--dot", output_file, "Draw the look-alike pairs for Graphviz", &a->dot}};
  a->limits.add_to(arguments);
  return {"explain", "Show the paper's sets step by step, for a small network", arguments,
          [a](bool json) { return run(*a, json); }, R"("status":"limit","limit":)"};
}

}  // namespace cli
