#pragma once

#include <stop_token>

namespace cli {

/// Call this first. From then on a closed pipe or a file size limit is a failed write like any
/// other, and whatever else ends the process removes the temporary file.
void guard_process();

/// From the first call on, Ctrl-C, SIGTERM, SIGHUP and the soft limit on processor time ask this
/// token to stop. A second one of the first three ends the process.
[[nodiscard]] std::stop_token stop_at_signal();

/// Names the file to remove if the process is ended; null for none. The name must stay valid.
void note_temporary_file(const char* name);

/// If a write has met a closed pipe, ends the process as that would have at the time.
void end_if_pipe_closed();

}  // namespace cli
