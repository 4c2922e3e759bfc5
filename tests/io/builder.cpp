#include "io/reading.hpp"

using namespace pbnobs;
using namespace testing;

TEST_CASE("the builder's calls mirror the lines of a file") {
  NetworkBuilder builder;
  builder.input("idle").rule("a", TruthTable{{"b", "u"}, {false, false, true, false}});
  builder.subnetwork(0.25).rule("b", "a", 0.5).rule("b", "not\n a", 0.5);
  builder.subnetwork(0.75).rule("b", "1").output("y", "a ^ b");
  const auto file = parse_network(
      "a, b & !u\nb, b\nidle, idle\n[subnetwork 0.25]\nb, a, 0.5\nb, !a, 0.5\n"
      "[subnetwork 0.75]\nb, 1\n[outputs]\ny, a ^ b");
  CHECK(difference(builder.build(), file) == "");
  CHECK(builder.output("z", "a").build().output_names().size() == 2);
}

TEST_CASE("a failed call leaves the builder as it was") {
  NetworkBuilder builder;
  builder.rule("a", "!a & b");
  check_mentions(error_of([&] { builder.rule("c", "d & e &"); }),
                 "of 'c', column 8: expected a name");
  check_mentions(error_of([&] { builder.rule("c", "d, e"); }), "expected an operator");
  check_mentions(error_of([&] { builder.rule("c", "d", 2); }), "not between 0 and 1");
  check_mentions(error_of([&] {
                   builder.rule("c", TruthTable{{"d"}, {true}});
                 }),
                 "needs 2^1 values");
  check_mentions(error_of([&] { builder.rule("c\xff", "d"); }), "UTF-8");
  check_mentions(error_of([&] { builder.rule("c", "d & \xe2\x82"); }), "UTF-8");
  CHECK(difference(builder.rule("f", "a | g").build(), parse_network("a, !a & b\nf, a | g")) == "");
  check_mentions(error_of([&] { return builder.rule("f", "a").build(); }), "sum to 2");
}
