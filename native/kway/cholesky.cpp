#include "kway/cholesky.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace evencut {
namespace {
// Smaller entries are dropped, since products of them are subnormal and slow.
constexpr double kMinEntry = 1e-12;
}  // namespace

// Row by row. The pattern of a row is what its neighbours reach in the elimination tree.
Cholesky::Cholesky(const Graph& graph, std::span<const float> coupling,
                   std::span<const float> diagonal, std::size_t max_entries)
    : inverse_pivot_(diagonal.size()) {
  const auto count = static_cast<Vertex>(diagonal.size());
  std::vector<Vertex> parent(count, -1), seen_in(count), pattern(count);
  std::vector<std::size_t> start(count + 1);
  std::size_t entries = 0;
  for (Vertex row = 0; row < count && entries <= max_entries; ++row) {
    seen_in[row] = row;
    for (Arc a : graph.arcs(row)) {
      for (Vertex v = graph.head[a]; v < row && seen_in[v] != row; v = parent[v]) {
        if (parent[v] < 0) parent[v] = row;
        seen_in[v] = row, ++start[v + 1], ++entries;
      }
    }
  }
  work_ = static_cast<Work>(2 * entries) + graph.arc_count();
  if ((is_diagonal_ = entries > max_entries)) {
    for (Vertex v = 0; v < count; ++v) {
      float pivot = diagonal[v];
      for (Arc a : graph.arcs(v)) pivot += graph.head[a] < count ? coupling[a] : 0;
      inverse_pivot_[v] = 1 / pivot;
    }
    return;
  }

  std::partial_sum(start.begin(), start.end(), start.begin());
  std::vector<std::size_t> end = start;
  std::vector<double> dense(count);
  by_column_.resize(entries), by_row_.reserve(entries);
  std::size_t products = 0;
  for (Vertex row = 0; row < count; ++row) {
    seen_in[row] = row;
    Vertex top = count;
    for (Arc a : graph.arcs(row)) {
      if (graph.head[a] > row) continue;
      dense[graph.head[a]] = -coupling[a];
      Vertex length = 0;
      for (Vertex v = graph.head[a]; seen_in[v] != row; v = parent[v])
        seen_in[pattern[length++] = v] = row;
      while (length > 0) pattern[--top] = pattern[--length];
    }
    double pivot = diagonal[row];
    for (; top < count; ++top) {
      const Vertex column = pattern[top];
      const double value = std::exchange(dense[column], 0);
      for (std::size_t i = start[column]; i < end[column]; ++i)
        dense[by_column_[i].to] -= by_column_[i].value * value;
      products += end[column] - start[column];
      const double exact = value * inverse_pivot_[column];
      const float entry = std::abs(exact) < kMinEntry ? 0 : static_cast<float>(exact);
      pivot -= exact * value;
      by_column_[end[column]++] = {column, row, entry};
      by_row_.push_back({row, column, entry});
    }
    // Rounding can cancel a pivot that is tiny beside its row.
    inverse_pivot_[row] = static_cast<float>(1 / std::max(pivot, 1e-6 * diagonal[row]));
  }
  work_ += static_cast<Work>(products / 6);
}

}  // namespace evencut
