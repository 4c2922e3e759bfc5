// Networks with levels that are large enough for independent groups and for windows, whose
// witnesses list only where they depart from a background.
#include <algorithm>
#include <sstream>

#include <doctest/doctest.h>
#include <pbnobs/pbnobs.hpp>

namespace sat_levels {

using namespace pbnobs;

/// Each switch has a steady state with a = 0. Its other fate has a = 3, or with `pulses` a = 2..3.
/// A `gate` joins them all.
Network switches(std::size_t count, bool pulses, const std::string& gate) {
  NetworkBuilder builder;
  for (std::size_t i = 0; i < count; ++i) {
    const std::string a = 'a' + std::to_string(i);
    const std::string b = 'b' + std::to_string(i);
    std::ostringstream rule;
    rule << "0 if " << b << " | !" << gate << " else ";
    if (pulses) rule << "2 if " << a << " = 3 else ";
    builder.levels(a, 3).rule(a, rule.str() + '3').rule(b, '!' + a);
  }
  return builder.build();
}

TEST_CASE("witnesses with levels share a background, and are whole once they are spelled out") {
  for (const Goal goal : {Goal::markers, Goal::fates}) {
    for (const bool joined : {false, true}) {
      CAPTURE(joined);
      const std::size_t count = joined ? 130 : 20;
      const Network network = switches(count, goal == Goal::fates, joined ? "gate" : "1");
      SolveOptions options{.engine = Engine::sat, .question = {.goal = goal}, .share_states = true};
      if (joined) options.question.measured = network.nodes({"gate"});
      const Solution solution = minimum_sensors(network, options);
      CHECK(solution.cost == static_cast<Cost>(count));
      CHECK(std::ranges::any_of(solution.obstructions, [](const Witness& witness) {
        return witness.background != nullptr;
      }));
      std::ostringstream evidence;
      write_evidence(evidence, network, options, solution);
      const Verification found = verify(network, evidence.str());
      CHECK_MESSAGE(found.result == Verification::Result::valid, found.reason);
    }
  }
}

}  // namespace sat_levels
