#include "request.hpp"

#include <algorithm>

#include <pbnobs/error.hpp>

#include "signals.hpp"

namespace cli {
namespace {

// In the order of the enumerators.
const std::vector<std::string> engines{"auto", "bitset", "sat", "enumerate"};
const std::vector<std::string> goals{"observability", "reconstructibility", "markers"};
const std::vector<std::string> input_views{"held", "known"};
const std::vector<std::string> guarantees{"finite-time", "asymptotic", "possible"};
const std::vector<std::string> switching_views{"known", "hidden"};

template <class Enum>
Enum named(const std::vector<std::string>& names, const std::string& name) {
  return static_cast<Enum>(std::find(names.begin(), names.end(), name) - names.begin());
}

}  // namespace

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
        goals},
       {"--targets", "A,B", "Determine only these nodes", &targets_},
       fix_.argument(),
       {"--inputs", "MODE", "Inputs keep an unknown value, or are set and seen at each step",
        &inputs_, input_views},
       {"--guarantee", "KIND", "How surely states must be told apart", &guarantee_, guarantees},
       {"--switching", "MODE", "Whether the observer learns which rules fired", &switching_,
        switching_views},
       {"--engine", "NAME", "All give the same answer", &engine_, engines},
       {"--stats", "", "Show the time and the counts of each technique", &stats}});
  limits.add_to(all);
  return all;
}

pbnobs::Question Request::question(const pbnobs::Network& network) const {
  return {named<pbnobs::Goal>(goals, goal_),
          named<pbnobs::Inputs>(input_views, inputs_),
          named<pbnobs::Guarantee>(guarantees, guarantee_),
          named<pbnobs::SwitchingView>(switching_views, switching_),
          network.nodes(measured_),
          network.nodes(targets_),
          fix_.values(network)};
}

pbnobs::Engine Request::engine() const { return named<pbnobs::Engine>(engines, engine_); }

const std::string& name_of(pbnobs::Engine engine) {
  return engines[static_cast<std::size_t>(engine)];
}

std::vector<std::pair<std::string, std::string>> flags_of(const pbnobs::Question& question) {
  const auto name = [](const auto& names, auto value) {
    return names[static_cast<std::size_t>(value)];
  };
  return {{"goal", name(goals, question.goal)},
          {"inputs", name(input_views, question.inputs)},
          {"guarantee", name(guarantees, question.guarantee)},
          {"switching", name(switching_views, question.switching)}};
}

}  // namespace cli
