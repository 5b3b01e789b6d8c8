#include <algorithm>
#include <cmath>
#include <limits>
#include <random>
#include <set>
#include <utility>

#include "spectral/cuts.hpp"

namespace evencut {
namespace {

struct Term {
  int index, sign;
  auto operator<=>(const Term&) const = default;
};
using Terms = std::vector<Term>;

class Separation {
 public:
  Separation(const CutSearch& search, int max_cuts, std::uint64_t seed)
      : matrix_(search.matrix.data()),
        size_(search.size),
        parts_(search.parts),
        max_cuts_(max_cuts),
        random_(seed),
        min_distance_(search.min_distance) {}

  void enumerate_triangles() {
    const double one_negative = (limit(1) - 3) / 2, none_negative = (limit(3) - 3) / 2;
    const double norm = std::sqrt(3.0);
    for (int i = 0; i < size_; ++i) {
      for (int j = i + 1; j < size_; ++j) {
        const double ij = row(i)[j];
        for (int k = j + 1; k < size_; ++k) {
          const double ik = row(i)[k], jk = row(j)[k];
          const auto consider = [&](double violation, int a, int b, int c) {
            if (violation > norm * min_distance_) keep({{i, a}, {j, b}, {k, c}}, violation / norm);
          };
          consider(none_negative - ij - ik - jk, 1, 1, 1);
          consider(one_negative + ij + ik - jk, -1, 1, 1);
          consider(one_negative + ij - ik + jk, 1, -1, 1);
          consider(one_negative - ij + ik + jk, 1, 1, -1);
        }
      }
    }
  }

  // From random terms, replaces one at a time by the best other, until none changes.
  void descend(int support) {
    product_.assign(size_, 0);
    blocked_.assign(size_, 0);
    sum_ = 0;
    Terms terms;
    const bool mixed = random_() % 2;
    while (std::ssize(terms) < support) {
      const Term term{static_cast<int>(random_() % size_), mixed && random_() % 2 ? -1 : 1};
      if (blocked_[term.index] != 0) continue;
      terms.push_back(term);
      add(term);
    }
    for (int at = 0, unchanged = 0; unchanged < support; at = (at + 1) % support) {
      remove(terms[at]);
      const Term best = best_in_place_of(terms[at]);
      unchanged = best == terms[at] ? unchanged + 1 : 1;
      add(terms[at] = best);
    }
    double violation = limit(sum_);
    for (const Term& term : terms) violation -= term.sign * product_[term.index];
    const double distance = violation / std::sqrt(2.0 * support * (support - 1));
    if (distance > min_distance_) keep(std::move(terms), distance);
  }

  void add_to(Cuts& cuts) const {
    for (const auto& [distance, terms] : found_) {
      int sum = 0;
      for (auto a = terms.begin(); a != terms.end(); sum += a++->sign) {
        for (auto b = a + 1; b != terms.end(); ++b) {
          cuts.add_term(a->index * size_ + b->index, a->sign * b->sign);
        }
      }
      // The two terms have the same parity.
      cuts.end_row((spread(sum) - std::ssize(terms) * (parts_ - 1)) / 2);
    }
  }

 private:
  const double* row(int index) const { return matrix_ + index * size_; }

  std::int64_t spread(int sum) const {
    const std::int64_t rest = std::abs(sum) % parts_;
    return rest * (parts_ - rest);
  }

  double limit(int sum) const { return static_cast<double>(spread(sum)) / (parts_ - 1); }

  void shift(Term term, int sign) {
    const double* entries = row(term.index);
    for (int i = 0; i < size_; ++i) product_[i] += sign * entries[i];
    sum_ += sign;
  }

  void add(Term term) {
    shift(term, term.sign);
    blocked_[term.index] = std::numeric_limits<double>::infinity();
  }

  void remove(Term term) {
    shift(term, -term.sign);
    blocked_[term.index] = 0;
  }

  Term best_in_place_of(Term best) const {
    const double up = limit(sum_ + 1) / 2, down = limit(sum_ - 1) / 2;
    // Rounding must not make the descent cycle.
    double least = best.sign * product_[best.index] - (best.sign > 0 ? up : down) - 1e-6;
    for (int i = 0; i < size_; ++i) {
      const double positive = product_[i] - up, negative = -product_[i] - down;
      const double cost = std::min(positive, negative) + blocked_[i];
      if (cost < least) {
        least = cost;
        best = {i, positive <= negative ? 1 : -1};
      }
    }
    return best;
  }

  void keep(Terms terms, double distance) {
    std::ranges::sort(terms);
    const int first_sign = terms[0].sign;  // b and -b say the same
    for (Term& term : terms) term.sign *= first_sign;
    if (!seen_.insert(terms).second) return;
    found_.emplace(distance, std::move(terms));
    if (std::ssize(found_) > max_cuts_) {
      min_distance_ = found_.begin()->first;
      seen_.erase(found_.begin()->second);
      found_.erase(found_.begin());
    }
  }

  const double* matrix_;
  const int size_, parts_, max_cuts_;
  std::mt19937_64 random_;
  double min_distance_;
  std::set<std::pair<double, Terms>> found_;
  std::set<Terms> seen_;
  // Of the vector b that is being improved: Xb, infinity on its support, and its sum.
  std::vector<double> product_, blocked_;
  int sum_ = 0;
};

}  // namespace

void add_hypermetric_cuts(const CutSearch& search, std::span<const int> supports, int starts,
                          int max_cuts, std::uint64_t seed, Cuts& cuts) {
  Separation separation(search, max_cuts, seed);
  separation.enumerate_triangles();
  for (int support : supports) {
    if (support < 2 || support > search.size) continue;
    for (int start = 0; start < starts && !search.control.stopped(); ++start)
      separation.descend(support);
  }
  separation.add_to(cuts);
}

}  // namespace evencut
