#include <iostream>
#include <memory>

#include <pbnobs/classify.hpp>

#include "command.hpp"
#include "files.hpp"
#include "input.hpp"
#include "progress.hpp"
#include "request.hpp"
#include "results.hpp"
#include "terminal.hpp"

namespace cli {
namespace {

struct ClassifyArguments {
  QuestionArguments question{pbnobs::Goal::fates};
  std::string cells, output = "-";
  std::uint64_t wrong = 0;
  LimitArguments limits;
};

pbnobs::CellTable load_cells(const ClassifyArguments& a, const Asked& asked) try {
  const pbnobs::Limits limits = a.limits.remaining();
  if (!Input::may_block(a.cells)) return read_cells(asked.network, asked.question, a.cells, limits);
  Input in(a.cells, limits);
  return read_cells(asked.network, asked.question, in, in.name(), limits);
} catch (const pbnobs::TooLarge& limit) {
  throw NotRead(limit.cause(), limit.place());
}

Exit run(const ClassifyArguments& a, bool json) {
  const Asked asked = a.question.load(a.limits, true);
  pbnobs::CellTable cells = load_cells(a, asked);
  for (const std::string& warning : cells.warnings) report("warning", warning);
  const pbnobs::ClassifyOptions options{asked.question, a.wrong, a.limits.remaining()};
  pbnobs::Classification calls = [&] {
    ProgressLine line(asked.network, {});
    pbnobs::ClassifyOptions watched = options;
    watched.progress = [&](const pbnobs::Progress& progress) { line.update(progress); };
    return classify(asked.network, cells, watched);
  }();
  const std::string limit = calls.limit;
  const pbnobs::Report result =
      describe(asked.network, std::move(cells), options, std::move(calls));
  // Standard output takes the JSON, or else the CSV if no file does, or else the counts.
  const bool to_file = a.output != "-";
  try_each({saving(result, pbnobs::Report::Form::csv, to_file || !json ? a.output : ""),
            [&] { to_file || json ? print(result, json) : result.write(std::cerr); }});
  if (!limit.empty()) report("stopped", limit + "; the calls that were made are kept");
  return limit.empty() ? Exit::answer : Exit::limit;
}

}  // namespace

Command classify_command() {
  const auto a = std::make_shared<ClassifyArguments>();
  std::vector<Argument> arguments = a->question.arguments({
      {"CELLS", input_file, "A CSV with one cell a row; - is standard input", &a->cells},
      {"--wrong", "K", "Up to K readings of each cell may be wrong", &a->wrong},
      {"--output", output_file, "Write the cells with their calls there", &a->output},
  });
  a->limits.add_to(arguments);
  return {"classify", "Call the fate of each measured cell", arguments,
          [a](bool json) { return run(*a, json); }, R"("cells":null,"counts":null,"limit":)"};
}

}  // namespace cli
