#include <memory>

#include <pbnobs/error.hpp>
#include <pbnobs/evidence.hpp>

#include "files.hpp"
#include "input.hpp"
#include "request.hpp"
#include "results.hpp"
#include "table.hpp"
#include "terminal.hpp"

namespace cli {
namespace {

using namespace pbnobs;

struct CheckArguments {
  Request request;
  TableArgument table;
  NameList sensors;
  std::optional<std::uint64_t> probabilities, steps;
  std::string dimacs, aiger, dot, page;
};

/// False if a limit came first.
bool export_claim(const CheckArguments& a, const Network& network, const NodeSet& sensors,
                  const Question& question, std::size_t steps) {
  bool whole = true;
  const auto save = [&](const std::string& path, ClaimFormat format) {
    if (path.empty()) return;
    try {
      replace_file(path, [&](std::ostream& out) {
        write_claim(out, network, sensors, {format, steps, question, a.request.limits.remaining()});
      });
    } catch (const TooLarge& limit) {
      report("stopped", path + " is not written: " + limit.what());
      whole = false;
    }
  };
  try_each(
      {[&] { save(a.dimacs, ClaimFormat::dimacs); }, [&] { save(a.aiger, ClaimFormat::aiger); }});
  return whole;
}

Exit run(const CheckArguments& a, bool json) {
  const bool exporting = !a.dimacs.empty() || !a.aiger.empty();
  if (a.steps && !exporting) throw Error("--steps goes with --dimacs or --aiger");
  const bool quiet = takes_standard_output({a.table.path, a.dimacs, a.aiger, a.dot, a.page}, json);
  const Asked asked = a.request.load(true);
  a.table.check(asked.question);
  const Network& network = asked.network;
  const Question& question = asked.question;
  const NodeSet sensors = listed_nodes(network, a.sensors, a.request.limits.remaining());
  bool exported = !a.steps || export_claim(a, network, sensors, question, *a.steps);

  std::vector<double> probabilities;
  if (a.probabilities) {
    probabilities = detection_probabilities(network, sensors, *a.probabilities, question,
                                            a.request.limits.remaining());
  }
  const Verdict verdict =
      check_sensors(network, sensors, {a.request.engine(), question, a.request.limits.remaining()});
  ReportOptions shown = a.request.report_options(quiet);
  shown.probabilities = std::move(probabilities);
  const Report result = describe(network, sensors, question, verdict, shown);
  const auto export_at_horizon = [&] {
    if (!exporting || a.steps) return;
    if (!verdict.horizon && verdict.limit.empty()) {
      throw Error("there is no horizon to export the claim at; give --steps");
    }
    exported = verdict.horizon && export_claim(a, network, sensors, question, *verdict.horizon);
  };
  const auto save_table = [&] {
    exported &= a.table.save(network, sensors, question, a.request.limits.remaining());
  };
  try_each({[&] { a.request.show(result, verdict.limit, quiet, json); },
            saving(result, Report::Form::dot, a.dot), saving(result, Report::Form::page, a.page),
            export_at_horizon, save_table});
  if (!exported) return Exit::limit;
  return verdict.sufficient ? Exit::answer : verdict.witness ? Exit::no : Exit::limit;
}

}  // namespace

Command check_command() {
  const auto a = std::make_shared<CheckArguments>();
  return {
      "check", "Decide whether given sensors suffice",
      a->request.arguments({
          {"--sensors", "A,B", "The sensors, or @FILE; none by default", &a->sensors},
          {"--probabilities", "T", "Give the worst pair's chance to be told apart by steps 0..T",
           &a->probabilities},
          {"--dimacs", output_file, "Export \"they suffice by step T\" as a formula", &a->dimacs},
          {"--aiger", output_file, "The same as a circuit", &a->aiger},
          {"--steps", "T", "The T of that claim; the horizon by default", &a->steps},
          a->table.argument(),
          {"--dot", output_file, "Draw the network and these sensors for Graphviz", &a->dot},
          {"--report", output_file, "Write the answer as one HTML page", &a->page},
      }),
      [a](bool json) { return run(*a, json); }, R"("sufficient":null,"engine":null,"limit":)"};
}

}  // namespace cli
