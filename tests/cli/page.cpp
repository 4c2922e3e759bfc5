// The HTML page of --report.
#include <doctest/doctest.h>
#include <pbnobs/io.hpp>
#include <pbnobs/report.hpp>

#include "support/command.hpp"

using namespace testing;

namespace {

std::string page_of(const std::string& model, const pbnobs::ReportOptions& options = {}) {
  const auto network = pbnobs::parse_network(model);
  const pbnobs::SolveOptions asked{.question = {.goal = pbnobs::Goal::fates}};
  return describe(network, asked, minimum_sensors(network, asked), options)
      .str(pbnobs::Report::Form::page);
}

std::string drawing_in(const std::string& page) {
  const std::size_t start = page.find("<svg");
  REQUIRE(start != std::string::npos);
  return page.substr(start, page.find("</svg>") - start);
}

}  // namespace

TEST_CASE("the page has the panel, its alternatives, its table, the question and the drawing") {
  const Sandbox box;
  box.write("m", "s, s\nt, !s\nx, s & !x\n");
  const std::string line = "solve m --goal fates --phenotype 'Busy=x' --condition none --all";
  const Outcome outcome = box.run(line + " --report p.html");
  CHECK(outcome.out == box.run(line).out);
  const std::string page = box.read("p.html");
  for (const char* part :
       {"<!DOCTYPE html>", "proved optimal", "<dd>m (3 nodes,", "may be swapped for t",
        "There is no other optimal set", "<td class=\"free\">*</td>",
        "<dt>Phenotype Busy</dt><dd>x</dd>", "may be misread", "</svg>", "</html>"}) {
    INFO(std::string(part));
    CHECK(contains(page, part));
  }
  for (const char* part : {"<script", "http:", "https:", "src=", "href=", "<?xml"})
    CHECK_FALSE(contains(page, part));
  CHECK(box.run(line + " --report -").out == page);
  CHECK(contains(box.run("check m --goal fates --sensors x --report -").out, "What it confuses"));
  CHECK(contains(box.run("solve m --goal fates --allow x --report -").out, "Why no panel"));
  CHECK(contains(box.run("check m --sensors s,t,x --report -").out, "All nodes update together"));
}

TEST_CASE("names stay text on the page, with Graphviz and without") {
  const Sandbox box;
  box.write("m", "`<script>&\"`, `</svg><b>`\n`</svg><b>`, `<script>&\"`\n[outputs]\n`<i>`, 1\n");
  box.write("c", "<img src=x>,none\n");
  const std::string line =
      "solve m --goal fates --conditions c --phenotype '`<u>`=`</svg><b>`' --all --report -";
  for (const char* start : {"pbnobs ", "p=$(command -v pbnobs); PATH=/nowhere $p "}) {
    const std::string page = box.shell(start + line).out;
    CHECK(contains(drawing_in(page), "&lt;script&gt;&amp;"));
    for (const char* tag : {"<script", "<b>", "<i>", "<u>", "<img"})
      CHECK_FALSE(contains(page, tag));
  }
}

TEST_CASE("the page draws signs by itself, unless a layout gives a drawing") {
  const std::string model = "a, !b\nb, !a\nc, a\nd, a ^ b\n";
  const std::string own = drawing_in(page_of(model));
  for (const char* end : {"url(#arrow)", "url(#bar)", "url(#diamond)"}) CHECK(contains(own, end));
  CHECK(drawing_in(page_of(model, {.layout = [](const std::string&) { return ""; }})) == own);
  const auto layout = [](const std::string& dot) {
    return contains(dot, "arrowhead=tee") ? "<svg>mine</svg>" : "";
  };
  CHECK(drawing_in(page_of(model, {.layout = layout})) == "<svg>mine");
}

TEST_CASE("a dot that fails leaves the page its own drawing") {
  const Sandbox box;
  box.write("m", "a, !b\nb, !a\n");
  box.write("dot", "#!/bin/sh\necho '<svg width=\"1\"><g>'\nexit 1\n");
  const Outcome outcome = box.shell("chmod +x dot; PATH=$PWD:$PATH pbnobs solve m --report -");
  CHECK(outcome.status == 0);
  CHECK(contains(outcome.out, "url(#bar)"));
}

TEST_CASE("of a large model the page draws the paths between the panel and the targets") {
  const Sandbox box;
  std::string model = "left, root\nmiddle, !root\nright, middle\n";
  for (int i = 0; i < 60; ++i) model += "idle" + std::to_string(i) + ", left\n";
  box.write("m", model);
  const std::string page =
      box.run("solve m --goal fates --targets right --allow left --report -").out;
  CHECK(contains(page, "This part has 4 of its 64 nodes"));
  for (const char* name : {">left<", ">root<", ">middle<", ">right<"})
    CHECK(contains(drawing_in(page), name));
}

TEST_CASE("the page has rows that the screen has no room for") {
  const std::string page = page_of("x, a & b & c & d & e & f\n");
  std::size_t rows = 0;
  for (std::size_t at = 0; (at = page.find("→", at + 1)) != std::string::npos;) ++rows;
  CHECK(rows == 64);
}

TEST_CASE("the end of a long list is folded away, and not lost") {
  std::string model;
  for (int i = 0; i < 20; ++i) model += "x" + std::to_string(i) + ", x" + std::to_string(i) + '\n';
  const std::string page = page_of(model);
  const std::size_t fold = page.find("</dl>\n<details>");
  CHECK(page.find("<dt>x15</dt>") < fold);
  CHECK(fold < page.find("<dt>x19</dt>"));
  CHECK(page.find("<dt>x19</dt>") < page.find("</dl>\n</details>\n<h2>The question"));
}
