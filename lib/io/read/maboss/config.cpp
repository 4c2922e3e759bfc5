// MaBoSS's .cfg file. Only its parameters bear on the rules; the rest sets up a simulation.

#include "io/read/maboss/maboss.hpp"
#include "io/read/maboss/syntax.hpp"
#include "io/read/maboss/values.hpp"
#include "model/names.hpp"
#include "support/words.hpp"

namespace pbnobs::detail::maboss {
namespace {

void read_parameter(Cursor& in, Config& config, Meter& meter) {
  const std::string name(in.word("a parameter's name"));
  in.expect("=");
  const Formula formula = parse_formula(in);
  in.expect(";");
  const auto leaf = [&](const Step& step) -> Cases {
    if (step.op != Op::parameter)
      in.fail(
          "a parameter's value can have numbers and parameters, but not " + in_quotes(step.name),
          step.at);
    const auto found = config.parameters.find(step.name);
    if (found == config.parameters.end())
      in.fail(in_quotes("$" + step.name) + " is used before it is set", step.at);
    return {{{Number::Kind::exact, found->second}}};
  };
  ExpressionGraph unused;
  const double value = Evaluator(unused, 1, meter).evaluate(formula, leaf)[0].number.value;
  config.parameters[name] = value;
}

/// As in `max_time = 5;`, `A.istate = 1;` or `[A, B].istate = 1 [0, 1];`.
void read_other_statement(Cursor& in, Config& config) {
  const Position at = in.position();
  const auto node = [&](std::string_view what) {
    const Position start = in.position();
    return Word{std::string(in.word(what)), false, start};
  };
  const bool group = in.take("[");
  Word first = node(group ? "a node's name" : "a setting such as '$rate = 1;'");
  if (!group && in.rest().starts_with('=')) {
    if (!is_setting(first.text)) config.ignored.push_back(std::move(first));
  } else {
    config.nodes.push_back(std::move(first));
    while (group && in.take(",")) config.nodes.push_back(node("a node's name"));
    if (group) in.expect("]");
    if (!in.take(".")) in.expected("'=' or '.', as in a MaBoSS .cfg file");
    const std::string property(in.word("a property such as istate"));
    if (!is_one_of(lower_case(property),
                   {"istate", "pop_istate", "is_internal", "refstate", "in_graph"}))
      config.ignored.push_back({config.nodes.back().text + "." + property, false, at});
  }
  in.expect("=");
  // A missing ';' must not swallow the next statement, which may be the one that makes a mutant.
  do {
    in.skip_to(";=<>!");
  } while (in.take("==") || in.take("<=") || in.take(">=") || in.take("!=") || in.take("<") ||
           in.take(">") || in.take("!"));
  if (!in.take(";")) in.fail("this setting has no ';'", at);
}

}  // namespace

bool is_setting(std::string_view name) {
  return is_one_of(
      lower_case(name),
      {"time_tick", "max_time", "sample_count", "discrete_time", "use_physrandgen",
       "use_glibcrandgen", "use_mtrandgen", "seed_pseudorandom", "display_traj", "thread_count",
       "statdist_traj_count", "statdist_cluster_threshold", "statdist_similarity_cache_max_size",
       "init_pop", "pop_base", "custom_pop_output"});
}

Config read_config(std::string_view text, const std::string& file, Meter& meter) {
  if (opening_of(text, meter) == Opening::block)
    throw Error("this is a MaBoSS model, and the configuration is its .cfg file", {file});
  Config config{file, {}, {}, {}};
  for (Cursor in(text, file, meter); !in.at_end();) {
    if (in.take("$")) {
      read_parameter(in, config, meter);
    } else if (!in.take(";")) {
      read_other_statement(in, config);
    }
  }
  return config;
}

}  // namespace pbnobs::detail::maboss
