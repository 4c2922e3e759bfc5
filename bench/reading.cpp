// Reading each format at two sizes, to show that the time is linear.

#include <sstream>

#include <pbnobs/pbnobs.hpp>

#include "measure.hpp"

namespace bench {
namespace {

/// A ring in which each node reads the next two. In the text, '@' stands for a node's number, and
/// '~' and '`' for those of its regulators.
struct Ring {
  const char* name;
  std::string head, node, middle{}, second_pass{}, tail{};

  [[nodiscard]] std::string text(std::size_t nodes) const {
    std::string all;
    const auto put = [&](const std::string& form, std::size_t own) {
      for (const char c : form) {
        const std::size_t offset = std::string_view("@~`").find(c);
        all += offset < 3 ? std::to_string((own + offset - 1) % nodes + 1) : std::string(1, c);
      }
    };
    put(head, nodes);
    for (std::size_t own = 1; own <= nodes; ++own) put(node, own);
    all += middle;
    for (std::size_t own = 1; own <= nodes; ++own) put(second_pass, own);
    return all + tail;
  }
};

void time_reading(const std::string& small, const std::string& large,
                  benchmark::UserCounters& counters) {
  const auto read = [](const std::string& text) {
    return [&text] {
      const PeakMemory fresh;  // or the small file alone would find its pages mapped already
      expect(pbnobs::parse_network(text).warnings().empty(), "there is no warning");
    };
  };
  const auto times = fastest({read(small), read(large)}, 3, 3);
  counters["MB"] = static_cast<double>(large.size()) / 1e6;
  counters["large_s"] = times[1];
  counters["times_as_large"] =
      static_cast<double>(large.size()) / static_cast<double>(small.size());
  counters["times_as_long"] = times[1] / times[0];
}

}  // namespace

void add_reading_benchmarks() {
  const std::vector<Ring> rings{
      {"bnet", "targets, factors\n", "x@, x~ & !x`\n"},
      {"table", ",targets,factors\n", "@,x@,x~ & !x`\n"},
      {"equations", "", "x_{@}(t+1) &= x_{~}(t) \\wedge \\neg x_{`}(t), \\\\\n"},
      {"aeon", "", "x~ -> x@\nx` -| x@\n$x@: x~ & !x`\n"},
      {"maboss", "", "node x@ {\n  logic = x~ & !x`;\n}\n"},
      {"cnet", ".v @\n", ".n @ 2 ~ `\n10 1\n0- 0\n11 0\n", ".e\n"},
      {"ginsim", "<gxl><graph class='regulatory'>",
       "<node id='x@'><value val='1'><exp str='x~ &amp; !x`'/></value></node>\n", "",
       "<edge from='x~' to='x@' sign='positive'/><edge from='x`' to='x@' sign='negative'/>\n",
       "</graph></gxl>"},
      {"sbml", "<sbml><model>", "<qualitativeSpecies id='x@'/>\n", "",
       "<transition><output qualitativeSpecies='x@'/><defaultTerm resultLevel='0'/><functionTerm "
       "resultLevel='1'>"
       "<math><apply><gt/><ci>x~</ci><ci>x`</ci></apply></math></functionTerm></transition>\n",
       "</model></sbml>"}};
  for (const Ring& ring : rings) {
    add_comparison(std::string("reading/") + ring.name, [=](auto& counters) {
      time_reading(ring.text(10'000), ring.text(100'000), counters);
    });
  }
  add_comparison("reading/delta", [](auto& counters) {
    const auto text = [](std::size_t nodes) {
      std::ostringstream out;
      write_network(out, pbnobs::random_network({.nodes = nodes, .in_degree = 5}),
                    pbnobs::Format::delta);
      return out.str();
    };
    time_reading(text(16), text(19), counters);
  });
}

}  // namespace bench
