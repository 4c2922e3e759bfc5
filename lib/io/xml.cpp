// The only file that knows Expat. That opens no file and no URL by itself, and gets no handler that
// would, so a DTD or an external entity is never fetched.
#include "io/xml.hpp"

#ifdef PBNOBS_HAS_EXPAT

#include <algorithm>
#include <exception>
#include <memory>

#include <expat.h>

#include "io/scanner.hpp"
#include "support/words.hpp"

namespace pbnobs::detail {
namespace {

constexpr std::size_t max_elements = 5'000'000;

std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

class XmlReader {
 public:
  XmlReader(const std::string& file, Meter& meter, std::initializer_list<std::string_view> skipped)
      : file_(file), meter_(meter), skipped_(skipped) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), call<&XmlReader::start>, call<&XmlReader::end>);
    XML_SetCharacterDataHandler(parser_.get(), call<&XmlReader::characters>);
    XML_SetStartDoctypeDeclHandler(parser_.get(), call<&XmlReader::doctype>);
    XML_SetSkippedEntityHandler(parser_.get(), call<&XmlReader::unknown_entity>);
  }

  Xml read(std::string_view text) && {
    // Nothing may stand before the declaration.
    const std::size_t start = text.find('<');
    lines_before_ = static_cast<std::uint32_t>(std::ranges::count(text.substr(0, start), '\n'));
    text.remove_prefix(start);
    // In one piece, as Expat reads a token that spans two pieces again from its start.
    const auto status =
        XML_Parse(parser_.get(), text.data(), static_cast<int>(text.size()), XML_TRUE);
    if (failure_) std::rethrow_exception(failure_);
    const XML_Error error = XML_GetErrorCode(parser_.get());
    if (error == XML_ERROR_NO_MEMORY) throw std::bad_alloc();
    if (status != XML_STATUS_OK)
      fail(std::string("the XML is not well-formed: ") + XML_ErrorString(error));
    if (elements_.empty()) fail("this XML holds no model");
    return std::move(elements_);
  }

 private:
  /// No exception may pass through Expat.
  template <auto handler, class... Arguments>
  static void call(void* data, Arguments... arguments) {
    auto& self = *static_cast<XmlReader*>(data);
    try {
      if (!self.failure_) (self.*handler)(arguments...);
    } catch (...) {
      self.failure_ = std::current_exception();
      XML_StopParser(self.parser_.get(), XML_FALSE);
    }
  }

  [[nodiscard]] std::uint32_t line() const {
    return lines_before_ + static_cast<std::uint32_t>(XML_GetCurrentLineNumber(parser_.get()));
  }
  [[noreturn]] void fail(const std::string& cause) const { throw Error(cause, {file_, line()}); }

  void start(const char* name, const char** attributes) {
    meter_.spend();
    if (skipping_ > 0 || is_one_of(without_prefix(name), skipped_)) {
      if (++skipping_ > max_elements) fail("the nesting of XML elements is over the limit");
      return;
    }
    if (elements_.size() == max_elements)
      fail("the number of XML elements is over the limit of " + std::to_string(max_elements));
    open_.push_back(elements_.size());
    XmlElement& element = elements_.emplace_back(XmlElement{std::string(without_prefix(name))});
    element.at.line = line();
    for (; *attributes != nullptr; attributes += 2) {
      if (!std::string_view(*attributes).starts_with("xmlns"))
        element.attributes.emplace_back(without_prefix(attributes[0]), trimmed(attributes[1]));
    }
  }

  void end(const char* /*name*/) {
    if (skipping_ > 0) {
      --skipping_;
      return;
    }
    XmlElement& element = elements_[open_.back()];
    element.end = elements_.size();
    element.text = std::string(trimmed(element.text));
    open_.pop_back();
  }

  void characters(const char* text, int length) {
    if (skipping_ > 0 || open_.back() + 1 != elements_.size()) return;
    std::string& own = elements_.back().text;
    for (const char c : std::string_view(text, static_cast<std::size_t>(length))) {
      if (!own.empty() || static_cast<unsigned char>(c) > ' ') own += c == '\n' ? ' ' : c;
    }
  }

  /// Declarations could make a small file stand for a huge one.
  void doctype(const char* /*name*/, const char* /*system*/, const char* /*public_id*/,
               int has_declarations) {
    if (has_declarations != 0)
      fail("XML entity declarations, and others within a DOCTYPE, are not supported");
  }

  void unknown_entity(const char* name, int /*is_parameter*/) {
    if (skipping_ == 0) fail("the XML entity " + in_quotes(name) + " is not known");
  }

  const std::string& file_;
  Meter& meter_;
  std::initializer_list<std::string_view> skipped_;
  /// The text is UTF-8 by now, whatever it declares.
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_{XML_ParserCreate("UTF-8"),
                                                                  XML_ParserFree};
  std::uint32_t lines_before_ = 0;
  Xml elements_;
  std::vector<std::size_t> open_;
  std::size_t skipping_ = 0;
  std::exception_ptr failure_;
};

}  // namespace

Xml read_xml(std::string_view text, const std::string& file, Meter& meter,
             std::initializer_list<std::string_view> skipped) {
  return XmlReader(file, meter, skipped).read(text);
}

}  // namespace pbnobs::detail

#else

pbnobs::detail::Xml pbnobs::detail::read_xml(std::string_view /*text*/, const std::string& file,
                                             Meter& /*meter*/,
                                             std::initializer_list<std::string_view> /*skipped*/) {
  throw Error(
      "this is SBML or other XML, and pbnobs was built without an XML parser; install Expat "
      "(Debian's "
      "libexpat1-dev) and configure with -DPBNOBS_WITH_SBML=ON",
      {file});
}

#endif
