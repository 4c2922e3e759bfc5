#include "terminal.hpp"

#include <iostream>

#include <pbnobs/report.hpp>

namespace cli {

void report(std::string_view level, std::string_view text) {
  std::cerr << "pbnobs: " << level << ": " << pbnobs::printable(text) << '\n';
}

void warn_about(const pbnobs::Network& network, const pbnobs::Question& question) {
  for (const std::string& warning : pbnobs::warnings_about(network, question))
    report("warning", warning);
}

}  // namespace cli
