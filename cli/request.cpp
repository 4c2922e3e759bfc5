#include "request.hpp"

#include <algorithm>
#include <iostream>

#include <pbnobs/names.hpp>

#include "results.hpp"
#include "signals.hpp"
#include "terminal.hpp"

namespace cli {

using pbnobs::named;
using pbnobs::names_of;

void LimitArguments::add_to(std::vector<Argument>& arguments) {
  arguments.insert(
      arguments.end(),
      {{"--time-limit", "SECONDS", "Stop, and report what is proved by then", &seconds_},
       {"--memory-limit", "MIB", "The same for memory; most of the machine's by default",
        &mebibytes_},
       {"--threads", "N", "One for each core by default", &threads_}});
}

pbnobs::Limits LimitArguments::remaining() const {
  pbnobs::Limits limits{.stop = stop_at_signal()};
  if (seconds_) {
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start_;
    limits.time = std::chrono::duration<double>(std::max(0.0, *seconds_ - spent.count()));
  }
  if (mebibytes_) limits.memory = std::min(*mebibytes_, std::uint64_t{1} << 40U) << 20U;
  limits.threads = static_cast<unsigned>(std::min<std::uint64_t>(threads_.value_or(0), 1U << 16U));
  return limits;
}

Argument FixArgument::argument() {
  return {"--fix", "A=1,B=0", "Nodes that keep one value from step 0 on, such as knock-outs",
          &items_};
}

pbnobs::FixedValues FixArgument::values(const pbnobs::Network& network) const {
  return node_values(network, items_, "--fix", "NODE=0 or NODE=1");
}

std::map<pbnobs::NodeId, bool> node_values(const pbnobs::Network& network,
                                           const std::vector<std::string>& items,
                                           const std::string& option, const std::string& forms) {
  std::map<pbnobs::NodeId, bool> values;
  const auto fault = [&](const std::string& text, const std::string& what) {
    return pbnobs::Error(option + ": '" + text + "' is " + what);
  };
  for (const std::string& item : items) {
    if (!item.ends_with("=0") && !item.ends_with("=1")) throw fault(item, "not " + forms);
    const std::string name = item.substr(0, item.size() - 2);
    if (!values.emplace(network.node(name), item.back() == '1').second)
      throw fault(name, "given twice");
  }
  return values;
}

std::vector<Argument> Request::arguments(const std::vector<Argument>& own) {
  std::vector<Argument> all{model.argument(), model.config_argument()};
  all.insert(all.end(), own.begin(), own.end());
  all.insert(
      all.end(),
      {{"--measured", "A,B", "Nodes that are read already, at no cost", &measured_},
       {"--goal", "GOAL", "Determine the initial state, the current one, or a steady one", &goal_,
        names_of<pbnobs::Goal>()},
       {"--targets", "A,B", "Determine only these nodes", &targets_},
       fix_.argument(),
       {"--inputs", "MODE", "Inputs keep an unknown value, or are set and seen at each step",
        &inputs_, names_of<pbnobs::Inputs>()},
       {"--guarantee", "KIND", "How surely states must be told apart", &guarantee_,
        names_of<pbnobs::Guarantee>()},
       {"--switching", "MODE", "Whether the observer learns which rules fired", &switching_,
        names_of<pbnobs::SwitchingView>()},
       {"--condition", "A=1,B=0", "One variant: the model with these nodes fixed, or none",
        &conditions_},
       {"--variant", "MODE", "Whether the observer knows a cell's variant", &variant_,
        names_of<pbnobs::VariantView>()},
       {"--spare", "K", "The sensors must still suffice when any K of them fail", &spare_},
       {"--engine", "NAME", "All give the same answer", &engine_, names_of<pbnobs::Engine>()},
       {"--stats", "", "Show the time and the counts of each technique", &stats_}});
  limits.add_to(all);
  return all;
}

pbnobs::Question Request::question(const pbnobs::Network& network) const {
  pbnobs::Question question;
  auto& [goal, inputs, guarantee, switching, measured, targets, fixed, variants, variant, spare] =
      question;
  goal = named<pbnobs::Goal>(goal_);
  inputs = named<pbnobs::Inputs>(inputs_);
  guarantee = named<pbnobs::Guarantee>(guarantee_);
  switching = named<pbnobs::SwitchingView>(switching_);
  measured = network.nodes(measured_);
  targets = network.nodes(targets_);
  fixed = fix_.values(network);
  for (const std::string& text : conditions_.values) {
    const auto items = text == "none" ? std::vector<std::string>() : items_of(text, "--condition");
    variants.push_back({text, {}, node_values(network, items, "--condition", "NODE=0 or NODE=1")});
  }
  variant = named<pbnobs::VariantView>(variant_);
  spare = spare_;
  warn_about(network, question);
  return question;
}

pbnobs::Engine Request::engine() const { return named<pbnobs::Engine>(engine_); }

pbnobs::ReportOptions Request::report_options(bool quiet, bool why) const {
  pbnobs::ReportOptions options{.why = why, .stats = stats_, .limits = limits.remaining()};
  if (quiet) options.table_rows = 0;
  return options;
}

void Request::show(const pbnobs::Report& result, const std::string& limit, bool quiet,
                   bool json) const {
  if (!quiet) print(result, json);
  if (quiet && stats_) result.write(std::cerr, pbnobs::Report::Form::stats);
  if (!limit.empty()) report("stopped", limit);
}

}  // namespace cli
