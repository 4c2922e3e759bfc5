#include <algorithm>
#include <array>

#include <pbnobs/error.hpp>
#include <pbnobs/network.hpp>

#include "io/syntax/parser.hpp"
#include "model/draft.hpp"
#include "support/words.hpp"

namespace pbnobs {
namespace {

using detail::Draft;
using detail::Expr;

Expr expression_of(Draft& draft, std::string_view text) {
  const std::string no_file;
  if (!detail::is_utf8(text)) throw Error("the expression is not UTF-8 text");
  std::string line(text);
  std::replace_if(
      line.begin(), line.end(), [](char c) { return c == '\n' || c == '\r'; }, ' ');
  detail::Scanner in(line, no_file);
  if (!in.next_line()) throw Error("the expression is empty");
  const Expr expr = detail::ExpressionParser(draft).parse(in);
  if (!in.rest().empty()) in.expected("an operator");
  return expr;
}

Expr expression_of(Draft& draft, const TruthTable& table) {
  detail::check_table(table);
  std::vector<Expr> operands;
  for (const std::string& name : table.regulators) operands.push_back(draft.declare(name));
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
    const Network read = NetworkBuilder().rule(name, phenotype.expression).build();
    const Network so_far(model);
    std::vector<Expr> variables;
    for (const std::string& regulator : read.node_names()) {
      if (regulator == name) {
        variables.emplace_back();
        continue;
      }
      try {
        variables.push_back(
            model->graph.variable(static_cast<std::uint32_t>(so_far.node(regulator))));
      } catch (const Error& error) {
        throw Error("in the phenotype " + detail::in_quotes(name) + ": " + error.cause());
      }
    }
    detail::Substitution copy(read.model().graph, model->graph, [&](std::uint32_t node) {
      if (read.node_names()[node] == name)
        throw Error("the phenotype " + detail::in_quotes(name) + " names itself");
      return variables[node];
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

NetworkBuilder& NetworkBuilder::subnetwork(double probability) {
  draft_->add_subnetwork(probability);
  return *this;
}

NetworkBuilder& NetworkBuilder::rule(std::string_view target, std::string_view expression,
                                     double probability) {
  attempt(*draft_, target,
          [&] { draft_->add_rule(target, expression_of(*draft_, expression), probability); });
  return *this;
}

NetworkBuilder& NetworkBuilder::rule(std::string_view target, const TruthTable& table,
                                     double probability) {
  attempt(*draft_, target,
          [&] { draft_->add_rule(target, expression_of(*draft_, table), probability); });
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
