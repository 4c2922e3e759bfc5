#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <pbnobs/error.hpp>
#include <pbnobs/noise.hpp>
#include <pbnobs/solve.hpp>

// How the command, Python, JSON and evidence spell each enumerator. No switch here has a default,
// so a new enumerator does not compile until it has its name.

namespace pbnobs {

[[nodiscard]] constexpr std::string_view name_of(Goal goal) {
  switch (goal) {
    case Goal::observability:
      return "observability";
    case Goal::reconstructibility:
      return "reconstructibility";
    case Goal::markers:
      return "markers";
    case Goal::fates:
      return "fates";
  }
  return {};
}

[[nodiscard]] constexpr std::string_view name_of(Inputs inputs) {
  switch (inputs) {
    case Inputs::held:
      return "held";
    case Inputs::known:
      return "known";
  }
  return {};
}

[[nodiscard]] constexpr std::string_view name_of(Guarantee guarantee) {
  switch (guarantee) {
    case Guarantee::finite_time:
      return "finite-time";
    case Guarantee::asymptotic:
      return "asymptotic";
    case Guarantee::possible:
      return "possible";
  }
  return {};
}

[[nodiscard]] constexpr std::string_view name_of(SwitchingView view) {
  switch (view) {
    case SwitchingView::known:
      return "known";
    case SwitchingView::hidden:
      return "hidden";
  }
  return {};
}

[[nodiscard]] constexpr std::string_view name_of(VariantView view) {
  switch (view) {
    case VariantView::known:
      return "known";
    case VariantView::hidden:
      return "hidden";
  }
  return {};
}

[[nodiscard]] constexpr std::string_view name_of(Engine engine) {
  switch (engine) {
    case Engine::automatic:
      return "auto";
    case Engine::bitset:
      return "bitset";
    case Engine::sat:
      return "sat";
    case Engine::enumerate:
      return "enumerate";
  }
  return {};
}

[[nodiscard]] constexpr std::string_view name_of(FilterMethod method) {
  switch (method) {
    case FilterMethod::automatic:
      return "auto";
    case FilterMethod::exact:
      return "exact";
    case FilterMethod::particles:
      return "particles";
  }
  return {};
}

[[nodiscard]] constexpr std::string_view name_of(Status status) {
  switch (status) {
    case Status::optimal:
      return "optimal";
    case Status::limit:
      return "limit";
    case Status::infeasible:
      return "infeasible";
  }
  return {};
}

[[nodiscard]] constexpr std::string_view name_of(Witness::Kind kind) {
  switch (kind) {
    case Witness::Kind::merge:
      return "merge";
    case Witness::Kind::cycle:
      return "cycle";
    case Witness::Kind::closed:
      return "closed";
    case Witness::Kind::steady:
      return "steady";
    case Witness::Kind::fates:
      return "fates";
  }
  return {};
}

/// The names of all the values of one of these enumerations, in its order.
template <class Enum>
[[nodiscard]] std::vector<std::string> names_of() {
  std::vector<std::string> names;
  while (!name_of(static_cast<Enum>(names.size())).empty())
    names.emplace_back(name_of(static_cast<Enum>(names.size())));
  return names;
}

/// The value with this name. Throws `Error` if there is none.
template <class Enum>
[[nodiscard]] Enum named(std::string_view name) {
  for (int value = 0; !name_of(static_cast<Enum>(value)).empty(); ++value) {
    if (name_of(static_cast<Enum>(value)) == name) return static_cast<Enum>(value);
  }
  throw Error("'" + std::string(name) + "' is not one of the choices");
}

}  // namespace pbnobs
