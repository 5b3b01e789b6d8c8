// Linear inequalities on the matrix X of a partition into k parts, which is 1 for two vertices of
// one part and -1/(k - 1) for the others.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/control.hpp"

namespace evencut {

// Compressed sparse rows. Each says (k - 1)·Σ factor·X[cell] >= limit, over cells i·n + j, i < j.
struct Cuts {
  void add_term(int cell, std::int64_t value) {
    if (value == 0) return;
    cells.push_back(cell);
    factors.push_back(value);
  }
  void end_row(std::int64_t limit) {
    first.push_back(static_cast<std::int32_t>(cells.size()));
    limits.push_back(limit);
  }

  std::vector<std::int32_t> first{0}, cells;
  std::vector<std::int64_t> factors, limits;
};

struct CutSearch {
  std::span<const double> matrix;  // by rows
  int size;
  int parts;
  double min_distance;  // from the matrix to a cut's hyperplane
  const Control& control;
};

// Adds up to `max_cuts` violated inequalities b'Xb >= r(k - r)/(k - 1), where b is a vector of -1,
// 0 and 1, and r is its sum modulo k. Those with three nonzeros are enumerated. For each of the
// other numbers of nonzeros, local search makes `starts` attempts.
void add_hypermetric_cuts(const CutSearch& search, std::span<const int> supports, int starts,
                          int max_cuts, std::uint64_t seed, Cuts& cuts);

// Adds violated products of "the part of i weighs at most the capacity" with "j is in that part"
// and with "j is not": of each kind, the best for each i. Weights are not negative.
void add_capacity_cuts(const CutSearch& search, std::span<const std::int64_t> weights,
                       std::int64_t capacity, Cuts& cuts);

}  // namespace evencut
