#include "ordering/reductions.hpp"

#include <algorithm>
#include <unordered_set>

#include "core/split_mix.hpp"

namespace evencut::ordering {
namespace {

// The test for a clique is quadratic. Larger ones are left to the greedy orders.
constexpr Arc kMaxSimplicialDegree = 32;

// For each vertex, the first with the same closed neighbourhood.
std::vector<Vertex> first_twins(const Piece& graph) {
  std::vector<std::uint64_t> key(graph.size()), hash(graph.size());
  for (Vertex v = 0; v < graph.size(); ++v) hash[v] = key[v] = SplitMix(v).next();
  for (Vertex v = 0; v < graph.size(); ++v)
    for (Vertex u : graph.neighbours(v)) hash[v] += key[u];
  // Equal hashes are trusted: a false twin could cost fill, but the order would still be one.
  std::vector<Vertex> twin = identity_order(graph.size());
  for (Vertex v = 0; v < graph.size(); ++v)
    if (twin[v] == v)
      for (Vertex u : graph.neighbours(v))
        if (hash[u] == hash[v] && u > v) twin[u] = v;
  return twin;
}

// A graph from which vertices are eliminated that add at most one edge, so that no row grows.
class ShrinkingGraph {
 public:
  explicit ShrinkingGraph(const Piece& graph)
      : graph_(graph), sorted_(graph.head.size()), reverse_(graph.head.size()) {
    std::vector<Arc> next = graph.first;
    for (Vertex v = 0; v < graph.size(); ++v) {
      degree_.push_back(graph.first[v + 1] - graph.first[v]);
      for (Vertex u : graph.neighbours(v)) sorted_[next[u]++] = v;
    }
    next = graph.first;
    for (std::size_t a = 0; a < sorted_.size(); ++a) reverse_[a] = next[sorted_[a]]++;
    head_ = sorted_;
  }

  // Simplicial vertices go first, since they add nothing. So a tree gets no fill.
  Order eliminate_all() {
    Order order, links;
    is_waiting_.assign(graph_.size(), true);
    waiting_ = identity_order(graph_.size());
    std::ranges::reverse(waiting_);
    while (!waiting_.empty() || !links.empty()) {
      const bool may_add_edge = waiting_.empty();
      Order& stack = may_add_edge ? links : waiting_;
      const Vertex v = stack.back();
      stack.pop_back();
      is_waiting_[v] = false;
      if (degree_[v] == kNone || degree_[v] > kMaxSimplicialDegree) continue;
      arcs_.clear();
      for (Arc a = graph_.first[v]; a < graph_.first[v + 1]; ++a)
        if (head_[a] != kNone) arcs_.push_back(a);
      if (is_simplicial()) {
        for (Arc a : arcs_) head_[reverse_[a]] = kNone, --degree_[head_[a]];
      } else if (!is_link(v)) {
        continue;
      } else if (may_add_edge) {
        bypass(arcs_[0], arcs_[1]);
      } else {
        links.push_back(v);
        continue;
      }
      degree_[v] = kNone;
      order.push_back(v);
      for (Arc a : arcs_)
        if (!is_waiting_[head_[a]]) is_waiting_[head_[a]] = true, waiting_.push_back(head_[a]);
    }
    return order;
  }

  bool has(Vertex v) const { return degree_[v] != kNone; }
  // In the rows of the graph, with kNone for an arc that is gone.
  std::vector<Vertex> take_heads() { return std::move(head_); }

 private:
  static std::uint64_t edge_key(std::uint64_t u, std::uint64_t v) {
    return std::min(u, v) << 32 | std::max(u, v);
  }

  bool are_adjacent(Vertex u, Vertex v) const {
    if (graph_.neighbours(u).size() > graph_.neighbours(v).size()) std::swap(u, v);
    const Arc begin = graph_.first[u], end = graph_.first[u + 1];
    if (end - begin <= kMaxSimplicialDegree)
      return std::find(head_.data() + begin, head_.data() + end, v) != head_.data() + end;
    return std::binary_search(sorted_.data() + begin, sorted_.data() + end, v) ||
           added_between_hubs_.contains(edge_key(u, v));
  }

  bool is_simplicial() const {
    for (std::size_t i = 0; i < arcs_.size(); ++i)
      for (std::size_t j = arcs_.size() - 1; j > i; --j)
        if (!are_adjacent(head_[arcs_[i]], head_[arcs_[j]])) return false;
    return true;
  }

  // Of degree 2, and no better in a separator than one of its neighbours.
  bool is_link(Vertex v) const {
    const auto& weight = graph_.weight;
    return arcs_.size() == 2 &&
           weight[v] >= std::min(weight[head_[arcs_[0]]], weight[head_[arcs_[1]]]);
  }

  void bypass(Arc a, Arc b) {
    const Vertex u = head_[a], v = head_[b];
    const Arc from_u = reverse_[a], from_v = reverse_[b];
    head_[from_u] = v, reverse_[from_u] = from_v;
    head_[from_v] = u, reverse_[from_v] = from_u;
    if (std::min(graph_.neighbours(u).size(), graph_.neighbours(v).size()) > kMaxSimplicialDegree)
      added_between_hubs_.insert(edge_key(u, v));
  }

  const Piece& graph_;
  std::vector<Vertex> sorted_, head_, waiting_;
  std::vector<Arc> reverse_, degree_, arcs_;
  std::vector<bool> is_waiting_;
  std::unordered_set<std::uint64_t> added_between_hubs_;
};

// Keeps the given vertices, and their entries of `member`.
void keep_only(const Order& kept, Piece& graph, std::vector<Vertex>& member) {
  if (std::ssize(kept) == graph.size()) return;
  std::vector<Vertex> number(graph.size(), kNone);
  Piece rest;
  for (Vertex v : kept) {
    number[v] = rest.size_with_halo();
    member[number[v]] = member[v];
    rest.weight.push_back(graph.weight[v]);
  }
  for (Vertex v : kept) {
    for (Vertex u : graph.neighbours(v))
      if (u != kNone && number[u] != kNone) rest.head.push_back(number[u]);
    rest.end_row();
  }
  member.resize(kept.size());
  graph = std::move(rest);
}

}  // namespace

Reduction::Reduction(const Piece& graph)
    : core_(graph), member_(identity_order(graph.size())), next_member_(member_) {
  merge_twins();
  eliminate_cheap_vertices();
  if (!eliminated_.empty()) merge_twins();
}

void Reduction::merge_twins() {
  const std::vector<Vertex> twin = first_twins(core_);
  Order kept;
  for (Vertex v = 0; v < core_.size(); ++v) {
    if (twin[v] == v) {
      kept.push_back(v);
    } else {
      core_.weight[twin[v]] += core_.weight[v];
      std::swap(next_member_[member_[v]], next_member_[member_[twin[v]]]);
    }
  }
  keep_only(kept, core_, member_);
}

void Reduction::eliminate_cheap_vertices() {
  ShrinkingGraph graph(core_);
  for (Vertex v : graph.eliminate_all()) append_members(v, eliminated_);
  Order kept;
  for (Vertex v = 0; v < core_.size(); ++v)
    if (graph.has(v)) kept.push_back(v);
  core_.head = graph.take_heads();
  keep_only(kept, core_, member_);
}

void Reduction::append_members(Vertex v, Order& order) const {
  Vertex member = member_[v];
  do order.push_back(member = next_member_[member]);
  while (member != member_[v]);
}

Order Reduction::expand(std::span<const Vertex> core_order) const {
  Order order = eliminated_;
  for (Vertex v : core_order) append_members(v, order);
  return order;
}

}  // namespace evencut::ordering
