#include "io/text/text.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>
#include <iterator>
#include <memory>
#include <system_error>

#include <boost/locale/utf.hpp>
#include <iconv.h>
#include <pbnobs/error.hpp>

#include "model/names.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

namespace utf = boost::locale::utf;
using namespace std::string_view_literals;

[[noreturn]] void too_large(const std::string& name) {
  throw Error(
      "the file is larger than the limit of " + std::to_string(max_file_bytes >> 20U) + " MiB",
      {name});
}

void append(std::string& text, utf::code_point point) {
  utf::utf_traits<char>::encode(point, std::back_inserter(text));
}

template <class Unit>
std::string from_wide(std::string_view bytes, bool big_endian, const std::string& name) {
  const auto damaged = [&] {
    return Error("the file starts as UTF-" + std::to_string(8 * sizeof(Unit)) +
                     " text, but is damaged or cut short",
                 {name});
  };
  if (bytes.size() % sizeof(Unit) != 0) throw damaged();
  std::basic_string<Unit> units(bytes.size() / sizeof(Unit), 0);
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    const std::size_t place = big_endian ? sizeof(Unit) - 1 - i % sizeof(Unit) : i % sizeof(Unit);
    units[i / sizeof(Unit)] |=
        static_cast<Unit>(Unit{static_cast<unsigned char>(bytes[i])} << (8 * place));
  }
  std::string text;
  for (auto next = units.cbegin(); next != units.cend();) {
    const auto point = utf::utf_traits<Unit>::decode(next, units.cend());
    if (!utf::is_valid_codepoint(point)) throw damaged();
    append(text, point);
  }
  return text;
}

/// Without a byte-order mark, UTF-16 shows by the zero half of its ASCII characters.
bool zeros_at(std::string_view bytes, std::size_t parity) {
  const std::size_t units = std::min<std::size_t>(bytes.size() / 2, 64);
  std::size_t zeros = 0;
  for (std::size_t i = 0; i < units; ++i) zeros += bytes[2 * i + parity] == 0 ? 1U : 0U;
  return 2 * zeros > units;
}

void append_windows_1252(std::string& text, std::string_view bytes) {
  constexpr std::u16string_view from_0x80 = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
  for (const char c : bytes) {
    const auto byte = static_cast<unsigned char>(c);
    append(text, byte >= 0x80 && byte < 0xa0 ? from_0x80[byte - 0x80U] : char16_t{byte});
  }
}

void append_line(std::string& text, std::string_view line) {
  // Files that were joined have a mark at the start of each part.
  while (line.starts_with("\xEF\xBB\xBF")) line.remove_prefix(3);
  if (is_utf8(line)) {
    text += line;
  } else {
    append_windows_1252(text, line);
  }
}

/// The encoding that an XML declaration names, if the bytes must be converted from it; else empty.
///
/// Valid UTF-8 is taken as such whatever it declares. Other encodings hardly ever give it by
/// chance, whereas an editor or a Python string converts a text and leaves its declaration as it
/// was.
std::string_view declared_encoding(std::string_view bytes) {
  std::string_view rest = bytes.substr(std::min(bytes.find_first_not_of(" \t\r\n"), bytes.size()));
  if (!rest.starts_with("<?xml")) return {};
  rest = rest.substr(0, rest.find('>'));
  const std::size_t quote = rest.find_first_of("\"'", rest.find("encoding"));
  if (quote == std::string_view::npos) return {};
  const std::string_view name =
      rest.substr(quote + 1, rest.find(rest[quote], quote + 1) - quote - 1);
  const std::string lower = lower_case(name);
  // The bytes themselves tell Unicode's encodings apart.
  if (lower.starts_with("utf") || lower.starts_with("ucs") || lower.ends_with("ascii")) return {};
  // ISO 2022 writes every script with ASCII's bytes and escapes.
  return is_utf8(bytes) && bytes.find('\x1b') == std::string_view::npos ? ""sv : name;
}

/// Null if the system does not know the encoding.
std::unique_ptr<void, int (*)(iconv_t)> converter_from(std::string_view encoding) {
  const std::string lower = lower_case(encoding);
  // Java, in which GINsim is written, has its own name for the Macintosh's encoding.
  iconv_t opened = iconv_open("UTF-8", lower == "macroman" ? "macintosh" : lower.c_str());
  return {reinterpret_cast<std::intptr_t>(opened) == -1 ? nullptr : opened, iconv_close};
}

/// Files that declare Latin-1 often hold the signs that Windows added to it.
bool means_windows_1252(std::string_view encoding) {
  return is_one_of(lower_case(encoding),
                   {"iso-8859-1", "latin1", "latin-1", "windows-1252", "cp1252"});
}

