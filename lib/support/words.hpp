#pragma once

#include <algorithm>
#include <initializer_list>
#include <string>
#include <string_view>

#include <boost/locale/utf.hpp>

namespace pbnobs::detail {

[[nodiscard]] constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// Whether the byte is the second or a later one of a UTF-8 character.
[[nodiscard]] constexpr bool continues(char c) {
  return (static_cast<unsigned char>(c) & 0xc0U) == 0x80;
}

[[nodiscard]] inline bool is_utf8(std::string_view text) {
  namespace utf = boost::locale::utf;
  unsigned char bits = 0;
  for (const char c : text) bits |= static_cast<unsigned char>(c);
  if (bits < 0x80) return true;
  for (auto next = text.begin(); next != text.end();) {
    if (!utf::is_valid_codepoint(utf::utf_traits<char>::decode(next, text.end()))) return false;
  }
  return true;
}

[[nodiscard]] inline bool is_one_of(std::string_view word,
                                    std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

[[nodiscard]] constexpr bool starts_with_one_of(std::string_view text,
                                                std::string_view characters) {
  return !text.empty() && characters.find(text[0]) != std::string_view::npos;
}

/// A piece of the input as a message shows it: in quotes, and cut if it is long.
[[nodiscard]] inline std::string in_quotes(std::string_view text) {
  std::size_t length = 80;
  if (text.size() <= length) return "'" + std::string(text) + "'";
  while (length > 0 && continues(text[length])) --length;
  return "'" + std::string(text.substr(0, length)) + "...'";
}

}  // namespace pbnobs::detail
