// The fast way in for rows of neighbours that are a simple undirected graph as they stand. Whatever
// is not gets nothing from here, and goes the slow way, which mends it or names the fault.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "core/graph.hpp"

namespace evencut {

// Writes each row's neighbours in rising order, counted from 0 and not from `base`. If there are
// weights, `origins` gets the place that each arc came from. Returns whether the rows are in range,
// without loops or repeats, and symmetric. `first` must rise from 0 to the number of arcs.
//
// Symmetry is tested by a sum of salted 64-bit hashes, which reads memory in order.
template <class Number>
bool sort_simple_rows(std::span<const Arc> first, std::span<const Number> listed, Number base,
                      std::span<const Weight> weights, std::span<Vertex> heads,
                      std::span<Arc> origins);

// Where the vertex lines of a METIS file go. The sizes are those that its header promises.
struct MetisRows {
  std::span<Arc> first;
  std::span<Vertex> listed;
  std::span<Weight> arc_weights;  // empty if the file has none
  std::span<Weight> leading;      // the same number of fields for each vertex
};

// Returns whether the text holds just that, in plain integers.
bool scan_metis_rows(std::string_view text, const MetisRows& rows);

}  // namespace evencut
