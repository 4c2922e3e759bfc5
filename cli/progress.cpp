#include "progress.hpp"

#include <chrono>
#include <condition_variable>
#include <iostream>
#include <system_error>
#include <utility>

#include <pbnobs/report.hpp>
#include <unistd.h>

namespace cli {

ProgressLine::ProgressLine(const pbnobs::Network& network, pbnobs::Costs costs)
    : network_(network), costs_(std::move(costs)) {
  if (isatty(STDERR_FILENO) == 0) return;
  try {
    painter_ = std::jthread([this](const std::stop_token& finished) { keep_drawing(finished); });
  } catch (const std::system_error&) {
    // The search can do without the line.
  }
}

void ProgressLine::update(const pbnobs::Progress& progress) {
  const std::lock_guard lock(mutex_);
  progress_ = progress;
}

void ProgressLine::show(const pbnobs::NodeSet& optimal) const {
  constexpr std::size_t screenful = 500;
  std::cerr << "Proved optimal, with " << optimal.count()
            << (optimal.count() == 1 ? " sensor" : " sensors");
  if (optimal.any() && optimal.count() <= screenful) {
    const char* before = ": {";
    for (const std::string& name : network_.names(optimal))
      std::cerr << std::exchange(before, ", ") << pbnobs::printable(name);
    std::cerr << '}';
  }
  std::cerr << '\n';
}

std::string ProgressLine::in_words() const {
  if (progress_.cells > 0)
    return std::to_string(progress_.cells_done) + " of " + std::to_string(progress_.cells) +
           " cells";
  if (progress_.panels > 0)
    return std::to_string(progress_.panels_done) + " of " + std::to_string(progress_.panels) +
           " panels";
  if (const std::size_t rows = progress_.rows; rows > 0) {
    const bool back = progress_.rows_filtered == rows;
    return std::to_string(back ? progress_.rows_smoothed : progress_.rows_filtered) + " of " +
           std::to_string(rows) + (back ? " rows smoothed" : " rows filtered");
  }
  std::string text = "at least " + costs_.format(progress_.lower_bound);
  if (progress_.upper_bound) text += ", at most " + costs_.format(*progress_.upper_bound);
  return text + (progress_.upper_bound == progress_.lower_bound
                     ? "; working out the sets and horizons"
                     : "; obstructions: " + std::to_string(progress_.obstructions));
}

void ProgressLine::keep_drawing(const std::stop_token& finished) {
  using namespace std::chrono;
  constexpr const char* clear_line = "\r\x1b[K";
  const auto start = steady_clock::now();
  std::condition_variable_any wake;
  std::unique_lock lock(mutex_);
  bool drawn = false;
  bool shown = false;
  while (!wake.wait_for(lock, finished, 500ms, [&] { return finished.stop_requested(); })) {
    std::cerr << clear_line;
    if (progress_.optimal_set && !std::exchange(shown, true)) show(*progress_.optimal_set);
    std::cerr << duration_cast<seconds>(steady_clock::now() - start).count() << " s: " << in_words()
              << " (Ctrl-C stops)";
    drawn = true;
  }
  if (drawn) std::cerr << clear_line;
}

}  // namespace cli
