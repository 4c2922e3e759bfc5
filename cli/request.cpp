#include "request.hpp"

#include <algorithm>
#include <iostream>
#include <set>

#include <pbnobs/lists.hpp>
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

pbnobs::FixedLevels FixArgument::values(const pbnobs::Network& network) const {
  return listed_values(network, items_);
}

QuestionArguments::QuestionArguments(pbnobs::Goal goal) : goal_(pbnobs::name_of(goal)) {}

std::vector<Argument> QuestionArguments::arguments(const std::vector<Argument>& own) {
  std::vector<Argument> all{models_.argument(), models_.config_argument()};
  all.insert(all.end(), own.begin(), own.end());
  all.insert(
      all.end(),
      {{"--measured", "A,B", "Nodes that are read already, at no cost", &measured_},
       {"--goal", "GOAL", "Determine the initial state, the current one, a steady one, or the fate",
        &goal_, names_of<pbnobs::Goal>()},
       {"--targets", "A,B", "Determine only these nodes", &targets_},
       {"--phenotype", "NAME=EXPRESSION", "A target in your own words; it may be repeated",
        &phenotypes_},
       fix_.argument(),
       {"--inputs", "MODE", "Inputs keep an unknown value, or are set and seen at each step",
        &inputs_, names_of<pbnobs::Inputs>()},
       {"--guarantee", "KIND", "How surely states must be told apart", &guarantee_,
        names_of<pbnobs::Guarantee>()},
       {"--switching", "MODE", "Whether the observer learns which rules fired", &switching_,
        names_of<pbnobs::SwitchingView>()},
       {"--condition", "A=1,B=0",
        "One variant: the model with these nodes fixed, or none; it may be repeated", &conditions_},
       {"--conditions", input_file, "A CSV with a named condition in each row", &condition_files_},
       {"--variant", "MODE", "Whether the observer knows a cell's variant", &variant_,
        names_of<pbnobs::VariantView>()},
       {"--spare", "K", "The sensors must still suffice when any K of them fail", &spare_}});
  return all;
}

std::vector<pbnobs::Variant> QuestionArguments::conditions(const pbnobs::Network& network,
                                                           const LimitArguments& limits) const {
  std::vector<pbnobs::Variant> all;
  std::set<std::string> names;
  for (const std::string& text : conditions_.values) {
    if (!names.insert(text).second) continue;
    NameList one = conditions_;
    one.values = {text};
    all.push_back({text});
    if (text == "none") continue;
    all.back().condition_levels = listed_values(network, one, " or 'none'");
    if (all.back().condition_levels.empty())
      throw pbnobs::Error("--condition: it is empty; the model as it is has the condition 'none'");
  }
  for (const std::string& path : condition_files_.values) {
    if (path == "-" && models_.reads_standard_input())
      throw pbnobs::Error("MODEL and --conditions cannot both read standard input");
    Input in(path, limits.remaining());
    for (pbnobs::Variant& each : pbnobs::read_conditions(network, in, in.name())) {
      if (!names.insert(each.name).second)
        throw pbnobs::Error("there is a condition '" + each.name + "' already", {in.name()});
      all.push_back(std::move(each));
    }
  }
  return all;
}

Asked QuestionArguments::load(const LimitArguments& limits, bool describe) const {
  auto models = models_.load(limits.remaining(), describe);
  pbnobs::Network& network = models[0].network;
  if (!phenotypes_.values.empty())
    network = pbnobs::with_phenotypes(network, phenotypes_of(phenotypes_));
  pbnobs::Question question;
  auto& [goal, inputs, guarantee, switching, measured, targets, fixed, variants, variant, spare,
         fixed_levels] = question;
  goal = named<pbnobs::Goal>(goal_);
  inputs = named<pbnobs::Inputs>(inputs_);
  guarantee = named<pbnobs::Guarantee>(guarantee_);
  switching = named<pbnobs::SwitchingView>(switching_);
  measured = listed_nodes(network, measured_, limits.remaining());
  targets = listed_targets(network, targets_, limits.remaining());
  fixed_levels = fix_.values(network);
  variants = pbnobs::variants_of(models, conditions(network, limits));
  variant = named<pbnobs::VariantView>(variant_);
  spare = spare_;
  warn_about(network, question);
  return {network, std::move(question)};
}

std::vector<Argument> Request::arguments(const std::vector<Argument>& own) {
  std::vector<Argument> all = question_.arguments(own);
  all.insert(
      all.end(),
      {{"--engine", "NAME", "All give the same answer", &engine_, names_of<pbnobs::Engine>()},
       {"--stats", "", "Show the time and the counts of each technique", &stats_}});
  limits.add_to(all);
  return all;
}

pbnobs::Engine Request::engine() const { return named<pbnobs::Engine>(engine_); }

pbnobs::ReportOptions Request::report_options(bool quiet, bool why) const {
  pbnobs::ReportOptions options{.why = why,
                                .stats = stats_,
                                .limits = limits.remaining(),
                                .layout =
                                    [this](const std::string& dot) {
                                      return pbnobs::graphviz_layout_within(dot,
                                                                            limits.remaining());
                                    },
                                .model_name = question_.models().first_name(),
                                .page_limits = [this] { return limits.remaining(); }};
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
