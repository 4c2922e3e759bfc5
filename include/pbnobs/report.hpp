#pragma once

#include <cstddef>
#include <functional>
#include <iosfwd>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include <pbnobs/evidence.hpp>
#include <pbnobs/noise.hpp>
#include <pbnobs/observer.hpp>
#include <pbnobs/paper.hpp>
#include <pbnobs/solve.hpp>

namespace pbnobs {

namespace detail {
class Description;
}

/// A result as people and scripts read it. The command prints these, and Python shows them.
/// Immutable, cheap to copy and safe to share between threads.
class Report {
 public:
  enum class Form {
    text,      ///< what the command prints; control characters in names are escaped
    json,      ///< what it prints with --json: one line of ASCII
    html,      ///< a fragment for a notebook, with long lists and tables cut short
    dot,       ///< a drawing for Graphviz, of a `Solution`, a `Verdict` or an `Explanation`
    evidence,  ///< as `write_evidence`, of a `Solution`
    stats,     ///< the time and the counts of each technique, as a table of text
    latex,     ///< a whole document, of an `Explanation`
    csv,       ///< all the rows of a `MarkerTable` or a `Classification`, for a spreadsheet
    page,      ///< a whole HTML page that needs no other file, of a `Solution`, a `Verdict`,
               ///< a `NoisyEstimate` or a `PanelChoice`
  };

  /// The result in one sentence.
  [[nodiscard]] std::string headline() const;
  /// Advice that is no part of the result. The command prints it on standard error.
  [[nodiscard]] std::vector<std::string> notes() const;
  /// Throws `Error` for a form that this kind of result does not have.
  void write(std::ostream& out, Form form = Form::text) const;
  [[nodiscard]] std::string str(Form form = Form::text) const;

  /// For the library's own use.
  explicit Report(std::shared_ptr<const detail::Description> description);

 private:
  std::shared_ptr<const detail::Description> description_;
};

struct ReportOptions {
  /// Say why each forced node is needed.
  bool why = false;
  /// Add the time and the counts of each technique.
  bool stats = false;
  /// The most rows in the table of what a panel's readings mean; 0 leaves the table out.
  std::size_t table_rows = 32;
  /// For working out that table. If one is reached, the report says so in the table's place.
  Limits limits{};
  /// With a `Verdict`: what `detection_probabilities` gave.
  std::vector<double> probabilities{};
  /// Lays out the drawing of `Form::page`: it takes a graph in DOT, and gives an SVG element.
  /// Without it, or where it gives an empty string, the page has a plainer drawing of its own.
  std::function<std::string(const std::string& dot)> layout{};
  /// What that page calls the model, such as the name of its file.
  std::string model_name{};
  /// A page may be written long after `describe`. This gives the limits for its table at that
  /// moment. The table never gets more than ten seconds.
  std::function<Limits()> page_limits{};
};

/// A `layout` that runs Graphviz's `dot`. It gives an empty string if that is not on the PATH,
/// fails, reaches one of the `limits`, or takes more than ten seconds.
[[nodiscard]] std::string graphviz_layout(const std::string& dot);

/// The same within `limits`. It has its own name so that `graphviz_layout` can be passed as a
/// layout.
[[nodiscard]] std::string graphviz_layout_within(const std::string& dot, const Limits& limits);

// Each report keeps its result, so move a large one in.

[[nodiscard]] Report describe(const Network& network, SolveOptions options, Solution solution,
                              const ReportOptions& report = {});
[[nodiscard]] Report describe(const Network& network, const NodeSet& sensors,
                              const Question& question, Verdict verdict,
                              const ReportOptions& report = {});
[[nodiscard]] Report describe(const Network& network, const NodeSet& sensors,
                              const Question& question, MarkerTable table);
[[nodiscard]] Report describe(const Network& network, Verification verification);
[[nodiscard]] Report describe(const Network& network, const SimulateOptions& options,
                              const Run& run);
[[nodiscard]] Report describe(const Network& network, const Readings& readings,
                              const EstimateOptions& options, Estimate estimate);
/// Of `report`, these two use only the `model_name`.
[[nodiscard]] Report describe(const Network& network, const Readings& readings,
                              const FilterOptions& options, NoisyEstimate estimate,
                              const ReportOptions& report = {});
[[nodiscard]] Report describe(const Network& network, const ChooseOptions& options,
                              PanelChoice choice, const ReportOptions& report = {});
/// `measured` is what `explain` was given. Each list of the text, HTML and LaTeX is cut after
/// `most_items`.
[[nodiscard]] Report describe(Explanation explanation, const NodeSet& measured = {},
                              std::size_t most_items = 64);
/// Its size. A slip in a model mostly shows there.
[[nodiscard]] Report describe(const Network& network);

/// What a user should hear before trusting an answer to `question`: that the model was made for
/// another order of updates, or that a node acts as an input and is not taken for one.
[[nodiscard]] std::vector<std::string> warnings_about(const Network& network,
                                                      const Question& question);

/// `text` with its control characters escaped, so that a name cannot steer a terminal.
[[nodiscard]] std::string printable(std::string_view text);
/// `text` as a JSON string in ASCII.
[[nodiscard]] std::string json_string(std::string_view text);

}  // namespace pbnobs