std::string from_declared(std::string_view bytes, std::string_view encoding,
                          const std::string& name, Meter* meter) {
  std::string text;
  if (means_windows_1252(encoding)) {
    append_windows_1252(text, bytes);
    return text;
  }
  const auto converter = converter_from(encoding);
  if (!converter) return std::string(bytes);
  char* next = const_cast<char*>(bytes.data());  // iconv only reads it
  std::array<char, 1U << 16U> block{};
  for (std::size_t left = bytes.size(); left > 0;) {
    char* end = block.data();
    std::size_t room = block.size();
    const bool invalid =
        iconv(converter.get(), &next, &left, &end, &room) == static_cast<std::size_t>(-1) &&
        errno != E2BIG;
    text.append(block.data(), end);
    if (invalid)
      throw Error("the XML declares the encoding " + in_quotes(encoding) +
                      ", but this line is not in it; save the file as UTF-8",
                  {name, 1 + static_cast<std::size_t>(std::ranges::count(text, '\n'))});
    if (text.size() > max_file_bytes) too_large(name);
    if (meter != nullptr) meter->spend(block.size() / 64);
  }
  return text;
}

std::string from_narrow(std::string_view bytes, const std::string& name, Meter* meter) {
  if (bytes.ends_with('\x1a')) bytes.remove_suffix(1);  // the end-of-file mark of DOS
  std::string text;
  text.reserve(bytes.size());
  std::size_t line = 1;
  std::size_t start = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    if (static_cast<unsigned char>(bytes[i]) > '\r') continue;
    if (bytes[i] == 0) throw Error("this is not a text file: it holds a zero byte", {name, line});
    if (bytes[i] != '\n' && bytes[i] != '\r') continue;
    append_line(text, bytes.substr(start, i - start));
    text += '\n';
    ++line;
    if (meter != nullptr) meter->spend();
    if (bytes.substr(i).starts_with("\r\n")) ++i;
    start = i + 1;
  }
  append_line(text, bytes.substr(start));
  return text;
}

std::string read_all(std::istream& in, std::size_t expected, const std::string& name,
                     Meter* meter) {
  std::string bytes;
  bytes.reserve(expected);
  std::array<char, 1U << 16U> block{};
  while (in.read(block.data(), block.size()) || in.gcount() > 0) {
    const auto count = static_cast<std::size_t>(in.gcount());
    if (bytes.size() + count > max_file_bytes) too_large(name);
    bytes.append(block.data(), count);
    if (meter != nullptr) meter->spend(count / 64);
  }
  if (in.bad() || !in.eof()) throw Error("cannot read the file", {name});
  return bytes;
}

}  // namespace

std::string read_bytes(std::istream& in, const std::string& name, Meter* meter) {
  return read_all(in, 0, name, meter);
}

std::string read_bytes(const std::filesystem::path& path, Meter* meter) {
  const std::string name = path.string();
  std::error_code error;
  if (std::filesystem::is_directory(path, error))
    throw Error("this is a folder, not a file", {name});
  const auto size = std::filesystem::file_size(path, error);
  if (size > max_file_bytes && !error) too_large(name);
  std::ifstream in(path, std::ios::binary);
  if (!in) throw Error("cannot open the file: " + std::generic_category().message(errno), {name});
  return read_all(in, error ? 0 : size, name, meter);
}

bool is_plain_text(std::string_view bytes) {
  unsigned char odd = 0;
  for (const char c : bytes)
    odd |= static_cast<unsigned char>(static_cast<signed char>(c) < ' ') &
           static_cast<unsigned char>(c != '\n') & static_cast<unsigned char>(c != '\t');
  return odd == 0 && bytes.size() <= max_file_bytes;
}

bool has_legacy_lines(std::string_view bytes) {
  // Wide text has zero bytes, and narrow text may not.
  return !is_utf8(bytes) && bytes.find('\0') == std::string_view::npos &&
         declared_encoding(bytes).empty();
}

std::string_view unknown_encoding(std::string_view bytes) {
  const std::string_view name = declared_encoding(bytes);
  return name.empty() || means_windows_1252(name) || converter_from(name) ? ""sv : name;
}

std::string decode(std::string_view bytes, const std::string& name, Meter* meter) {
  if (bytes.size() > max_file_bytes) too_large(name);
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\x1f\x8b") ||
      bytes.starts_with("\xd0\xcf\x11\xe0")) {
    throw Error("this is an archive or a workbook; unpack it, or save it as text or CSV", {name});
  }
  if (const bool big = bytes.starts_with("\0\0\xFE\xFF"sv);
      big || bytes.starts_with("\xFF\xFE\0\0"sv)) {
    return from_narrow(from_wide<char32_t>(bytes, big, name), name, meter);
  }
  const bool little = bytes.starts_with("\xFF\xFE") || zeros_at(bytes, 1);
  if (const bool big = bytes.starts_with("\xFE\xFF") || zeros_at(bytes, 0); big != little) {
    return from_narrow(from_wide<char16_t>(bytes, big, name), name, meter);
  }
  if (const std::string_view encoding = declared_encoding(bytes); !encoding.empty())
    return from_narrow(from_declared(bytes, encoding, name, meter), name, meter);
  return from_narrow(bytes, name, meter);
}

}  // namespace pbnobs::detail
