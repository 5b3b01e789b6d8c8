// The linear constraints of the semidefinite relaxation, and the projection on them.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace evencut {

// Of a symmetric matrix X with a unit diagonal. Square matrices are stored by rows.
struct Polytope {
  int size;
  double min_entry;
  std::vector<std::uint8_t> apart;  // the entries that equal min_entry
  std::vector<double> weights;
  double min_row, max_row;  // the range of each entry of Xw
  double max_square;        // the limit of w'Xw
  // Σ factor·X[cell] >= limit for each cut, whose factors have a norm of 1.
  std::vector<std::int32_t> first, cells;
  std::vector<double> factors, limits;
};

// Off the diagonal, they move a matrix by  entries + rows·w' + w·rows' - square·ww' + Σ
// cut·factors.
struct PolytopeMultipliers {
  std::span<double> entries;  // only those above the diagonal are used
  std::span<double> rows;
  double& square;
  std::span<double> cuts;
};

// Moves the matrix towards its projection by Hildreth's method, which is coordinate ascent on the
// multipliers. They start from those of an earlier call, so a few sweeps are enough.
void project(const Polytope& polytope, std::span<double> matrix, PolytopeMultipliers multipliers,
             int sweeps);

}  // namespace evencut
