#include <algorithm>
#include <array>

#include <pbnobs/error.hpp>
#include <pbnobs/network.hpp>

#include "io/syntax/level_syntax.hpp"
#include "io/syntax/parser.hpp"
#include "model/draft.hpp"
#include "model/names.hpp"
#include "support/words.hpp"

namespace pbnobs {
namespace {

using detail::Draft;
using detail::Expr;

/// What `read` makes of all of `text`.
template <class Read>
auto read_whole(std::string_view text, const Read& read) {
  const std::string no_file;
  if (!detail::is_utf8(text)) throw Error("the expression is not UTF-8 text");
  std::string line(text);
  std::replace_if(
      line.begin(), line.end(), [](char c) { return c == '\n' || c == '\r'; }, ' ');
  detail::Scanner in(line, no_file);
  if (!in.next_line()) throw Error("the expression is empty");
  auto result = read(in);
  if (!in.rest().empty()) in.expected("an operator");
  return result;
}

Expr expression_of(Draft& draft, std::string_view text) {
  return read_whole(text,
                    [&](detail::Scanner& in) { return detail::ExpressionParser(draft).parse(in); });
}

void add_rule_text(Draft& draft, std::string_view target, std::string_view text,
                   double probability) {
  if (!draft.declares_levels())
    return draft.add_rule(target, expression_of(draft, text), probability);
  detail::ExpressionParser parser(draft);
  const auto conditions = read_whole(text, [&](detail::Scanner& in) {
    return detail::read_level_rule(in, target, parser, draft);
  });
  draft.add_level_rule(target, conditions, probability);
}

void refuse_levels_in_table(const Draft& draft, std::string_view name) {
  if (const Level top = draft.top_level(name); top > 1) {
    throw Error("a truth table is for Boolean nodes, and " + detail::has_levels_up_to(name, top) +
                "; write the rule as text");
  }
}

Expr expression_of(Draft& draft, const TruthTable& table) {
  detail::check_table(table);
  std::vector<Expr> operands;
  for (const std::string& name : table.regulators) {
    refuse_levels_in_table(draft, name);
    operands.push_back(draft.declare(name));
  }
  return draft.graph().from_table(operands, table.values);
}

/// Runs `add`. If that fails, the draft is as it was, and the error names `owner`.
template <class Add>
void attempt(Draft& draft, std::string_view owner, const Add& add) {
  const auto mark = draft.mark();
  try {
    add();
  } catch (const Error& error) {
    draft.forget_names_since(mark);
    const std::size_t column = error.place().column;
    throw Error("in the definition of " + detail::in_quotes(owner) +
                (column == 0 ? "" : ", column " + std::to_string(column)) + ": " + error.cause());
  }
}

}  // namespace

Network with_phenotypes(const Network& network, const std::vector<Phenotype>& added) {
  if (added.empty()) return network;
  auto model = std::make_shared<detail::Model>(network.model());
  for (const Phenotype& phenotype : added) {
    const std::string& name = phenotype.name;
    if (model->find(name) || std::ranges::count(model->output_names, name) > 0)
      throw Error("the phenotype " + detail::in_quotes(name) +
                  " has the name of a node or an output");
    // The expression is read as a network of its own, whose inputs are the nodes that it names.
    NetworkBuilder builder;
    for (std::size_t node = 0; node < model->tops.size(); ++node) {
      if (model->top(node) > 1) builder.levels(model->names[node], model->top(node));
    }
    const Network read = builder.rule(name, phenotype.expression).build();
    const Network so_far(model);
    std::vector<std::uint32_t> nodes;
    for (const std::string& regulator : read.node_names()) {
      try {
        nodes.push_back(regulator == name ? 0 : static_cast<std::uint32_t>(so_far.node(regulator)));
      } catch (const Error& error) {
        throw Error("in the phenotype " + detail::in_quotes(name) + ": " + error.cause());
      }
    }
    detail::Substitution copy(read.model().graph, model->graph, [&](std::uint32_t variable) {
      const auto [node, level] = detail::Threshold::of(variable);
      if (read.node_names()[node] == name)
        throw Error("the phenotype " + detail::in_quotes(name) + " names itself");
      return model->graph.variable(detail::Threshold{nodes[node], level}.variable());
    });
    model->add_node(name, std::array{copy(read.model().common(index(read.node(name)))[0].expr)});
    model->phenotypes.push_back(phenotype);
    model->index_names();
  }
  return Network(std::move(model));
}

NetworkBuilder::NetworkBuilder() : draft_(std::make_unique<Draft>()) {}
NetworkBuilder::NetworkBuilder(NetworkBuilder&&) noexcept = default;
NetworkBuilder& NetworkBuilder::operator=(NetworkBuilder&&) noexcept = default;
NetworkBuilder::~NetworkBuilder() = default;

NetworkBuilder& NetworkBuilder::levels(std::string_view name, Level top) {
  detail::declare_new_levels(*draft_, name, top);
  return *this;
}

NetworkBuilder& NetworkBuilder::subnetwork(double probability) {
  draft_->add_subnetwork(probability);
  return *this;
}

NetworkBuilder& NetworkBuilder::rule(std::string_view target, std::string_view expression,
                                     double probability) {
  attempt(*draft_, target, [&] { add_rule_text(*draft_, target, expression, probability); });
  return *this;
}

NetworkBuilder& NetworkBuilder::rule(std::string_view target, const TruthTable& table,
                                     double probability) {
  attempt(*draft_, target, [&] {
    refuse_levels_in_table(*draft_, target);
    draft_->add_rule(target, expression_of(*draft_, table), probability);
  });
  return *this;
}

NetworkBuilder& NetworkBuilder::output(std::string_view name, std::string_view expression) {
  attempt(*draft_, name, [&] { draft_->add_output(name, expression_of(*draft_, expression)); });
  return *this;
}

NetworkBuilder& NetworkBuilder::output(std::string_view name, const TruthTable& table) {
  attempt(*draft_, name, [&] { draft_->add_output(name, expression_of(*draft_, table)); });
  return *this;
}

NetworkBuilder& NetworkBuilder::input(std::string_view name) {
  draft_->declare(name);
  return *this;
}

Network NetworkBuilder::build() const { return Draft(*draft_).finish(); }

}  // namespace pbnobs
