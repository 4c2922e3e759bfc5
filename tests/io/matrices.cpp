#include <string>

#include "io/reading.hpp"

using namespace testing;

TEST_CASE("a matrix may stand in its equation, or be named there") {
  for (const char* text :
       {"x(t+1) = δ4[1 3 2 4] x(t)\ny(t) = δ2[1 2 1 2] x(t)",
        "z[k+1] = F ⋉ z[k], y[k] = C z[k],\nF = δ4[1 3 2 4], C = δ2[1 2 1 2].",
        R"(L = \delta_4[1 3 2 4] \\ x(t+1) &= L \ltimes x(t) \\ y(t) &= \delta_2[1 2 1 2] x(t))"})
    check_reads_however_saved(text, "x1, x2\nx2, x1\n[outputs]\ny1, x2");
  check_reads_as("x(t+1) = L_{σ(t)} x(t)\nL1 = δ2[1 2]\nL2 = δ2[2 1]\np = [0.3 0.7]",
                 "[subnetwork 0.3]\nx1, x1\n[subnetwork 0.7]\nx1, !x1");
}

TEST_CASE("the equation tells on which side of the state the control stands") {
  // Both are x1' = x2 & u and x2' = x1.
  const char* const plain = "[subnetwork 0.5]\nx1, x2\nx2, x1\n[subnetwork 0.5]\nx1, 0\nx2, x1";
  check_reads_as("x(t+1) = δ4[1 3 2 4 3 3 4 4] u(t) x(t)", plain,
                 "f:1:1: this is a control network");
  check_reads_as("x(t+1) = δ4[1 3 3 3 2 4 4 4] x(t) u(t)", plain, "control network");
  check_reads_as("L = δ4[1 3 3 3 2 4 4 4]\nx(t+1) = L x(t) u_1(t)", plain, "f:2:1:");
}

TEST_CASE("an equation with a matrix is refused if it has no one meaning") {
  check_refused("x(t+1) = δ2[1 2 2 1 1 1 2 2] u(t) x(t) v(t)", "all controls on one side");
  check_refused("x(t+1) = δ2[1 2 2 1] x(t) x(t)", "the state once");
  check_refused("x(t+1) = δ2[1 2]", "the state once");
  check_refused("x(t+1) = δ2[1 2] u(t) x(t)", "this equation has a control");
  check_refused("x(t+1) = δ2[1 2 2 1] x(t)", "no probabilities");
  check_refused("x(t+1) = δ2[1 2 2 1] x(t) x(t-1)", "f:1:27: beside a matrix the times");
  check_refused("x1(t+1) = δ2[1 2 2 2] x1(t) x2(t)", "a structure matrix for each node");
  check_refused("L = δ2[1 2]\ny(t) = δ2[1 2 2 2] u(t) x(t)", "f:2:1: an output must be");
  check_refused("x(t+1) = δ2[1 2] x(t)\ny(t) = δ2[1 2] u(t)", "cannot both be the state");
  check_refused("L = δ2[1 2]\ny(t) = C x(t)", "there is no matrix C");
  check_refused("x(t+1) = L x(t) u(t)\nL = [δ2[1 2] δ2[2 1]]", "as one matrix");
}

TEST_CASE("matrices of other kinds of network are refused by name") {
  check_refused(
      "L1 = δ2[1 2 2 1]\nL2 = δ2[1 1 2 1]\np = [0.5 0.5]",
      "f:1:1: this matrix has 4 columns for 2 states, as in a probabilistic or switched control");
  check_refused("L = δ2[1 2 2 1 1 1 2 1]\np = [0.5 0.5]", "control network");
  for (const char* chain :
       {"P = [0.2 0.8; 1 0]", "p = [0,1; 1,0]", "P = [[0.2, 0.8],\n [1, 0]]", "Π = [1/2 1/2; 1 0]",
        R"(P = \begin{pmatrix} 0.2 & 0.8 \\ 1 & 0 \end{pmatrix})",
        R"(\Lambda = \begin{bmatrix} \frac{1}{2} & 0.5 \\ 1 & 0 \end{bmatrix})"}) {
    const std::string text = std::string("L1 = δ2[1 2]\nL2 = δ2[2 2]\n") + chain;
    check_refused(text, "Markov switching");
    check_refused(text, "f:3:");
  }
  for (const char* text :
       {"L = [0.5 0; 0.5 1]", "L = [0.5 0; 0.5 1]\nH = δ2[1 2]", "L = 0.3 δ2[1 2] + 0.7 δ2[2 2]"})
    check_refused(text, "f:1:1: 'L' is a matrix of numbers; a stochastic transition matrix");
  check_refused("L = δ2[1 2]\nH = [0.9 0; 0.1 1]", "stochastic outputs");
  check_reads_as("L = δ2[1 2 2 2]\np = [0,5; 0,5]",
                 "[subnetwork 0.5]\nx1, x1\n[subnetwork 0.5]\nx1, 0");
  check_refused("L = δ2[1 2]\np = [1", "never closed");
  check_refused("L = δ2[1 2]\np =", "expected a number");
}
