#include "table.hpp"

#include <pbnobs/classify.hpp>
#include <pbnobs/error.hpp>

#include "results.hpp"
#include "terminal.hpp"

namespace cli {

Argument TableArgument::argument() {
  return {"--table", output_file, "Write what each reading of the panel means, as a CSV", &path};
}

void TableArgument::check(const pbnobs::Question& question) const {
  if (!path.empty() && question.goal != pbnobs::Goal::markers &&
      question.goal != pbnobs::Goal::fates)
    throw pbnobs::Error("--table goes with --goal markers or --goal fates");
}

bool TableArgument::save(const pbnobs::Network& network,
                         const std::optional<pbnobs::NodeSet>& sensors,
                         const pbnobs::Question& question, const pbnobs::Limits& limits) const try {
  if (path.empty()) return true;
  if (!sensors) {
    report("note", path + " is not written, as there is no panel");
  } else {
    saving(whole_table(network, *sensors, question, limits), pbnobs::Report::Form::csv, path)();
  }
  return true;
} catch (const pbnobs::TooLarge& limit) {
  report("stopped", path + " is not written: " + limit.what());
  return false;
}

}  // namespace cli
