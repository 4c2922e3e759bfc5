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
  ModelList models;
  std::string evidence;
  LimitArguments limits;
};

Verification verified(const std::vector<NamedNetwork>& models, const std::string& path,
                      const Limits& limits) {
  if (models.size() == 1 && !Input::may_block(path))
    return verify_file(models[0].network, path, limits);
  Input in(path, limits);
  try {
    return verify_models(models, in, limits);
  } catch (const TooLarge&) {
    throw;
  } catch (const Error& error) {
    throw Error(error.cause(), {in.name(), error.place().line, error.place().column});
  }
}

Exit run(const VerifyArguments& a, bool json) {
  if (a.models.reads_standard_input() && a.evidence == "-") {
    throw Error("the model and the evidence cannot both come from standard input");
  }
  const auto models = a.models.load(a.limits.remaining(), true);
  Verification verification = verified(models, a.evidence, a.limits.remaining());
  const Network network = verification.network.value_or(models[0].network);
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
      a->models.argument(),
      a->models.config_argument(),
      {"EVIDENCE", input_file, "What solve --evidence wrote; - is standard input", &a->evidence}};
  a->limits.add_to(arguments);
  return {"verify", "Check the evidence for an answer, without the search's code", arguments,
          [a](bool json) { return run(*a, json); }, R"("result":"limit","valid":false,"reason":)"};
}

}  // namespace cli
