#pragma once

#include <functional>
#include <iosfwd>
#include <string>
#include <vector>

#include "command.hpp"

namespace cli {

/// Throws `pbnobs::Error` if an output of the command is one of its inputs or other outputs. It
/// also gives each `NameList` its `protect`.
void check_outputs(const std::vector<Argument>& arguments);

/// Gives the file what `write` writes, whole or not at all; "-" is standard output. A link keeps
/// pointing to its file. A device, a pipe or an open descriptor such as /dev/fd/3 is written in
/// place. Throws `pbnobs::Error`.
void replace_file(const std::string& path, const std::function<void(std::ostream&)>& write);

/// Runs every job, so that one file's failure costs no other; then throws what the first threw.
void try_each(const std::vector<std::function<void()>>& jobs);

}  // namespace cli
