// In terms of Y = ((k - 1)·X + 1)/k, which is 1 within a part and else 0, and for any l:
//   Y(ij)·Y(il)        >=  0  and  (Y(ij) + Y(il) + Y(jl) - 1)/2
//   (1 - Y(ij))·Y(il)  >=  0,  Y(il) - Y(ij)  and  Y(il) - Y(jl)
// Weighted sums of the left sides are at most the capacity times Y(ij) and 1 - Y(ij).
#include <algorithm>
#include <cmath>

#include "spectral/cuts.hpp"

namespace evencut {
namespace {

class CapacityCuts {
 public:
  CapacityCuts(const CutSearch& search, std::span<const std::int64_t> weights,
               std::int64_t capacity)
      : search_(search), size_(search.size), weights_(weights), capacity_(capacity) {
    for (double x : search.matrix) same_.push_back(((search.parts - 1) * x + 1) / search.parts);
  }

  // Both state Σ factor·Y(uv) >= limit, by calls of term(u, v, factor), and return the limit.
  template <class Term>
  std::int64_t together(int i, int j, Term term) const {
    std::int64_t chosen = 0;
    for (int l = 0; l < size_; ++l) {
      if (same(i, j) + same(i, l) + same(j, l) <= 1 + kMinGain || l == i || l == j) continue;
      chosen += weights_[l];
      term(i, l, -weights_[l]);
      term(j, l, -weights_[l]);
    }
    term(i, j, 2 * (capacity_ - weights_[i] - weights_[j]) - chosen);
    return -chosen;
  }

  template <class Term>
  std::int64_t apart(int i, int j, Term term) const {
    std::int64_t chosen = 0;
    for (int l = 0; l < size_; ++l) {
      if (same(i, l) <= std::min(same(i, j), same(j, l)) + kMinGain || l == i || l == j) continue;
      term(i, l, -weights_[l]);
      if (same(j, l) < same(i, j)) {
        term(j, l, weights_[l]);
      } else {
        chosen += weights_[l];
      }
    }
    term(i, j, chosen + weights_[i] - capacity_);
    return weights_[i] - capacity_;
  }

  template <class Inequality>
  void add_best(int i, Inequality inequality, Cuts& cuts) const {
    const int parts = search_.parts;
    int best = -1;
    double farthest = search_.min_distance * (parts - 1) / parts;
    for (int j = 0; j < size_; ++j) {
      // Where Y(ij) is 0 or 1, the other constraints imply these.
      if (j == i || same(i, j) < kMinGain || same(i, j) > 1 - kMinGain) continue;
      double sum = 0, norm = 0;
      const double limit = inequality(i, j, [&](int u, int v, double factor) {
        sum += factor * same(u, v);
        norm += factor * factor;
      });
      if (norm > 0 && limit - sum > farthest * std::sqrt(norm)) {
        farthest = (limit - sum) / std::sqrt(norm);
        best = j;
      }
    }
    if (best < 0) return;
    std::int64_t total = 0;
    const std::int64_t limit = inequality(i, best, [&](int u, int v, std::int64_t factor) {
      cuts.add_term(std::min(u, v) * size_ + std::max(u, v), factor);
      total += factor;
    });
    cuts.end_row(parts * limit - total);
  }

 private:
  static constexpr double kMinGain = 0.01;  // a term that adds less only makes the cut longer

  double same(int u, int v) const { return same_[u * size_ + v]; }

  const CutSearch& search_;
  const int size_;
  const std::span<const std::int64_t> weights_;
  const std::int64_t capacity_;
  std::vector<double> same_;
};

}  // namespace

void add_capacity_cuts(const CutSearch& search, std::span<const std::int64_t> weights,
                       std::int64_t capacity, Cuts& cuts) {
  const CapacityCuts family(search, weights, capacity);
  for (int i = 0; i < search.size && !search.control.stopped(); ++i) {
    family.add_best(i, [&](auto... each) { return family.together(each...); }, cuts);
    family.add_best(i, [&](auto... each) { return family.apart(each...); }, cuts);
  }
}

}  // namespace evencut
