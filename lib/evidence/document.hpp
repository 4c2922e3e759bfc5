#pragma once

#include <algorithm>
#include <array>
#include <exception>
#include <functional>
#include <istream>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include <nlohmann/json.hpp>
#include <pbnobs/error.hpp>
#include <pbnobs/names.hpp>

#include "model/levels.hpp"
#include "support/paced.hpp"
#include "support/words.hpp"

// Reading JSON, with errors that say where.

namespace pbnobs::detail::audit {

using Json = nlohmann::json;

inline std::size_t keys_in(const Json& document, Meter& meter) {
  std::size_t keys = 0;
  for (std::vector<const Json*> open{&document}; !open.empty();) {
    const Json& value = *open.back();
    open.pop_back();
    meter.spend();
    if (value.is_object()) keys += value.size();
    for (const Json& member : value) {
      if (member.is_structured()) open.push_back(&member);
    }
  }
  return keys;
}

/// In valid JSON, each colon outside the strings follows a key.
inline std::size_t keys_in_text(std::string_view text, const std::string& file, Meter& meter) {
  constexpr int deepest = 1000;
  std::size_t keys = 0;
  int depth = 0;
  bool in_string = false;
  for (std::size_t i = 0; i < text.size(); i += text[i] == '\\' ? 2 : 1) {
    in_string ^= text[i] == '"';
    if (in_string) continue;
    if (text[i] == ':') ++keys;
    if (text[i] == ',') meter.spend();
    if (text[i] == ']' || text[i] == '}') --depth;
    if ((text[i] == '[' || text[i] == '{') && ++depth > deepest) {
      throw Error("this is not evidence: it is nested too deeply", {file});
    }
  }
  return keys;
}

/// Hands a text to the parser block by block, since the parser itself never looks at a limit.
class MeteredText : public std::streambuf {
 public:
  MeteredText(std::string_view text, Meter& meter) : text_(text), meter_(meter) {}

  [[nodiscard]] std::size_t position() const {
    return handed_ - static_cast<std::size_t>(egptr() - gptr());
  }

 private:
  int_type underflow() override {
    const std::size_t count = text_.copy(block_.data(), block_.size(), handed_);
    handed_ += count;
    meter_.spend(count / 8);  // about the length of a token
    setg(block_.data(), block_.data(), block_.data() + count);
    return count == 0 ? traits_type::eof() : traits_type::to_int_type(block_[0]);
  }

  std::string_view text_;
  Meter& meter_;
  std::size_t handed_ = 0;
  std::array<char, 4096> block_{};
};

/// Owns a parsed text. `Json`'s own destructor allocates, which ends the process if memory has run
/// out; so the document is parsed in place, and taken apart from its leaves up.
class Document {
 public:
  Document() = default;
  Document(const Document&) = delete;
  ~Document() {
    if (large_ && std::uncaught_exceptions() > 0) free_in_background(root_);
  }

  const Json& parse(std::string_view text, const std::string& file, Meter& meter) {
    const std::size_t keys = keys_in_text(text, file, meter);
    large_ = keys > 16 * few_items;
    MeteredText source(text, meter);
    std::istream in(&source);
    in.exceptions(std::ios::badbit);  // lets out what the meter throws
    try {
      in >> *root_;
    } catch (const Json::parse_error& error) {
      not_json(text, std::max<std::size_t>(error.byte, 1) - 1, file);
    } catch (const Json::out_of_range&) {
      throw Error("this is not evidence: a number in it is too large", {file});
    }
    if (!(in >> std::ws).eof()) not_json(text, source.position(), file);
    // The parser would keep the last of two equal keys, where a person may well read the first.
    if (keys_in(*root_, meter) == keys) return *root_;
    throw Error("this is not evidence: an object in it has a key twice", {file});
  }

 private:
  static void dismantle(Json& value) {
    if (!value.is_structured()) return;
    for (Json& member : value) dismantle(member);
    value.clear();
  }

  [[noreturn]] static void not_json(std::string_view text, std::size_t at,
                                    const std::string& file) {
    const auto before = text.substr(0, at);
    const auto line = before.substr(before.rfind('\n') + 1);
    const auto lines = std::count(before.begin(), before.end(), '\n');
    const auto columns = std::count_if(line.begin(), line.end(), std::not_fn(continues));
    throw Error(before.size() == text.size() ? "this is not evidence: the JSON ends too soon"
                                             : "this is not evidence: it is not valid JSON",
                {file, static_cast<std::size_t>(lines) + 1, static_cast<std::size_t>(columns) + 1});
  }

