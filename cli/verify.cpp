#include <memory>

#include <pbnobs/error.hpp>
#include <pbnobs/evidence.hpp>

#include "command.hpp"
#include "input.hpp"
#include "request.hpp"
#include "results.hpp"
#include "terminal.hpp"

namespace cli {
namespace {

using namespace pbnobs;
using Result = Verification::Result;

struct VerifyArguments {
  ModelFiles model;
  std::string evidence;
  LimitArguments limits;
};

Exit run(const VerifyArguments& a, bool json) {
  if (a.model.path == "-" && a.evidence == "-") {
    throw Error("the model and the evidence cannot both come from standard input");
  }
  const Network network = load_and_describe_model(a.model, a.limits.remaining());
  Verification verification = [&] {
    if (!Input::may_block(a.evidence))
      return verify_file(network, a.evidence, a.limits.remaining());
    Input in(a.evidence, a.limits.remaining());
    return verify(network, in, a.limits.remaining());
  }();
  const bool valid = verification.result == Result::valid;
  const bool invalid = verification.result == Result::invalid;
  if (valid) warn_about(network, verification.options.question);
  print(describe(network, std::move(verification)), json);
  return valid ? Exit::answer : invalid ? Exit::no : Exit::limit;
}

}  // namespace

Command verify_command() {
  const auto a = std::make_shared<VerifyArguments>();
  std::vector<Argument> arguments{
      a->model.argument(),
      a->model.config_argument(),
      {"EVIDENCE", input_file, "What solve --evidence wrote; - is standard input", &a->evidence}};
  a->limits.add_to(arguments);
  return {"verify", "Check the evidence for an answer, without the search's code", arguments,
          [a](bool json) { return run(*a, json); }, R"("result":"limit","valid":false,"reason":)"};
}

}  // namespace cli
