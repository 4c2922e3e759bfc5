#pragma once

#include <functional>
#include <iosfwd>
#include <string>

#include <pbnobs/io.hpp>

namespace cli {

/// Reads a model, from standard input if `path` is "-", and reports its warnings.
[[nodiscard]] pbnobs::Network load_model(const std::string& path);

/// Gives the file what `write` writes, whole or not at all; "-" is standard output. A link keeps
/// pointing to its file, and a device or a pipe is written in place. Throws `pbnobs::Error`.
void replace_file(const std::string& path, const std::function<void(std::ostream&)>& write);

/// Writes a model to `path`. With `json` it prints a summary, which holds the text if `path` is
/// "-".
void save_model(const pbnobs::Network& network, pbnobs::Format format, const std::string& path,
                bool json);

}  // namespace cli
