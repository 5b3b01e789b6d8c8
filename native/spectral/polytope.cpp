#include "spectral/polytope.hpp"

#include <algorithm>

namespace evencut {
namespace {

// The variables are the entries above the diagonal.
class Projection {
 public:
  Projection(const Polytope& polytope, std::span<double> matrix, PolytopeMultipliers multipliers)
      : polytope_(polytope),
        size_(polytope.size),
        weights_(polytope.weights.data()),
        matrix_(matrix.data()),
        multipliers_(multipliers) {
    for (double weight : polytope.weights) {
      square_norm_ += weight * weight * weight_norm_;
      weight_norm_ += weight * weight;
    }
  }

  void apply_multipliers() {
    const auto rows = multipliers_.rows;
    for_each_entry([&](int i, int j, double& entry) {
      entry += multipliers_.entries[i * size_ + j] + rows[i] * weights_[j] +
               weights_[i] * (rows[j] - multipliers_.square * weights_[j]);
    });
    for (std::size_t cut = 0; cut < multipliers_.cuts.size(); ++cut) {
      move_along_cut(cut, multipliers_.cuts[cut]);
    }
  }

  void sweep() {
    for (std::size_t cut = 0; cut < multipliers_.cuts.size(); ++cut) meet_cut(cut);
    for (int row = 0; row < size_; ++row) meet_row(row);
    meet_square();
    meet_entries();
  }

  void complete_matrix() {
    for_each_entry([&](int i, int j, double& entry) { matrix_[j * size_ + i] = entry; });
    for (int i = 0; i < size_; ++i) matrix_[i * size_ + i] = 1;
  }

 private:
  template <class Visit>
  void for_each_entry(Visit visit) {
    for (int i = 0; i < size_; ++i) {
      for (int j = i + 1; j < size_; ++j) visit(i, j, matrix_[i * size_ + j]);
    }
  }

  template <class Visit>
  void for_each_in_row(int row, Visit visit) {
    for (int j = 0; j < row; ++j) visit(weights_[j], matrix_[j * size_ + row]);
    for (int j = row + 1; j < size_; ++j) visit(weights_[j], matrix_[row * size_ + j]);
  }

  void move_along_cut(std::size_t cut, double step) {
    if (step == 0) return;
    for (int a = polytope_.first[cut]; a < polytope_.first[cut + 1]; ++a) {
      matrix_[polytope_.cells[a]] += step * polytope_.factors[a];
    }
  }

  void meet_cut(std::size_t cut) {
    double lack = polytope_.limits[cut];
    for (int a = polytope_.first[cut]; a < polytope_.first[cut + 1]; ++a) {
      lack -= polytope_.factors[a] * matrix_[polytope_.cells[a]];
    }
    const double step = std::max(-multipliers_.cuts[cut], lack);
    multipliers_.cuts[cut] += step;
    move_along_cut(cut, step);
  }

  void meet_row(int row) {
    const double norm = weight_norm_ - weights_[row] * weights_[row];
    if (norm <= kMinNorm * weight_norm_) return;
    double& multiplier = multipliers_.rows[row];
    double sum = weights_[row] - multiplier * norm;
    for_each_in_row(row, [&](double weight, double entry) { sum += weight * entry; });
    const double met = std::min(std::max(sum, polytope_.min_row), polytope_.max_row);
    const double next = (met - sum) / norm, step = next - multiplier;
    multiplier = next;
    if (step != 0) for_each_in_row(row, [&](double weight, double& x) { x += step * weight; });
  }

  void meet_square() {
    if (square_norm_ <= kMinNorm * weight_norm_ * weight_norm_) return;
    double excess = (weight_norm_ - polytope_.max_square) / 2;
    for_each_entry([&](int i, int j, double x) { excess += weights_[i] * weights_[j] * x; });
    const double step = std::max(-multipliers_.square, excess / square_norm_);
    multipliers_.square += step;
    for_each_entry([&](int i, int j, double& x) { x -= step * weights_[i] * weights_[j]; });
  }

  void meet_entries() {
    const double least = polytope_.min_entry;
    for_each_entry([&](int i, int j, double& entry) {
      double& multiplier = multipliers_.entries[i * size_ + j];
      const double free = entry - multiplier;
      entry = polytope_.apart[i * size_ + j] ? least : std::max(free, least);
      multiplier = entry - free;
    });
  }

  // A constraint that hardly depends on the variables would get a huge multiplier.
  static constexpr double kMinNorm = 1e-9;

  const Polytope& polytope_;
  const int size_;
  const double* weights_;
  double* matrix_;
  PolytopeMultipliers multipliers_;
  double weight_norm_ = 0, square_norm_ = 0;  // both squared
};

}  // namespace

void project(const Polytope& polytope, std::span<double> matrix, PolytopeMultipliers multipliers,
             int sweeps) {
  Projection projection(polytope, matrix, multipliers);
  projection.apply_multipliers();
  for (int sweep = 0; sweep < sweeps; ++sweep) projection.sweep();
  projection.complete_matrix();
}

}  // namespace evencut
