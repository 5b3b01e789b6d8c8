#include "cliquewidth/label_plan.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

namespace evencut::structured {
namespace {

using Hash = std::uint64_t;

struct Edge {
  Vertex place;  // of the far end, among the leaves
  Weight weight;
  bool operator==(const Edge&) const = default;

  Hash hash() const {
    Hash x = (static_cast<Hash>(place) + 1) * 0x9e3779b97f4a7c15 + static_cast<Hash>(weight);
    x = (x ^ x >> 31) * 0xd6e8feb86659fd93;
    return x ^ x >> 29;
  }
};

// The leaves of a subtree have consecutive places, so its edges are a stretch of each sorted row.
class Planner {
 public:
  Planner(LabelPlan& plan, std::span<const Vertex> leaves, const Control& control)
      : plan_(plan),
        graph_(plan.graph),
        place_(graph_.vertex_count(), -1),
        end_(graph_.first),
        edges_(graph_.arc_count()),
        hash_(graph_.vertex_count()),
        right_label_(leaves.size(), kFinished) {
    for (Vertex place = 0; Vertex v : leaves) {
      if (v < 0 || v >= graph_.vertex_count() || place_[v] >= 0)
        throw std::invalid_argument("the leaves of a tree are distinct vertices");
      if (control.stopped()) return;
      for (Arc arc : graph_.arcs(v)) {
        const Edge edge{place, plan.likeness == Likeness::kNeighbours ? 1 : graph_.arc_weight[arc]};
        edges_[end_[graph_.head[arc]]++] = edge;
        hash_[graph_.head[arc]] += edge.hash();
      }
      place_[v] = place++;
    }
    plan.work += graph_.arc_count();
  }

  PlanNode leaf(Vertex v) const {
    PlanNode node;
    node.vertex = v, node.weight = plan_.weight_of(v);
    if (!row(v).empty()) node.labels.push_back({1, v});
    return node;
  }

  // The children's leaves end just before place `end`.
  PlanNode unite(std::int32_t left_index, std::int32_t right_index, Vertex end) {
    PlanNode &left = plan_.nodes[left_index], &right = plan_.nodes[right_index], node;
    node.left = left_index, node.right = right_index;
    node.size = left.size + right.size, node.weight = left.weight + right.weight;
    const Vertex begin = end - node.size, middle = end - right.size;
    open_.clear();
    for (std::int32_t index = 0; Label& label : right.labels) {
      right_label_[place_[label.member]] = index++;
      for (Edge edge : between(label.member, begin, middle)) hash_[label.member] -= edge.hash();
      open_.push_back(&label);
    }
    for (std::int32_t index = 0; Label& label : left.labels) {
      for (Edge edge : between(label.member, middle, end)) {
        hash_[label.member] -= edge.hash();
        if (const auto other = right_label_[edge.place]; other != kFinished)
          node.joins.push_back({index, other, edge.weight});
      }
      open_.push_back(&label);
      ++index;
    }
    for (const Label& label : right.labels) right_label_[place_[label.member]] = kFinished;
    merge_labels(node, begin, end);
    plan_.work += 20 * std::ssize(open_) + 30;
    return node;
  }

 private:
  std::span<const Edge> row(Vertex v) const {
    return {edges_.data() + graph_.first[v], edges_.data() + end_[v]};
  }

  std::span<const Edge> between(Vertex v, Vertex begin, Vertex end) const {
    return {std::ranges::lower_bound(row(v), begin, {}, &Edge::place),
            std::ranges::lower_bound(row(v), end, {}, &Edge::place)};
  }

  // Hashes only bring the candidates together: labels merge after a full comparison.
  void merge_labels(PlanNode& node, Vertex begin, Vertex end) {
    const auto key = [&](Vertex v) {
      const bool weighed = plan_.likeness == Likeness::kVertexWeight;
      return std::pair(hash_[v], weighed ? graph_.vertex_weight[v] : 0);
    };
    const auto alike = [&](Vertex u, Vertex v) {
      const Vertex last = graph_.vertex_count();
      return key(u) == key(v) && std::ranges::equal(between(u, 0, begin), between(v, 0, begin)) &&
             std::ranges::equal(between(u, end, last), between(v, end, last));
    };
    std::ranges::sort(open_, {}, [&](Label* l) { return std::pair(key(l->member), l->member); });
    for (Label* label : open_) {
      if (between(label->member, begin, end).size() == row(label->member).size()) continue;
      if (node.labels.empty() || !alike(node.labels.back().member, label->member))
        node.labels.push_back({0, label->member});
      node.labels.back().size += label->size;
      label->becomes = static_cast<std::int32_t>(node.labels.size()) - 1;
    }
  }

  LabelPlan& plan_;
  const Graph& graph_;
  std::vector<Vertex> place_;
  std::vector<Arc> end_;
  std::vector<Edge> edges_;
  std::vector<Hash> hash_;  // of a label's edges that leave its subtree, kept at its member
  std::vector<std::int32_t> right_label_;
  std::vector<Label*> open_;
};

}  // namespace

LabelPlan::LabelPlan(const Graph& graph, std::span<const Vertex> tree, Likeness likeness,
                     std::int32_t most_labels, const Control& control)
    : graph(graph), likeness(likeness) {
  std::vector<Vertex> leaves;
  std::ranges::copy_if(tree, std::back_inserter(leaves), [](Vertex v) { return v != kUnion; });
  Planner planner(*this, leaves, control);
  if (control.stopped()) return;
  for (Vertex v : leaves) unit = std::gcd(unit, graph.vertex_weight[v]);
  unit = std::max<Weight>(unit, 1);
  std::vector<std::int32_t> stack;
  Vertex seen = 0;
  for (Vertex entry : tree) {
    if (entry != kUnion) {
      nodes.push_back(planner.leaf(entry));
      ++seen;
    } else {
      if (stack.size() < 2) throw std::invalid_argument("a union needs two subtrees");
      nodes.push_back(planner.unite(stack.end()[-2], stack.back(), seen));
      stack.resize(stack.size() - 2);
    }
    stack.push_back(static_cast<std::int32_t>(nodes.size()) - 1);
    if (control.stopped() || std::ssize(nodes.back().labels) > most_labels) return;
  }
  if (stack.size() > 1) throw std::invalid_argument("a tree has one root");
  complete = true;
}

}  // namespace evencut::structured
