#include <sstream>

#include <pbnobs/generate.hpp>

#include "io/read/readers.hpp"
#include "io/reading.hpp"
#include "support/sanitizers.hpp"

using namespace pbnobs;
using namespace pbnobs::detail;

namespace {

/// All that can be seen of reading `text`: the error, or the network with its warnings.
std::string outcome(const std::string& text, std::size_t bytes) try {
  const std::string file = "f";
  Meter meter;
  const Network network = read_rules(Blocks(text, file, meter, bytes), file, meter);
  std::ostringstream out;
  write_network(out, network);
  for (const std::string& warning : network.warnings()) out << warning << '\n';
  return out.str();
} catch (const Error& error) {
  return error.what();
}

}  // namespace

TEST_CASE("reading in many blocks gives the network, warnings and errors of reading in one") {
  // Lines whose meaning depends on others, or that change the meaning of others.
  const std::vector<std::string> extras{"targets, factors",
                                        "[outputs]",
                                        "[subnetwork 0]",
                                        "x1, x2",
                                        "x1, x3, 0.5",
                                        "x3 = x2",
                                        "x3* = x2",
                                        "fresh, x1 & unheard",
                                        "true, x1",
                                        "other, true & !not",
                                        "not, x2",
                                        "x1, (",
                                        "# a comment",
                                        "A title",
                                        "tri, maj(x1, x1, x2)",
                                        "y1, x1",
                                        "[levels high 0..2]\nhigh, 2 if x1 else x2",
                                        "[levels x40 0..3]",
                                        "tall, high"};
  std::size_t refused = 0;
  for (std::uint64_t seed = 0; seed < testing::seeds_of(300); ++seed) {
    std::ostringstream out;
    write_network(out, random_network({.nodes = 40,
                                       .subnetworks = 1 + seed % 3,
                                       .rules_per_node = 1 + seed % 2,
                                       .outputs = 5,
                                       .seed = seed}));
    std::string text = out.str();
    Random random(seed);
    for (auto count = seed % 4; count > 0; --count)
      text.insert(text.find('\n', random.below(text.size())) + 1,
                  extras[random.below(extras.size())] + '\n');
    INFO(text);
    const std::string whole = outcome(text, text.size() + 1);
    CHECK(outcome(text, 1 + seed % 30) == whole);
    refused += whole.starts_with("f:") ? 1U : 0U;
  }
  if (testing::all_seeds) {
    CHECK(refused > 50);
    CHECK(refused < 200);
  }
}
