// What a search for a bisection can use if each side must be in one piece.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/graph.hpp"

namespace evencut {

// The vertices that one placed on that side does not reach without passing the other side.
std::vector<Vertex> out_of_reach(const Graph& graph, std::span<const Side> placed, Side side);

// A free vertex whose side helps to decide whether a stray piece of the completion gets connected.
std::optional<Vertex> vertex_near_stray_piece(const Graph& graph, std::span<const Side> placed,
                                              std::span<const Side> completion);

}  // namespace evencut
