#pragma once

#include <cstring>
#include <string>
#include <vector>

#include <pbnobs/paper.hpp>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

// How the library's small types cross into Python. The package turns them into names.

namespace binding {

namespace py = pybind11;

/// Becomes `bytes`, where a string would become `str`.
struct Bytes {
  std::string data;
};

template <class T>
py::bytes packed(const std::vector<T>& items) {
  return {reinterpret_cast<const char*>(items.data()), items.size() * sizeof(T)};
}

template <class T>
std::vector<T> unpacked(py::handle bytes) {
  const auto data = bytes.cast<std::string_view>();
  std::vector<T> items(data.size() / sizeof(T));
  if (!items.empty()) std::memcpy(items.data(), data.data(), items.size() * sizeof(T));
  return items;
}

/// A message may quote a damaged file, so it need not be UTF-8.
inline py::object message(const std::string& text) {
  return py::bytes(text).attr("decode")("utf-8", "replace");
}

}  // namespace binding

namespace pybind11::detail {

template <>
struct type_caster<binding::Bytes> {
  PYBIND11_TYPE_CASTER(binding::Bytes, const_name("bytes"));

  static handle cast(const binding::Bytes& source, return_value_policy, handle) {
    return bytes(source.data).release();
  }
};

template <>
struct type_caster<pbnobs::NodeId> {
  PYBIND11_TYPE_CASTER(pbnobs::NodeId, const_name("int"));

  bool load(handle source, bool) {
    value = pbnobs::NodeId{source.cast<std::uint32_t>()};
    return true;
  }
  static handle cast(pbnobs::NodeId node, return_value_policy, handle) {
    return int_(pbnobs::index(node)).release();
  }
};

/// A byte for each node, which `zip` and `itertools.compress` pair with the names.
template <>
struct type_caster<pbnobs::NodeSet> {
  PYBIND11_TYPE_CASTER(pbnobs::NodeSet, const_name("bytes"));

  bool load(handle source, bool) {
    for (const char byte : source.cast<std::string_view>()) value.push_back(byte != 0);
    return true;
  }
  static handle cast(const pbnobs::NodeSet& nodes, return_value_policy, handle) {
    std::string mask(nodes.size(), 0);
    for (auto node = nodes.find_first(); node < nodes.size(); node = nodes.find_next(node))
      mask[node] = 1;
    return bytes(mask).release();
  }
};

/// A byte for each node's level.
template <>
struct type_caster<pbnobs::State> {
  PYBIND11_TYPE_CASTER(pbnobs::State, const_name("bytes"));

  bool load(handle source, bool) {
    for (const char byte : source.cast<std::string_view>())
      value.levels.push_back(static_cast<unsigned char>(byte));
    return true;
  }
  static handle cast(const pbnobs::State& state, return_value_policy policy, handle parent) {
    if (state.levels.empty())
      return make_caster<pbnobs::NodeSet>::cast(state.values, policy, parent);
    return bytes(std::string(state.levels.begin(), state.levels.end())).release();
  }
};

/// Four bytes for each pair. There can be a hundred million, too many for a list made unasked.
template <>
struct type_caster<pbnobs::PairList> {
  PYBIND11_TYPE_CASTER(pbnobs::PairList, const_name("bytes"));

  bool load(handle source, bool) {
    value = binding::unpacked<pbnobs::PairIndex>(source);
    return true;
  }
  static handle cast(const pbnobs::PairList& pairs, return_value_policy, handle) {
    return binding::packed(pairs).release();
  }
};

/// The number of rows, and four bytes for each column. As plain values, they can be pickled.
template <>
struct type_caster<pbnobs::LogicalMatrix> {
  PYBIND11_TYPE_CASTER(pbnobs::LogicalMatrix, const_name("Matrix"));

  bool load(handle source, bool) {
    const auto [rows, ones] = source.cast<std::pair<std::size_t, bytes>>();
    value = {rows, binding::unpacked<std::uint32_t>(ones)};
    return true;
  }
  static handle cast(const pbnobs::LogicalMatrix& matrix, return_value_policy, handle) {
    return pybind11::make_tuple(matrix.rows(), binding::packed(matrix.ones())).release();
  }
};

template <>
struct type_caster<pbnobs::AlgebraicForm> {
  PYBIND11_TYPE_CASTER(pbnobs::AlgebraicForm, const_name("Form"));

  bool load(handle source, bool) {
    auto parts = std::tie(value.L, value.H, value.p);
    parts = source.cast<std::tuple<decltype(value.L), decltype(value.H), decltype(value.p)>>();
    return true;
  }
  static handle cast(const pbnobs::AlgebraicForm& form, return_value_policy, handle) {
    return pybind11::make_tuple(form.L, form.H, form.p).release();
  }
};

}  // namespace pybind11::detail
