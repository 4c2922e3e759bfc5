#include <iomanip>
#include <iostream>
#include <memory>

#include <pbnobs/drawing.hpp>
#include <pbnobs/error.hpp>
#include <pbnobs/evidence.hpp>

#include "files.hpp"
#include "input.hpp"
#include "panel.hpp"
#include "prose.hpp"
#include "request.hpp"
#include "results.hpp"
#include "terminal.hpp"
#include "witness_prose.hpp"

namespace cli {
namespace {

using namespace pbnobs;

struct CheckArguments {
  Request request;
  std::vector<std::string> sensors;
  std::optional<std::uint64_t> probabilities, steps;
  std::string dimacs, aiger, dot;
};

Json to_json(const Network& network, const Verdict& verdict,
             const std::vector<double>& probabilities) {
  const bool decided = verdict.sufficient || verdict.witness;
  Json result{{"sufficient", decided ? Json(verdict.sufficient) : Json()}};
  if (verdict.sufficient) result["horizon"] = verdict.horizon ? Json(*verdict.horizon) : Json();
  if (verdict.witness) result["witness"] = witness_with_states(network, *verdict.witness);
  if (!probabilities.empty()) result["probabilities"] = probabilities;
  result["engine"] = name_of(verdict.engine);
  if (!verdict.limit.empty()) result["limit"] = verdict.limit;
  if (!verdict.limit.empty() && verdict.sufficient)
    result["horizon_bound"] = verdict.horizon_bound ? Json(*verdict.horizon_bound) : Json();
  return result;
}

void print_plain(const Network& network, const Question& question, const Verdict& verdict,
                 const std::vector<double>& probabilities) {
  std::cout << (verdict.sufficient ? "Sufficient"
                : verdict.witness  ? "Not sufficient"
                                   : "Undecided")
            << " for " << in_words(network, question);
  if (verdict.horizon_bound)
    std::cout << ", with horizon " << (verdict.horizon ? "" : "at most ") << *verdict.horizon_bound;
  std::cout << ".\n";
  if (verdict.witness) print_witness(std::cout, network, question, *verdict.witness);
  if (!probabilities.empty()) std::cout << "step  probability that the worst pair is told apart\n";
  for (std::size_t step = 0; step < probabilities.size(); ++step) {
    std::cout << std::setw(4) << step << "  " << std::setprecision(9) << probabilities[step]
              << '\n';
  }
}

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
  const bool to_standard_output = a.dimacs == "-" || a.aiger == "-" || a.dot == "-";
  if (a.steps && !exporting) throw Error("--steps goes with --dimacs or --aiger");
  if (json && to_standard_output) {
    throw Error("--json and a file named - cannot share standard output");
  }
  const Network network = load_and_describe_model(a.request.model, a.request.limits.remaining());
  const NodeSet sensors = network.nodes(a.sensors);
  const Question question = a.request.question(network);
  warn_about(network, question);
  bool exported = !a.steps || export_claim(a, network, sensors, question, *a.steps);

  std::vector<double> probabilities;
  if (a.probabilities) {
    probabilities = detection_probabilities(network, sensors, *a.probabilities, question,
                                            a.request.limits.remaining());
  }
  const Verdict verdict =
      check_sensors(network, sensors, {a.request.engine(), question, a.request.limits.remaining()});
  const Panel panel(network, question,
                    verdict.sufficient && !to_standard_output ? &sensors : nullptr,
                    a.request.limits.remaining());
  if (json) {
    Json result = to_json(network, verdict, probabilities);
    panel.add_to(result);
    if (a.request.stats) result["stats"] = stats_json(verdict.stats);
    print_json(result);
  } else if (!to_standard_output) {
    print_plain(network, question, verdict, probabilities);
    panel.print(std::cout);
  }
  if (a.request.stats && !json)
    print_stats(to_standard_output ? std::cerr : std::cout, verdict.stats);
  if (!verdict.limit.empty()) report("stopped", verdict.limit);
  const auto draw = [&] {
    if (a.dot.empty()) return;
    replace_file(a.dot,
                 [&](std::ostream& out) { write_dot(out, network, sensors, question, verdict); });
  };
  const auto export_at_horizon = [&] {
    if (!exporting || a.steps) return;
    if (!verdict.horizon && verdict.limit.empty()) {
      throw Error("there is no horizon to export the claim at; give --steps");
    }
    exported = verdict.horizon && export_claim(a, network, sensors, question, *verdict.horizon);
  };
  try_each({draw, export_at_horizon});
  if (!exported) return Exit::limit;
  return verdict.sufficient ? Exit::answer : verdict.witness ? Exit::no : Exit::limit;
}

}  // namespace

Command check_command() {
  const auto a = std::make_shared<CheckArguments>();
  return {
      "check", "Decide whether given sensors suffice",
      a->request.arguments({
          {"--sensors", "A,B", "The sensors; none by default", &a->sensors},
          {"--probabilities", "T", "Give the worst pair's chance to be told apart by steps 0..T",
           &a->probabilities},
          {"--dimacs", output_file, "Export \"they suffice by step T\" as a formula", &a->dimacs},
          {"--aiger", output_file, "The same as a circuit", &a->aiger},
          {"--steps", "T", "The T of that claim; the horizon by default", &a->steps},
          {"--dot", output_file, "Draw the network and these sensors for Graphviz", &a->dot},
      }),
      [a](bool json) { return run(*a, json); }, R"({"sufficient": null, "engine": null})"};
}

}  // namespace cli
