// The only file that knows libSBML. It loads the library when the first SBML file is read: linked
// in, libSBML and its dependencies would add more to every start than most solves take. It uses
// the token stream, as the document model recurses over a rule and drops what it finds invalid.
#include "io/xml.hpp"

#ifdef PBNOBS_SBML_LIBRARIES

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <mutex>

#include <dlfcn.h>
#include <sbml/xml/XMLErrorLog.h>
#include <sbml/xml/XMLInputStream.h>

#include "io/scanner.hpp"
#include "support/words.hpp"

LIBSBML_CPP_NAMESPACE_USE

namespace pbnobs::detail {
namespace {

constexpr std::size_t max_elements = 5'000'000;

void* find_function(const char* name) {
  static void* const library = [] {
    for (const char* path : {PBNOBS_SBML_LIBRARIES}) {
      if (void* handle = dlopen(path, RTLD_LAZY)) return handle;
    }
    throw Error("reading SBML needs libSBML, which cannot be loaded (Debian's libsbml5 has it)");
  }();
  void* const function = dlsym(library, name);
  if (function == nullptr) throw Error(std::string("this libSBML has no function ") + name);
  return function;
}

/// A function of libSBML's C interface, with the type that its header declares.
#define SBML(function)                                                                             \
  ([] {                                                                                            \
    static const auto pointer = reinterpret_cast<decltype(&(function))>(find_function(#function)); \
    return pointer;                                                                                \
  }())

template <class T>
std::unique_ptr<T, void (*)(T*)> owned(T* object, void (*release)(T*)) {
  return {object, release};
}

std::string text_of(const char* text) { return text == nullptr ? "" : text; }

std::string taken(char* text) {
  const std::unique_ptr<char, decltype(&std::free)> owner(text, &std::free);
  return std::string(trimmed(text_of(text)));
}

/// The text is UTF-8 by now, whatever it declares. Line numbers stay as they are.
std::string redeclared(std::string_view text) {
  std::size_t start = text.find('<');
  if (text.substr(start).starts_with("<?xml ") && text.find("?>") != std::string_view::npos) {
    start = text.find("?>") + 2;
  }
  std::string result = R"(<?xml version="1.0" encoding="UTF-8"?>)";
  result.append(static_cast<std::size_t>(std::count(text.data(), text.data() + start, '\n')), '\n');
  return result.append(text.substr(start));
}

XmlElement element_of(const XMLToken_t* token) {
  XmlElement element{text_of(SBML(XMLToken_getName)(token))};
  element.at.line = SBML(XMLToken_getLine)(token);
  for (int i = 0; i < SBML(XMLToken_getAttributesLength)(token); ++i) {
    std::string key = taken(SBML(XMLToken_getAttrName)(token, i));
    element.attributes.emplace_back(std::move(key), taken(SBML(XMLToken_getAttrValue)(token, i)));
  }
  return element;
}

std::vector<XmlElement> read_tokens(XMLInputStream_t* stream, const std::string& file, Meter& meter,
                                    std::initializer_list<std::string_view> skipped) {
  std::vector<XmlElement> elements;
  std::vector<std::size_t> open;
  std::size_t skipping = 0;
  while (SBML(XMLInputStream_isGood)(stream) != 0) {
    meter.spend();
    const auto token = owned(SBML(XMLInputStream_next)(stream), SBML(XMLToken_free));
    if (SBML(XMLToken_isEOF)(token.get()) != 0) break;
    if (SBML(XMLToken_isStart)(token.get()) != 0) {
      if (skipping > 0 || is_one_of(text_of(SBML(XMLToken_getName)(token.get())), skipped)) {
        ++skipping;
      } else if (elements.size() == max_elements) {
        throw Error(
            "the number of XML elements is over the limit of " + std::to_string(max_elements),
            {file});
      } else {
        open.push_back(elements.size());
        elements.push_back(element_of(token.get()));
      }
    }
    const bool ends = SBML(XMLToken_isEnd)(token.get()) != 0;
    if (skipping > 0 || open.empty()) {
      skipping -= ends && skipping > 0 ? 1 : 0;
    } else if (ends) {
      elements[open.back()].end = elements.size();
      open.pop_back();
    } else if (open.back() + 1 == elements.size()) {
      elements.back().text += trimmed(text_of(SBML(XMLToken_getCharacters)(token.get())));
    }
  }
  return elements;
}

}  // namespace

std::vector<XmlElement> read_xml(std::string_view text, const std::string& file, Meter& meter,
                                 std::initializer_list<std::string_view> skipped) {
  if (text.find("<!ENTITY") != std::string_view::npos) {
    throw Error("XML entity declarations are not supported", {file});
  }
  // The XML parser under libSBML sets up process-wide tables without a lock.
  static std::mutex one_reader;
  const std::lock_guard lock(one_reader);
  const std::string content = redeclared(text);
  const auto log = owned(SBML(XMLErrorLog_create)(), SBML(XMLErrorLog_free));
  const auto stream =
      owned(SBML(XMLInputStream_create)(content.c_str(), 0, ""), SBML(XMLInputStream_free));
  SBML(XMLInputStream_setErrorLog)(stream.get(), log.get());
  auto elements = read_tokens(stream.get(), file, meter, skipped);
  if (SBML(XMLInputStream_isError)(stream.get()) == 0 && !elements.empty() &&
      elements[0].end != 0) {
    return elements;
  }
  const XMLError_t* error = SBML(XMLErrorLog_getError)(log.get(), 0);
  if (error == nullptr) throw Error("the XML is not well-formed, or is cut short", {file});
  throw Error("the XML is not well-formed: " + text_of(SBML(XMLError_getShortMessage)(error)),
              {file, SBML(XMLError_getLine)(error)});
}

}  // namespace pbnobs::detail

#else

std::vector<pbnobs::detail::XmlElement> pbnobs::detail::read_xml(
    std::string_view /*text*/, const std::string& file, Meter& /*meter*/,
    std::initializer_list<std::string_view> /*skipped*/) {
  throw Error(
      "this is SBML or other XML, and pbnobs was built without libSBML; install it (Debian's "
      "libsbml5-dev) and configure with -DPBNOBS_WITH_SBML=ON",
      {file});
}

#endif
