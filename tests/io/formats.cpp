#include "io/read/readers.hpp"
#include "io/reading.hpp"

using namespace pbnobs;
using namespace testing;

namespace {

std::string costs_of(std::string_view text) {
  const auto network = parse_network("a, b\nb, `=c`");
  std::string result;
  const std::string error = error_of([&] {
    const Costs costs = detail::parse_costs(network, text, "f");
    for (const Cost cost : costs.units) result += costs.format(cost) + ' ';
  });
  return result.empty() ? error : result;
}

}  // namespace

TEST_CASE("ASSA-PBN files are read in the order of their names") {
  const std::string assa =
      "//a model\ntype=synchronous\nn=3\nperturbation=0\nnodeNames\na\nb\nu\nendNodeNames\n"
      "node b\n1.0 : a&u\nendNode\nnode a\n0.25 : !b\n0.75:b\nendNode\nnpNode\nb\nendNpNode\n";
  const char* const plain = "a, !b, 0.25\na, b, 0.75\nb, a & u";
  check_reads_as(assa, plain);
  check_reads_as(changed(assa, "n=0", "n=0.01"), plain, "f:4:1: the perturbation rate 0.01");
  check_reads_as(changed(changed(assa, "0.25", "1"), "0.75", "3"), plain, "rescaled");
  check_asynchronous(changed(assa, "synchronous", "rog"), "f:2:");
  check_refused(changed(assa, "n=3", "n=4"), "3 nodes are listed");
  check_refused(changed(assa, "node a", "node b"), "on line 10 and on line 13");
  check_refused(changed(assa, "node a", "node c"), "not under 'nodeNames'");
  check_refused(assa.substr(0, assa.find("0.75")), "has no 'endNode'");
}

TEST_CASE("δ notation is read as papers print it") {
  for (
      const char* text :
      {"L1 = delta4[1 3 2 4]\nL2 = δ4[4, 4, 2, 2]\nH = delta2[1 2 2 2]\np = [0.25 0.75]",
       "Example 1\nL = δ₄[1 3 2 4\n 4 4 2 2], H = δ₂[1,2,2,2].\np = [0,25; 0,75]",
       R"(\begin{align} L_1 &= \delta_4[1\ 3\ 2\ 4], \\ L_{2} &= \delta_{2^2}\left[4\,4~2\;2\right] % two
              $H=\delta_2[1\quad 2 2 2]$, p = [\frac{1}{4}, 3/4]^T \end{align})",
       "L2=delta4[4 4 2 2]\nL1=delta4[1 3 2 4]\nL=[L1 L2]\nH=delta2[1 2 2 2]\np1=.25, p2=.75",
       "L = [delta4[1 3 2 4], delta4[4 4 2 2]]\nH = delta2[1 2 2 2]\np = (2.5e-1, .75)"}) {
    check_reads_as(text,
                   "[subnetwork 0.25]\nx1, x2\nx2, x1\n[subnetwork 0.75]\nx1, !x1\nx2, "
                   "0\n[outputs]\ny1, x1 & x2");
  }
  check_reads_as("nodes = on\nL = delta2[2 1]", "on, !on");
  check_reads_as("L1 = delta8 # [1]", "L1, delta8");
  check_refused("L = delta4[1 2 5 4]", "f:1:16: 5 is not a row");
  check_refused("L1 = delta4[1 2 3]", "3 columns");
  check_refused("L = delta3[1 2 3]", "multi-valued");
  check_refused("L1 = delta2[1 2]\nL2 = delta2[2 1]", "no probabilities");
  check_refused("L1 = delta2[1 2]\nL3 = delta2[1 2]", "L2 is missing");
  check_refused("L = delta2[1 2]\nL = delta2[1 1]", "given twice");
  check_refused("L = delta2[1 2]\nH = delta2[1]", "f:2:1: H has 1 columns");
  check_refused("L = delta2[1 2 1 1]\np = [0.5 0.4]", "f:2:1: the probabilities");
  check_refused(R"(L = \delta_4[1 \dots 4])", "expected a number");
  check_refused("L = delta2[1 2", "never closed");
}

TEST_CASE("a transition matrix may be wide, have another letter, or come from the STP toolbox") {
  check_reads_as("L = δ2[1 2 2 1]", "[subnetwork 0.5]\nx1, x1\n[subnetwork 0.5]\nx1, !x1",
                 "f:1:1: there is no p, so L is taken for a control network");
  for (const char* text :
       {"F = δ4[1 3 2 4] ∈ L4×4\nH = δ2[1 2 1 2]",
        R"(M = \delta_4[1 3 2 4] \in \mathcal{L}_{2^2 \times 4}, H = \delta_2[1 2 1 2])",
        "% a swap\nL = lm([1 3 ...\n 2 4], 4);\nH = lm([1, 2, 1, 2], 2);"})
    check_reads_however_saved(text, "x1, x2\nx2, x1\n[outputs]\ny1, x2");
  check_refused("F = δ2[1 2]\nC = δ2[1 2]", "f:2:1: 'F' and 'C' cannot both be");
  check_refused("L = lm([1 3], 2)", "f:1:11: 3 is not a row from 1 to 2");
  check_refused("L = lm([0 1], 2)", "0 is not a row");
}

TEST_CASE("costs are exact, however the table was saved") {
  for (const char* text :
       {"a,0.1\nb,2.50", "node, cost\n\n b , 25e-1\na,.1,cheap\n",
        "Prices, autumn\nNode;Cost\n;\na;0,1\nb;2,5", "\"a\",\"0,1\"\n# b,7\n\"b\",2.5",
        "cost\tnode\n0.1\ta\n2,5\tb", "a;0,1\nb;2,500"}) {
    CHECK(costs_of(text) == "0.1 2.5 1 ");
  }
  CHECK(costs_of("'=c,1.125") == "1 1 1.125 ");
}

TEST_CASE("a doubtful cost is refused") {
  check_mentions(costs_of("A,2"), "f:1:1: 'A' is not a node; the nearest names are 'a'");
  check_mentions(costs_of("a,0"), "f:1:3: the cost '0' is not a positive");
  check_mentions(costs_of("a,-1"), "not a positive");
  check_mentions(costs_of("a,nan"), "not a positive");
  check_mentions(costs_of("a,1\nb"), "f:2: expected a node and its cost");
  check_mentions(costs_of("a 2\nb,1"), "f:1: expected a node and its cost");
  check_mentions(costs_of("a,1\na,2"), "on line 1");
  check_mentions(costs_of("a,1,5"), "decimal point");
  check_mentions(costs_of("a;1,500"), "decimals or thousands");
  check_mentions(costs_of("a;1.500\nb;0,5"), "decimals or thousands");
  check_mentions(costs_of("a,1e17\nb,1e-9"), "too many digits");
  check_mentions(costs_of("A,$2\nb,1"), "'A' is not a node");
  check_mentions(costs_of("node,cost\n"), "no row");
  check_mentions(costs_of(""), "no row");
}
