#include "io/reading.hpp"

using namespace testing;

TEST_CASE("equations are read as papers print them") {
  for (const char* text :
       {"x1(t+1) = x2(t) ∧ ¬u(t)\nx2(t+1) = x1(t) ∨ x2(t)\ny(t) = x1(t) ⊕ x2(t)",
        "Example 2\nx1[k+1] = x2[k] & ~u[k]\nx2[k+1] = x1[k] or\n x2[k]\ny[k] = x1[k] ^ "
        "x2[k]\nx1[0] = 1",
        "⎧ 𝑥₁(𝑡 + 1) = 𝑥₂(𝑡) · u\u0304(𝑡),\n⎨ x 2 (t + 1) = [x1 (t) ∨ x2 (t)],  (3)\n⎩ y(t) = "
        "x1(t) ∨\u0304 x2(t).",
        "y(t) = x1(t) xor x2(t);\nx1(t) = x2(t−1) and not u(t−1), and x2(t) = x1(t-1) | x2(t-1)"})
    check_reads_however_saved(text, "x1, x2 & !u\nx2, x1 | x2\n[outputs]\ny, x1 ^ x2");
  check_reads_as("a(t+1) = !a(t), 1/4\na(t+1) = 1, 0.75", "a, !a, 0.25\na, 1, 0.75");
  check_reads_as("a(t) = b(t-1)\nb(t) = 1", "a, b\nb, 1");
}

TEST_CASE("equations are read as LaTeX has them") {
  for (const char* text : {
           R"(\begin{equation}\label{eq:1}\begin{cases}
              x_1(t+1) &= x_{2}(t) \wedge \neg u(t), \\[2pt] % first
              x_2(t+1) &= \overline{\bar{x}_1(t) \land \bar x_2(t)}, \\
              y(t) &= x_1(t) \oplus x_2(t).
              \end{cases}\end{equation})",
           R"($$\left\{\begin{array}{l} {x}_1\left(t+1\right)=x_2(t)\,\cdot\,\overline{u}(t) \\
              x_2(t+1) = \left( \bar{x_1}(t) \rightarrow \mathrm{x_2}(t) \right) \end{array}\right.$$
              \[ y(t) = x_1(t)~\bar{\vee}\ x_2(t) \tag{2} \])"})
    check_reads_however_saved(text, "x_1, x_2 & !u\nx_2, x_1 | x_2\n[outputs]\ny, x_1 ^ x_2");
}

TEST_CASE("an equation that is not one step or an output is refused") {
  check_refused("a(t+1) = b(t-1)", "f:1:10: time delays");
  check_refused("a(t+2) = b(t)", "time delays");
  check_refused("a(t+1) = a(t) & b(t+1)", "f:1:17: time delays");
  check_refused("a(t+1) = a(t)\nb(t+1) = a(t-τ)", "time delays");
  check_refused("a(t) = b(t)", "as an output does");
  check_refused("a(t+1) = y(t)\ny(t) = a(t)", "'y' is an output");
  check_refused("a(t+1) = a(t)\nb = a(t)", "f:2:3: the left side");
  check_refused("¬a(t+1) = a(t)", "cannot be negated");
  check_refused("a(t+1) =\nb(t+1) = a(t)", "no right side");
  check_refused("a(t+1) = a(t) +\n b(t)", "f:1:15: in the rule of 'a': expected an operator");
  check_refused("a(t+1) = a(t) b(t)", "f:1:15:");
  check_refused(R"(a(t+1) = a(t) \wedge ~b(t))", "a blank of LaTeX");
  check_refused(R"(a(t+1) = \hat{a}(t))", "f:1:10:");
}
