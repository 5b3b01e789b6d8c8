#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <utility>

#include "ordering/greedy.hpp"

namespace evencut::ordering {
namespace {

// The elimination graph itself. Each new edge updates the fill of the vertices that see both ends.
// The halo counts as a clique from the start, since it ends as one in any order.
class EliminationGraph {
 public:
  EliminationGraph(const Piece& piece, const GreedyParameters& parameters, SplitMix& random)
      : size_(piece.size()),
        words_((piece.size_with_halo() + 63) / 64),
        parameters_(parameters),
        bits_(words_ * piece.size_with_halo()),
        nodes_(piece.size_with_halo()),
        next_twin_(identity_order(size_)),
        factor_(score_factors(size_, parameters.noise, random)),
        scale_(size_),
        score_((size_ + kBlock - 1) / kBlock * kBlock, kGone),
        block_score_(score_.size() / kBlock, kStale),
        touched_(words_) {
    for (Vertex v = 0; v < piece.size_with_halo(); ++v)
      nodes_[v].weight = piece.weight[v], nodes_[v].hash = nodes_[v].key = random.next();
    for (Vertex v = 0; v < size_; ++v)
      for (Vertex u : piece.neighbours(v))
        if (u > v) join(v, u);
    for (Vertex v = 0; v < size_; ++v) rescale(v);
    score_touched();
  }

  Order eliminate_all(const Control& control) {
    while (std::ssize(order_) < size_) {
      if (control.stopped()) return identity_order(size_);
      eliminate(cheapest());
    }
    return std::move(order_);
  }

 private:
  using Word = std::uint64_t;
  static constexpr Vertex kBlock = 16;
  static constexpr float kGone = std::numeric_limits<float>::infinity(), kStale = -1;
  struct Node {
    Weight weight = 0, degree = 0, halo_degree = 0, fill = 0;
    std::uint64_t key = 0, hash = 0;  // of the vertex, and of its closed neighbourhood
  };

  Word* row(Vertex v) { return bits_.data() + v * words_; }
  static Word bit(Vertex v) { return Word{1} << (v & 63); }

  template <class Visit>
  static void for_bits(Word word, std::size_t index, Visit visit) {
    for (; word; word &= word - 1) visit(static_cast<Vertex>(64 * index + std::countr_zero(word)));
  }

  // Only `v` may be in the halo.
  void join(Vertex u, Vertex v) {
    Node &a = nodes_[u], &b = nodes_[v];
    Word *row_u = row(u), *row_v = row(v);
    const Weight pairs = a.weight * b.weight;
    Weight common = 0;
    for (std::size_t i = 0; i < words_; ++i) {
      const Word both = row_u[i] & row_v[i];
      if (!both) continue;
      touched_[i] |= both;
      for_bits(both, i, [&](Vertex w) { common += nodes_[w].weight, nodes_[w].fill -= pairs; });
    }
    a.fill += b.weight * (a.degree - common - (v < size_ ? 0 : a.halo_degree));
    b.fill += a.weight * (b.degree - common);
    row_u[v / 64] |= bit(v), row_v[u / 64] |= bit(u);
    a.degree += b.weight, b.degree += a.weight;
    a.hash += b.key, b.hash += a.key;
    if (v >= size_) a.halo_degree += b.weight;
  }

  void eliminate(Vertex pivot) {
    clique_.clear();
    for (std::size_t i = 0; i < words_; ++i)
      for_bits(row(pivot)[i], i, [&](Vertex v) { clique_.push_back(v); });
    const Node& node = nodes_[pivot];
    for (std::size_t i = 0; node.fill > 0 && i < clique_.size() && clique_[i] < size_; ++i) {
      const Vertex u = clique_[i];
      for (std::size_t j = i + 1; j < clique_.size(); ++j)
        if (const Vertex v = clique_[j]; !(row(u)[v / 64] & bit(v))) join(u, v);
    }
    for (Vertex v : clique_) {
      Node& other = nodes_[v];
      other.fill -= node.weight * (other.degree + other.weight - node.degree - node.weight);
      other.degree -= node.weight, other.hash -= node.key;
      row(v)[pivot / 64] &= ~bit(pivot);
      touched_[v / 64] |= bit(v);
    }
    Vertex twin = pivot;
    do order_.push_back(twin = next_twin_[twin]);
    while (twin != pivot);
    retire(pivot);
    for (std::size_t i = 1; i < clique_.size() && clique_[i] < size_; ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        if (nodes_[clique_[j]].hash != nodes_[clique_[i]].hash) continue;
        merge(clique_[j], clique_[i]);
        break;
      }
    }
    score_touched();
  }

  // Twins miss the same edges, so no vertex's fill changes.
  void merge(Vertex kept, Vertex v) {
    for (std::size_t i = 0; i < words_; ++i)
      for_bits(row(v)[i], i, [&](Vertex u) { row(u)[v / 64] &= ~bit(v); });
    nodes_[kept].weight += nodes_[v].weight, nodes_[kept].degree -= nodes_[v].weight;
    nodes_[kept].key += nodes_[v].key;
    std::swap(next_twin_[kept], next_twin_[v]);
    rescale(kept);
    retire(v);
  }

  void retire(Vertex v) {
    score_[v] = kGone, block_score_[v / kBlock] = kStale;
    touched_[v / 64] &= ~bit(v);
  }

  void rescale(Vertex v) {
    const auto weight = static_cast<float>(nodes_[v].weight);
    scale_[v] = factor_[v];
    if (weight > 1) scale_[v] /= std::pow(weight, static_cast<float>(parameters_.mean_power));
    touched_[v / 64] |= bit(v);
  }

  void score_touched() {
    for (std::size_t i = 0; i < words_; ++i) {
      for_bits(std::exchange(touched_[i], 0), i, [&](Vertex v) {
        if (v >= size_) return;
        const Node& node = nodes_[v];
        const double price =
            node.fill ? parameters_.degree_price * node.halo_degree * node.halo_degree : 0;
        score_[v] = static_cast<float>(node.fill + price) * scale_[v];
        block_score_[v / kBlock] = kStale;
      });
    }
  }

  // Scores change far more often than the least is needed, so this beats a heap.
  Vertex cheapest() {
    std::size_t best = 0;
    for (std::size_t block = 0; block < block_score_.size(); ++block) {
      if (block_score_[block] == kStale) {
        float least = kGone;
        for (Vertex i = 0; i < kBlock; ++i) least = std::min(least, score_[block * kBlock + i]);
        block_score_[block] = least;
      }
      if (block_score_[block] < block_score_[best]) best = block;
    }
    auto v = static_cast<Vertex>(best * kBlock);
    while (score_[v] != block_score_[best]) ++v;
    return v;
  }

  const Vertex size_;
  const std::size_t words_;
  const GreedyParameters& parameters_;
  std::vector<Word> bits_;
  std::vector<Node> nodes_;
  std::vector<Vertex> next_twin_, clique_;
  std::vector<float> factor_, scale_, score_, block_score_;
  std::vector<Word> touched_;
  Order order_;
};

}  // namespace

Order exact_minimum_fill(const Piece& piece, const GreedyParameters& parameters, SplitMix& random,
                         const Control& control) {
  return EliminationGraph(piece, parameters, random).eliminate_all(control);
}

}  // namespace evencut::ordering
