#include <bit>
#include <functional>

#include "io/reading.hpp"

using namespace pbnobs;
using namespace testing;
using Names = std::vector<std::string>;

namespace {

/// The expression's value in each state of a, b, c, where a is the lowest bit.
std::string table_of(const std::string& expression) {
  const auto network = parse_network("a, a\nb, b\nc, c\n[outputs]\ny, " + expression);
  std::string table;
  for (unsigned x = 0; x < 8; ++x) table += network.outputs({NodeSet(3, x)})[0] ? '1' : '0';
  return table;
}

std::string table_of(const std::function<bool(bool, bool, bool)>& function) {
  std::string table;
  for (unsigned x = 0; x < 8; ++x) table += function(x & 1U, x & 2U, x & 4U) ? '1' : '0';
  return table;
}

std::string wide(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8U : unit);
    bytes += static_cast<char>(big_endian ? unit : unit >> 8U);
  }
  return bytes;
}

}  // namespace

TEST_CASE("operators bind in the documented order") {
#define CHECK_MEANS(text, meaning) \
  CHECK(table_of(text) == table_of([](bool a, bool b, bool c) { return meaning; }))
  CHECK_MEANS("!a & b ^ c", (!a && b) != c);
  CHECK_MEANS("a | b ^ c", a || (b != c));
  CHECK_MEANS("a|b->c", !(a || b) || c);
  CHECK_MEANS("a->b->c", !a || !b || c);
  CHECK_MEANS("a <-> b -> c", a == (!b || c));
  CHECK_MEANS("a || b && !!c", a || (b && c));
  CHECK_MEANS("NOT(a Or b)and c", !(a || b) && c);
  CHECK_MEANS("¬a∧b∨c", (!a && b) || c);
  CHECK_MEANS("(a xor TRUE) & ~False & b | 0 | c & 1", (!a && b) || c);
  CHECK_MEANS("!ALL(a, any(b, !c))", !(a && (b || !c)));
  CHECK_MEANS("sumis(a & b, c, 1)", (a && b) != c);
  CHECK_MEANS("a⋀˜b⋁c", (a && !b) || c);
  CHECK_MEANS("a\u0305 ∧ b\u0304 ∨ c", (!a && !b) || c);
  CHECK_MEANS("a nand b | c", !(a && b) || c);
  CHECK_MEANS("a NOR b & c", !(a || (b && c)));
  CHECK_MEANS("a xnor b xnor c", (a == b) == c);
  CHECK_MEANS("(a nand b) nand c", !(!(a && b) && c));
#undef CHECK_MEANS
  check_refused("a, a nand b nand c", "two ways");
  check_refused("a, a | b nor c", "two ways");
  check_refused("a, bc\u0305", "does not start over its first letter");
}

TEST_CASE("the counting functions agree with a count") {
  for (unsigned n = 1; n <= 9; ++n) {
    std::string arguments = "x0";
    for (unsigned i = 1; i < n; ++i) arguments += ", x" + std::to_string(i);
    NetworkBuilder builder;
    builder.output("maj", "maj(" + arguments + ")");
    for (unsigned k = 0; k <= n + 1; ++k) {
      for (const std::string name : {"sumgt", "sumlt", "sumis"}) {
        const std::string call =
            std::string(name).append("(").append(arguments) + ", " + std::to_string(k) + ")";
        builder.output(call, call);
      }
    }
    const auto network = builder.build();
    for (unsigned x = 0; x < 1U << n; ++x) {
      const auto count = static_cast<unsigned>(std::popcount(x));
      std::vector<bool> expected{2 * count > n};
      for (unsigned k = 0; k <= n + 1; ++k)
        expected.insert(expected.end(), {count > k, count < k, count == k});
      REQUIRE(network.outputs({NodeSet(n, x)}) == expected);
    }
  }
}

TEST_CASE("only arguments with the same parse tree count once") {
  check_reads_as("a, maj(a, a, b)", "a, a & b", "counts once");
  check_reads_as("a, maj(a & b | c, ((a & (b)) | c), d)", "a, (a & b | c) & d", "counts once");
  check_reads_as("a, maj(a & b, b & a, c)", "a, a & b | c & !c");
  check_reads_as("a, maj(a & b & c, (a & b) & c, d)", "a, a & b & c | d & !d");
  check_reads_as("a, sumis(!(a | b), !a & !b, 2)", "a, !a & !b");
}

