// Solves A x = b for a graph's Laplacian plus a positive diagonal, by a sparse factorisation
// A = L D L' in the order of the vertices.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/control.hpp"
#include "core/graph.hpp"
#include "kway/lanes.hpp"

namespace evencut {

class Cholesky {
 public:
  // A has a row for each of the first vertices, as many as `diagonal` has entries. An arc between
  // two of them is an entry -coupling[arc]. If L would have more than `max_entries`, it factors
  // the diagonal matrix that has the couplings added instead, which is at least A.
  Cholesky(const Graph& graph, std::span<const float> coupling, std::span<const float> diagonal,
           std::size_t max_entries);

  bool is_diagonal() const { return is_diagonal_; }
  std::size_t entry_count() const { return by_column_.size(); }
  Work factoring_work() const { return work_; }

  // In place, for `blocks` right-hand sides that lie together for each vertex.
  void solve(Lanes* values, std::int32_t blocks) const {
    const auto substitute = [=](const Entry& entry) {
      for (std::int32_t b = 0; b < blocks; ++b)
        values[entry.to * blocks + b] -= all(entry.value) * values[entry.from * blocks + b];
    };
    for (const Entry& entry : by_column_) substitute(entry);
    for (std::size_t v = 0; v < inverse_pivot_.size(); ++v)
      for (std::int32_t b = 0; b < blocks; ++b)
        values[v * blocks + b] = values[v * blocks + b] * all(inverse_pivot_[v]);
    for (const Entry& entry : by_row_ | std::views::reverse) substitute(entry);
  }

 private:
  struct Entry {
    Vertex from, to;
    float value;
  };

  // L is held twice, as flat lists. Consecutive entries then change different values, and a solve
  // waits neither for a sum nor for a mispredicted end of a row.
  std::vector<Entry> by_column_, by_row_;
  std::vector<float> inverse_pivot_;
  bool is_diagonal_ = false;
  Work work_ = 0;
};

}  // namespace evencut
