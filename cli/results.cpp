#include "results.hpp"

#include <algorithm>
#include <iostream>
#include <sstream>

#include "files.hpp"
#include "input.hpp"
#include "terminal.hpp"

namespace cli {

using pbnobs::Report;

Exit run_command(const Command& command, bool json) try {
  return command.run(json);
} catch (const NotRead& limit) {
  if (json && !command.nothing_proved.empty())
    std::cout << '{' << command.nothing_proved << pbnobs::json_string(limit.what()) << "}\n";
  report("stopped", limit.what());
  return Exit::limit;
}

bool takes_standard_output(std::initializer_list<std::string> paths, bool json) {
  const bool taken = std::ranges::count(paths, "-") > 0;
  if (taken && json) throw pbnobs::Error("--json and a file named - cannot share standard output");
  return taken;
}

void print(const Report& result, bool json) {
  result.write(std::cout, json ? Report::Form::json : Report::Form::text);
  std::cout.flush();
  for (const std::string& note : result.notes()) report("note", note);
}

std::function<void()> saving(const Report& result, Report::Form form, const std::string& path) {
  return [=] {
    if (!path.empty()) replace_file(path, [&](std::ostream& out) { result.write(out, form); });
  };
}

void save_and_print(const Report& result, const char* key, const std::string& path, bool json,
                    const std::function<void(std::ostream&)>& write) {
  std::ostringstream text;
  const bool inside = json && path == "-";
  inside ? write(text) : replace_file(path, write);
  if (!json) return;
  const std::string object = result.str(Report::Form::json);
  std::cout << object.substr(0, object.rfind('}')) << ",\"" << (inside ? key : "file")
            << "\":" << pbnobs::json_string(inside ? text.str() : path) << "}\n";
}

void save_model(const pbnobs::Network& network, pbnobs::Format format, const std::string& path,
                bool json) {
  save_and_print(pbnobs::describe(network), "model", path, json,
                 [&](std::ostream& out) { pbnobs::write_network(out, network, format); });
}

}  // namespace cli