TEST_CASE("targets come first, then inputs by first use, and names may hold signs") {
  const auto network = parse_network("C-Myc, u & Ca2+c\n4EBP1, NF-κB->C-Myc\n`a ``b```, 1");
  CHECK(network.node_names() == Names{"C-Myc", "4EBP1", "a `b`", "u", "Ca2+c", "NF-κB"});
  CHECK(network.names(network.inputs()) == Names{"u", "Ca2+c", "NF-κB"});
  check_reads_as("Not, !OR\nOR, Not & TRUE\nTRUE, all",
                 "`Not`, !`OR`\n`OR`, `Not` & `TRUE`\n`TRUE`, all");
}

TEST_CASE("rules and subnetworks are numbered in the file's order") {
  const auto network =
      parse_network("a, 0, 0\nb, b\na, 1, 0.5\na, b, 0.5\n[subnetwork 0]\n[subnetwork 1]");
  const State off{NodeSet(2)};
  CHECK(network.next(off, {1, {{NodeId{0}, 1}}}).values[0]);
  CHECK_FALSE(network.next(off, {1, {{NodeId{0}, 2}}}).values[0]);
}

TEST_CASE("every dialect and spreadsheet form gives the same network") {
  for (const char* text :
       {"TARGETS,Factors\r\nA,B&!C,.25\r\n\r\nA,B,7.5e-1 # why\r\nB,A\r\n",
        "\xEF\xBB\xBFtargets, functions, probabilities\rA, B && !C, 1/4\rA, B, 75%\rB, A, 1",
        "Cell cycle, 2006;;\n;;\ntargets;factors\nA;B & !C;0,25\nA;B;0,75\nB;A;\n;;\n",
        "```text\nA, B & !C, 0.25\nA, B, 0.75\nB, A\n```", "sep=;\nA;B & !C;0,25\nA;B;0,75\nB;A",
        "targets\tfactors\nA\tB &\t!C\t0,25\nA\tB\t0.75\nB\tA\t\n",
        "\"# a, b\"\n\"targets\",\"factors\"\n\"A\",\"B&!C\",\"0,25\"\nA,B,.75\nB,A,\"\"",
        "\"targets, factors\"\n\"A, B & !C, 0.25\"\n\"A, B, 0.75\"\n\"B, A\"",
        "A = B & ! C, 0.25\nA = ( B ) , 0.75\nB = A", "A: B & !C, 0.25\nA : B, 0.75\nB ← A",
        "A' = B & !C, 0.25\nA' = B, 0.75\nB' = A",
        "Note: mine\nSpecies,Formula\nA, B & !C, 0.25\nA, B, 0.75\nB, A",
        "A <- B\u00a0AND NOT ( C ), 0.25\n// note\nA <- B, 0.75\nB <- A;",
        "sync = 1\np = 0\ninit = 0*1\ntargets, factors\nA, B & !C, 0.25\nA, B, 0.75\nB, A, 1"}) {
    check_reads_as(text, "A, B & !C, 0.25\nA, B, 0.75\nB, A");
  }
  check_reads_as("q = 0\nindep = 0\ntargets, factors\nA, !A", "A, !A");
  check_refused("q = 0\ntargets, factors\nA, !A, 0.5\nA, A, 0.5",
                "f:1:1: a switching probability q");
  check_reads_as("indep = 0\np = 0.01\ntargets, factors\nw = 0.4\nA, !A\nw = 0.6\nA, A",
                 "[subnetwork 0.4]\nA, !A\n[subnetwork 0.6]\nA, A", "unperturbed");
  check_reads_as("\"[Subnetwork 0,4]\";\nA;!A\n[subnetwork 0,6];\nA;A",
                 "[subnetwork 0.4]\nA, !A\n[subnetwork 0.6]\nA, A");
}

