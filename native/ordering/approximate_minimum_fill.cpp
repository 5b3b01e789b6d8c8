#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "multilevel/initial/gain_heap.hpp"
#include "ordering/greedy.hpp"

namespace evencut::ordering {
namespace {

// An eliminated vertex becomes an element: the clique of its neighbours, kept as a list. The other
// vertices are variables, and list first their elements and then the variables still next to them.
class QuotientGraph {
 public:
  QuotientGraph(const Piece& piece, const GreedyParameters& parameters, SplitMix& random)
      : size_(piece.size()),
        parameters_(parameters),
        nodes_(piece.size_with_halo()),
        members_(size_),
        next_twin_(identity_order(size_)),
        factor_(score_factors(size_, parameters.noise, random)),
        heap_(size_) {
    for (Vertex v : piece.head) ++nodes_[v].length;
    for (Vertex v = 0; v < size_; ++v) nodes_[v].length = piece.first[v + 1] - piece.first[v];
    // A nearly full row would be scanned at every step. It is left out, and comes last.
    const double max_length = 16 + 10 * std::sqrt(piece.size_with_halo());
    std::size_t start = 0;
    for (Vertex v = 0; v < piece.size_with_halo(); ++v) {
      Node& node = nodes_[v];
      node.weight = node.length > max_length ? 0 : piece.weight[v];
      node.start = static_cast<std::uint32_t>(start);
      start += std::exchange(node.length, 0);
      remaining_ += node.weight;
    }
    lists_.resize(start);
    for (Vertex v = 0; v < size_; ++v) {
      if (nodes_[v].weight == 0) continue;
      for (Vertex u : piece.neighbours(v)) {
        append(v, u);
        if (u >= size_) append(u, v);
      }
      queue(v, 0);
    }
  }

  Order eliminate_all(const Control& control) {
    while (!heap_.empty() && !control.stopped())
      if (const Vertex pivot = heap_.pop(); nodes_[pivot].weight > 0) eliminate(pivot);
    std::vector<bool> is_placed(size_);
    for (Vertex v : order_) is_placed[v] = true;
    for (Vertex v = 0; v < size_; ++v)
      if (!is_placed[v]) order_.push_back(v);
    return std::move(order_);
  }

 private:
  struct Node {
    std::uint32_t start = 0;
    Arc length = 0, elements = 0;
    Unknowns weight = 0;   // 0 unless it is a variable
    Unknowns degree = 0;   // of an element: its weight, or 0 once it is absorbed
    Unknowns outside = 0;  // the part of that which is not in the newest element
    Vertex seen_by = kNone;
    std::uint32_t hash = 0;
  };

  std::span<Vertex> list(const Node& node) {
    return {lists_.data() + node.start, static_cast<std::size_t>(node.length)};
  }

  void append(Vertex v, Vertex u) {
    lists_[nodes_[v].start + nodes_[v].length++] = u;
    nodes_[v].degree += nodes_[u].weight;
  }

  // `joined` of the vertex's neighbours are known to be a clique.
  void queue(Vertex v, double joined) {
    const double degree = nodes_[v].degree, weight = nodes_[v].weight;
    double score = (degree * (degree - 1) - joined * (joined - 1)) / 2;
    if (weight > 1) score /= std::pow(weight, parameters_.mean_power);
    heap_.set(v, -static_cast<Weight>(std::min(16 * score * factor_[v], 1e18)));
  }

  void place(Vertex v) {
    Vertex twin = v;
    do order_.push_back(twin = next_twin_[twin]);
    while (twin != v);
    remaining_ -= std::exchange(nodes_[v].weight, 0);
  }

  void absorb(Vertex element) {
    nodes_[element].degree = 0;
    members_[element] = std::vector<Vertex>();
  }

  void eliminate(Vertex pivot) {
    place(pivot);
    gather_clique(pivot);
    for (Vertex v : clique_) {
      for (Vertex e : list(nodes_[v]).first(nodes_[v].elements)) {
        Node& element = nodes_[e];
        if (element.seen_by != pivot) element.seen_by = pivot, element.outside = element.degree;
        element.outside -= nodes_[v].weight;
      }
    }
    for (Vertex v : clique_) update_list(v, pivot);
    merge_equal_lists();
    std::erase_if(clique_, [&](Vertex v) { return nodes_[v].weight == 0; });
    Weight total = 0;
    for (Vertex v : clique_) total += nodes_[v].weight;
    for (Vertex v : clique_) {
      Node& node = nodes_[v];
      node.degree = static_cast<Unknowns>(std::min(node.degree + total, remaining_) - node.weight);
      if (v < size_) queue(v, static_cast<double>(total - node.weight));
    }
    nodes_[pivot].degree = static_cast<Unknowns>(total);
    members_[pivot] = clique_;
  }

