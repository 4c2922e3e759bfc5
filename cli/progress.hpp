#pragma once

#include <mutex>
#include <thread>

#include <pbnobs/solve.hpp>

namespace cli {

/// While it lives, and standard error is a terminal, one line there shows the time and the bounds.
class ProgressLine {
 public:
  explicit ProgressLine(pbnobs::Costs costs);

  void update(const pbnobs::Progress& progress);

 private:
  void keep_drawing(const std::stop_token& finished);

  pbnobs::Costs costs_;
  std::mutex mutex_;
  pbnobs::Progress progress_;
  std::jthread painter_;
};

}  // namespace cli