TEST_CASE("BooleanNet's initial values are ignored") {
  check_reads_as(
      "A = B = True\nD = Random\nC = (1.0, 1.0, 0.5)\n1: A* = not(B or C)\n1:B * =A and True",
      "A, !(B | C)\nB, A\nC, C\nD, D");
  check_reads_as("1: A *= B\n2: B *= A", "A, B\nB, A", "ranks are ignored");
  check_refused("A* = B\nB = A", "f:2:1: in a BooleanNet file a line without '*'");
}

TEST_CASE("every encoding gives the same names") {
  for (const bool big_endian : {false, true}) {
    check_reads_as(wide(u"\ufeffκ, 𝛼\r\n", big_endian), "κ, 𝛼");
    check_reads_as(wide(u"Aé, B\n", big_endian), "Aé, B");
  }
  check_reads_as("\xb9\xd6, B", "¹Ö, B", "save it as UTF-8");
  check_reads_as("A\xe9, B\x80\nκ, A\xc3\xa9", "Aé, B€\nκ, Aé");
  check_reads_as({"\xFF\xFE\0\0a\0\0\0,\0\0\0b\0\0\0", 16}, "a, b");
  check_refused(wide(u"\ufeffa, b", false) + "x", "cut short");
  check_refused({"a, b\nc\0", 7}, "f:2: this is not a text file");
  check_refused("PK\x03\x04", "workbook");
}

TEST_CASE("bad rules are refused with their place and cause") {
  check_refused("# nothing\n", "f: the model has no nodes");
  check_refused("κ, (b & (c)", "f:1:4: this '(' is never closed");
  check_refused("a, b)", "f:1:5: this ')' closes nothing");
  check_refused("a, b c", "f:1:6: expected an operator");
  check_refused("a, b &", "f:1:7: expected a name");
  check_refused("a, b and or", "f:1:10: expected a name");
  check_refused("a, b + c", "'+' may mean or ('|') or exclusive or ('^')");
  check_refused("a <- b+!c", "'+' may mean");
  check_refused("a = ( b AND ( ) )", "f:1:13: these brackets are empty");
  check_refused("a = ( CYC2;1 )", "backticks");
  check_refused("( b AND NOT c )", "f:1:1: this expression has no target");
  check_refused("f1(x) = x2 & x1", "f:1:3: a target takes no arguments");
  check_refused("a = b\nf2(x1, x2)=!x1", "f:2:3: a target takes no arguments");
  check_refused("a, b, 0.33\na, !b, 0.33\na, a, 0.33", "1/3");
  check_refused("a, b\nb, a\n\na, !b", "on line 1 and on line 4");
  check_refused("a, b, 0.5\na, !b, 0.4", "sum to 0.9");
  check_refused("a, b, -0.5\na, !b, 1.5", "not between 0 and 1");
  check_refused("a, b, 1e-999\na, !b, 1", "out of range");
  check_refused("a, b, 0,5\na, !b, 0,5", "decimal point");
  check_refused("a, sumgt(b, c)", "whole number");
  check_refused("a, f(b)", "the only functions");
  check_refused("a, b\nb = a", "mixes");
  check_refused("[output s]", "expected ']'");
  check_refused("a, a\n[outputs]\ny, a, 0.5", "cannot have a probability");
}

TEST_CASE("what is not supported is refused by name") {
  check_refused("a, b[-2]", "time delays");
  check_refused("a, all[t=-3..-1](b[t])", "time delays");
  check_refused("a, timegt(3)", "time predicates");
  check_refused("a* = b or Random", "'Random'");
  check_refused("a, 2", "multi-valued");
  check_refused("a, b:2\nb, a", "multi-valued");
  check_asynchronous("sync = 0\ntargets, factors\na, a", "f:1:");
  check_refused("//n\n2\n//nf\n1 1\n//nv\n1 1\n//F\n0 1\n1 0", "bit order");
  check_refused("0 1 1\n1 0 0\n0 0 1", "only numbers");
  check_refused("{\n \"Model\": {}\n}", "JSON");
  check_refused("[{\"name\": \"a\"}]", "JSON");
  check_refused("a\tactivates\tb\nb\t-1\ta", "SIF");
  check_refused("a -> b\nb -| a", "list of edges");
  check_refused("Source;Target;Sign\na;b;+", "edge list");
  check_refused("a,b,c\n0,0,1\n0,1,0", "truth table");
  check_refused("rules={};\nrules=[rules; {'a = b','1'}];", "optPBN");
  check_refused("a, !b\na:2, b", "f:2:1: 'a:2' is a level of 'a'");
}