  void gather_clique(Vertex pivot) {
    clique_.clear();
    const auto gather = [&](std::span<const Vertex> variables) {
      for (Vertex v : variables)
        if (nodes_[v].weight > 0 && nodes_[v].seen_by != pivot)
          nodes_[v].seen_by = pivot, clique_.push_back(v);
    };
    const Node& node = nodes_[pivot];
    for (Vertex e : list(node).first(node.elements)) gather(members_[e]), absorb(e);
    gather(list(node).subspan(node.elements));
  }

  // Drops what the new element covers, and leaves in `degree` a bound on the neighbours outside it.
  void update_list(Vertex v, Vertex pivot) {
    Node& node = nodes_[v];
    const std::span<Vertex> entries = list(node);
    Weight outside = 0;
    std::uint32_t hash = 0;
    Arc kept = 0;
    for (Vertex e : entries.first(node.elements)) {
      if (nodes_[e].degree == 0) continue;
      if (nodes_[e].outside == 0) {
        absorb(e);
      } else {
        outside += nodes_[e].outside, hash += scrambled(e), entries[kept++] = e;
      }
    }
    const Arc elements = kept;
    for (Vertex u : entries.subspan(node.elements))
      if (nodes_[u].weight > 0 && nodes_[u].seen_by != pivot)
        outside += nodes_[u].weight, hash += scrambled(u), entries[kept++] = u;
    if (kept == 0 && v < size_) return place(v);
    // There is room, since the pivot or one of its elements has left the list.
    entries[kept] = entries[elements];
    entries[elements] = pivot;
    node.elements = elements + 1, node.length = kept + 1, node.hash = hash;
    node.degree = static_cast<Unknowns>(std::min(outside, v < size_ ? node.degree : remaining_));
  }

  static std::uint32_t scrambled(Vertex v) {
    const std::uint32_t bits = static_cast<std::uint32_t>(v + 1) * 0x9e3779b1;
    return bits ^ bits >> 15;
  }

  void merge_equal_lists() {
    const std::size_t mask = std::bit_ceil(2 * clique_.size()) - 1;
    table_.assign(mask + 1, kNone);
    for (Vertex v : clique_) {
      if (nodes_[v].weight == 0) continue;
      std::size_t slot = nodes_[v].hash & mask;
      while (table_[slot] != kNone && !are_twins(table_[slot], v)) slot = (slot + 1) & mask;
      if (const Vertex twin = table_[slot]; twin == kNone) {
        table_[slot] = v;
      } else {
        nodes_[twin].weight += std::exchange(nodes_[v].weight, 0);
        if (v < size_) std::swap(next_twin_[twin], next_twin_[v]);
      }
    }
  }

  bool are_twins(Vertex u, Vertex v) {
    const Node &a = nodes_[u], &b = nodes_[v];
    if (a.hash != b.hash || a.length != b.length || (u < size_) != (v < size_)) return false;
    for (const Node* node : {&a, &b}) {
      std::ranges::sort(list(*node).first(node->elements));
      std::ranges::sort(list(*node).subspan(node->elements));
    }
    return std::ranges::equal(list(a), list(b));
  }

  const Vertex size_;
  const GreedyParameters& parameters_;
  std::vector<Node> nodes_;
  std::vector<std::vector<Vertex>> members_;
  std::vector<Vertex> next_twin_, lists_, clique_, table_;
  std::vector<float> factor_;
  multilevel::GainHeap heap_;
  Weight remaining_ = 0;
  Order order_;
};

}  // namespace

Order approximate_minimum_fill(const Piece& piece, const GreedyParameters& parameters,
                               SplitMix& random, const Control& control) {
  return QuotientGraph(piece, parameters, random).eliminate_all(control);
}

}  // namespace evencut::ordering