  static void destroy(Json* root) {
    dismantle(*root);
    delete root;
  }

  std::unique_ptr<Json, void (*)(Json*)> root_{new Json, destroy};
  bool large_ = false;
};

/// A value of the document, which can say where it is. It must not outlive its parent.
class Field {
 public:
  Field(const Json& value, const std::string& file, Meter& meter)
      : value_(value), file_(file), meter_(meter) {}

  [[nodiscard]] bool is_object() const { return value_.is_object(); }
  [[nodiscard]] bool is_null() const { return value_.is_null(); }
  [[nodiscard]] bool has(const char* name) const { return value_.contains(name); }

  Field operator[](const char* name) const {
    expect(is_object(), "an object");
    expect(has(name), "an object with the key \"" + std::string(name) + '"');
    return {value_[name], *this, name};
  }

  template <class Use>
  void each(const Use& use) const {
    expect(value_.is_array(), "a list");
    for (std::size_t i = 0; i < value_.size(); ++i) use(Field(value_[i], *this, std::to_string(i)));
  }

  /// For a list with an item for each copy of the network. `use` gets 0 or 1 too.
  template <class Use>
  void both(const Use& use) const {
    expect(value_.is_array() && value_.size() == 2, "a list of two items");
    for (std::size_t i = 0; i < 2; ++i) use(i, Field(value_[i], *this, std::to_string(i)));
  }

  template <class Use>
  void each_member(const Use& use) const {
    expect(is_object(), "an object");
    for (const auto& item : value_.items()) use(item.key(), Field(item.value(), *this, item.key()));
  }

  [[nodiscard]] const std::string& text() const {
    expect(value_.is_string(), "a string");
    return value_.get_ref<const std::string&>();
  }

  [[nodiscard]] bool truth() const {
    expect(value_.is_boolean(), "true or false");
    return value_.get<bool>();
  }

  [[nodiscard]] Cost number(std::uint64_t least = 0, std::uint64_t most = 1ULL << 62U) const {
    const auto number = value_.is_number_unsigned() ? value_.get<std::uint64_t>() : UINT64_MAX;
    if (number >= least && number <= most) return static_cast<Cost>(number);
    fail("a whole number from " + std::to_string(least) + " to " + std::to_string(most));
  }

  /// A number from 1, as a position from 0.
  [[nodiscard]] std::uint32_t position() const {
    return static_cast<std::uint32_t>(number(1, UINT32_MAX) - 1);
  }

  /// "1..2" or "2", or "*" for the levels up to `top`. Other ranges may reach above that.
  [[nodiscard]] LevelRange range(Level top) const {
    if (text() == "*") return {0, top};
    for (Level low = 0; low <= max_level; ++low) {
      for (Level high = low; high <= max_level; ++high) {
        if (text() == range_text({low, high}, max_level + 1)) return {low, high};
      }
    }
    fail(R"(a range of levels, such as "1..2" or "*")");
  }

  template <class Enum>
  void read(Enum& value) const {
    std::string choices;
    for (const std::string& name : names_of<Enum>()) {
      if (name == text()) return void(value = named<Enum>(name));
      choices += (choices.empty() ? "\"" : ", \"") + name + '"';
    }
    fail("one of " + choices);
  }

 private:
  Field(const Json& value, const Field& parent, std::string name)
      : value_(value),
        file_(parent.file_),
        meter_(parent.meter_),
        parent_(&parent),
        name_(std::move(name)) {
    meter_.spend();
  }

  void expect(bool holds, std::string_view what) const {
    if (!holds) fail(std::string(what));
  }

  [[noreturn]] void fail(const std::string& expected) const {
    std::string path;
    for (const Field* field = this; field->parent_ != nullptr; field = field->parent_) {
      path.insert(0, '/' + field->name_);
    }
    throw Error("this is not evidence: " + (path.empty() ? "the whole" : in_quotes(path)) +
                    " must be " + expected,
                {file_});
  }

  const Json& value_;
  const std::string& file_;
  Meter& meter_;
  const Field* parent_ = nullptr;
  std::string name_;
};

}  // namespace pbnobs::detail::audit