TEST_CASE("a likely slip never becomes an input in silence") {
  check_reads_as("Rb, RB", "Rb, `RB`", "f:1:5: the input 'RB' differs from the target 'Rb'");
  check_refused("a, a+b\nb, a", "one name or an expression");
  check_reads_as("targets, factors\ngene, factor\ntargets, factors", "`gene`, `factor`");
  check_refused("a, -a", "one name or an expression");
  check_refused("a, a·b\nb, a", "expected an operator");
  check_reads_as("a, a+u", "a, `a+u`", "one input");
  check_reads_as("a, a\n[outputs]\ny, b", "a, a\nb, b\n[outputs]\ny, b", "has no rule");
  check_refused("a, y\n[outputs]\ny, a", "'y' is an output");
  check_refused("a, b\ntargets, factors\nb, a", "above the header");
  check_refused("a, b\n#NAME?, a", "f:2:1: a spreadsheet");
}

TEST_CASE("a word that may be an expression or another name is pointed out") {
  for (const std::string word :
       {"x₂",  "x_2", "х2",   "IL–2", "x1x2", "1-x1",  "notx2", "x1andx2", "x2′", "¯x2",
        "x2‾", "u∩v", "x2•u", "￢x2", "1−x1", "Notx2", "ON",    "off",     "NA",  "u:2"}) {
    const auto model = [](const std::string& rule) {
      return "x1 = " + rule + "\nx2 = x1 | IL-2\nIL-2 = x2";
    };
    const std::string confirmed = model('`' + word + '`');
    check_reads_as(model(word), confirmed, "'" + word + "'");
    check_reads_as(confirmed, confirmed);
  }
}

TEST_CASE("targets that stand for next values do not double the nodes") {
  for (const std::string form : {"f#", "F_#", "x#+", "x#′", "x#_next", "next_x#", "f_x#"}) {
    const auto target = [&](const char* index) { return changed(form, "#", index); };
    const std::string text =
        target("1") + " = x2 & !u\n" + target("2") + " = x1\n" + target("3") + " = x2";
    check_reads_as(text, "x1, x2 & !u\nx2, x1\nx3, x2",
                   "'" + target("1") + "' is read as the next value of 'x1'");
    check_reads_as(target("1") + " = x1\ny = x1", '`' + target("1") + "`, x1\ny, x1\nx1, x1",
                   "are read as two nodes");
  }
  check_reads_as("fp = q\nfq = p", "fp, q\nfq, p\nq, q\np, p", "no rule reads 'fp' or any other");
  check_reads_as("Na+ = K+\nK+ = !Na+", "`Na+`, `K+`\n`K+`, !`Na+`");
}

TEST_CASE("a table of something else is pointed out") {
  check_reads_as("Var,Update\na,!b\nb,a", "targets, factors\nVar, Update\na, !b\nb, a",
                 "if this line is a header");
  check_reads_as("a\t1\nb\t0", "targets, factors\na, 1\nb, 0", "initial values");
  check_reads_as("a,b\nb,c\nc,a", "a = b\nb = c\nc = a", "edge list");
}

TEST_CASE("names that were written without backticks keep their meaning") {
  check_reads_as("targets, factors\na, a:2\na:2, !a", "a, `a:2`\n`a:2`, !a", "a node of its own");
  check_reads_as("a˜b, !R\u0305\nR\u0305, a˜b & nor\nnor, 5′UTR",
                 "`a˜b`, !`R\u0305`\n`R\u0305`, `a˜b` & `nor`\n`nor`, `5′UTR`");
}

TEST_CASE("deep nesting is read up to the limit") {
  check_reads_as("a, " + repeated("!(", 200'001) + "b" + repeated(")", 200'001), "a, !b");
  check_refused("a, " + repeated("(", 1'000'001), "nesting of brackets is over the limit");
  check_refused("a, " + repeated("b", 10'001), "over the limit");
  check_refused("a, maj(" + repeated("b,", 1000) + "b)", "over the limit");
}
