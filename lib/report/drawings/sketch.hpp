#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include <pbnobs/solve.hpp>

#include "report/signs.hpp"

namespace pbnobs::detail {

/// A kind of vertex or edge. The fills are from Okabe and Ito's palette, for colour-blind readers.
struct Role {
  std::string_view name, meaning, fill;
  /// Its other attributes in DOT.
  std::string_view more;
  /// In a drawing of part of a network, 1 is kept first, then 2 and so on; 0 is not kept for its
  /// own sake.
  int rank = 0;
};

/// This one goes with any fill.
inline constexpr Role target_role{"target", "must be determined; a large hexagon", "#ffffff",
                                  ", shape=hexagon, fontname=\"Helvetica-Bold\", fontsize=18", 2};

/// What a drawing of a network shows, before it has a layout or a file format.
struct Sketch {
  struct Arrow {
    Sign sign{};
    /// Some of the variants' models lack it.
    bool partial = false;
  };
  struct Vertex {
    std::string id, text;
    const Role* role = nullptr;
    bool target = false;
    /// A second line, such as "off in 2 variants".
    std::string note{};
    /// By the place of the regulator in `vertices`.
    std::map<std::size_t, Arrow> regulators{};
    /// It is in the first listed set, which is kept first whatever its role.
    bool in_panel = false;
  };

  std::string title;
  std::vector<Vertex> vertices;
};

[[nodiscard]] Sketch sketch_of(const Network& network, const SolveOptions& options,
                               const Solution& solution);
[[nodiscard]] Sketch sketch_of(const Network& network, const NodeSet& sensors,
                               const Question& question, const Verdict& verdict);

/// The kind of edge for a sign; null for plain activation.
[[nodiscard]] const Role* role_of(Sign sign);
inline constexpr Role partial_role{"dashed", "is in only some of the models", "#ffffff",
                                   "style=dashed"};

/// For a page about one panel: its sensors stand out from those of the other listed sets.
void mark_panel(Sketch& sketch);

/// At most `most` vertices: the sensors, the targets, and the shortest paths that join them.
[[nodiscard]] Sketch core_of(const Sketch& whole, std::size_t most);

/// Without its title and its legend, if `bare`.
[[nodiscard]] std::string dot_of(const Sketch& sketch, bool bare);
/// An <svg> element, in layers from the regulators down. It is meant for some dozens of vertices.
[[nodiscard]] std::string svg_of(const Sketch& sketch);

}  // namespace pbnobs::detail
