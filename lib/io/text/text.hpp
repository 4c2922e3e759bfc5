#pragma once

#include <cstddef>
#include <filesystem>
#include <iosfwd>
#include <string>
#include <string_view>

#include "support/budget.hpp"

namespace pbnobs::detail {

inline constexpr std::size_t max_file_bytes = std::size_t{256} << 20U;

/// All the bytes. Throws `Error` if they cannot be read, or are more than `max_file_bytes`.
[[nodiscard]] std::string read_bytes(const std::filesystem::path& path, Meter* meter = nullptr);
[[nodiscard]] std::string read_bytes(std::istream& in, const std::string& name,
                                     Meter* meter = nullptr);

/// `bytes` as valid UTF-8 with "\n" line ends and no byte-order mark. They may be UTF-8, UTF-16 or
/// UTF-32, or XML in the encoding that it declares. A line that is none of these is taken as
/// Windows-1252, which includes Latin-1.
/// Throws `Error`, naming `name`, for what is not text.
[[nodiscard]] std::string decode(std::string_view bytes, const std::string& name,
                                 Meter* meter = nullptr);

/// True only if `decode` would give the same bytes back, which spares a large file the copy.
[[nodiscard]] bool is_plain_text(std::string_view bytes);

/// Whether `decode` has to fall back on Windows-1252 for these bytes.
[[nodiscard]] bool has_legacy_lines(std::string_view bytes);

[[nodiscard]] inline std::string read_text(const std::filesystem::path& path) {
  return decode(read_bytes(path), path.string());
}

}  // namespace pbnobs::detail
