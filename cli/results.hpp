#pragma once

#include <functional>
#include <initializer_list>
#include <iosfwd>
#include <string>

#include <pbnobs/io.hpp>
#include <pbnobs/report.hpp>

// Where the library's description of a result goes.

namespace cli {

/// Whether one of these files is standard output, so that the result is not printed there. Throws
/// `pbnobs::Error` if `json` needs it too.
[[nodiscard]] bool takes_standard_output(std::initializer_list<std::string> paths, bool json);

/// Prints it as JSON or as text, and its notes on standard error.
void print(const pbnobs::Report& result, bool json);

/// A job that writes one form of it to `path`, if that is not empty.
[[nodiscard]] std::function<void()> saving(const pbnobs::Report& result, pbnobs::Report::Form form,
                                           const std::string& path);

/// Writes the file. With `json` it prints `result` with the file's name; or, if `path` is "-",
/// with the text under `key`.
void save_and_print(const pbnobs::Report& result, const char* key, const std::string& path,
                    bool json, const std::function<void(std::ostream&)>& write);
void save_model(const pbnobs::Network& network, pbnobs::Format format, const std::string& path,
                bool json);

}  // namespace cli
