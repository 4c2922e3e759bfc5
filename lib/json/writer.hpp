#pragma once

#include <concepts>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pbnobs::detail {

/// Writes JSON as it goes. A document of a million names would take longer to build and free than
/// the names took to find, and one of all pairs of states would not fit in memory.
class JsonWriter {
 public:
  /// In ASCII, no name can steer a terminal.
  enum class Letters { ascii, unicode };

  explicit JsonWriter(std::ostream& out, Letters letters = Letters::ascii)
      : out_(out), letters_(letters) {}

  /// Starts a member of an object; its value follows.
  JsonWriter& operator[](std::string_view key);
  /// Puts white space before the next member or item.
  JsonWriter& after(std::string_view space);

  /// A number that is spelled already, or any other JSON text.
  void verbatim(std::string_view json);
  void null() { verbatim("null"); }
  void value(std::string_view text);
  void value(double number);
  template <std::integral Number>
  void value(Number number) {
    verbatim(!std::same_as<Number, bool> ? std::to_string(number) : number ? "true" : "false");
  }
  template <class T>
  void value(const std::optional<T>& maybe) {
    maybe ? value(*maybe) : null();
  }
  template <class T>
  void value(const std::vector<T>& items) {
    list(items, [&](const T& item) { value(item); });
  }

  /// `members` writes what is inside.
  template <class Members>
  void object(const Members& members) {
    open('{');
    members();
    close('}');
  }
  template <class Range, class Write>
  void list(const Range& items, const Write& write) {
    open('[');
    for (const auto& item : items) write(item);
    close(']');
  }

 private:
  void open(char bracket);
  void close(char bracket);
  /// Passes the text on once there is a good deal of it, or the document is whole.
  void pass_on();

  std::ostream& out_;
  Letters letters_;
  std::string text_;
  std::string_view space_;
  bool needs_comma_ = false;
  int depth_ = 0;
};

}  // namespace pbnobs::detail
