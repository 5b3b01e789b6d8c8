#include "cliquewidth/cotree.hpp"

#include <algorithm>

namespace evencut::structured {

bool Cotree::add(Vertex vertex, std::span<const Vertex> neighbours) {
  if (neighbours.empty()) {
    attach(vertex, root_, Kind::kUnion);
    return true;
  }
  mark_full(neighbours);
  bool fits = true;
  if (is_full(root_)) {
    attach(vertex, root_, Kind::kJoin);
  } else if (const Index mixed = lowest_mixed(); mixed != kNone) {
    const Kind kind = nodes_[mixed].kind == Kind::kJoin ? Kind::kUnion : Kind::kJoin;
    attach(vertex, make_room(mixed), kind);
  } else {
    fits = false;
  }
  for (Index index : touched_) {
    Node& node = nodes_[index];
    node.full_children = 0, node.mixed_child = kNone, node.mixed = false;
  }
  return fits;
}

bool Cotree::is_full(Index index) const {
  const Node& node = nodes_[index];
  return node.full_children > 0 && node.full_children >= std::ssize(node.children);
}

void Cotree::mark_full(std::span<const Vertex> neighbours) {
  full_.clear();
  touched_.clear();
  for (Vertex neighbour : neighbours)
    for (Index node = leaf_[neighbour]; node != kNone; node = nodes_[node].parent) {
      if (nodes_[node].full_children++ == 0) touched_.push_back(node);
      if (!is_full(node)) break;
      full_.push_back(node);
    }
}

// The vertex fits if the mixed nodes form one path, beside which it sees everything below the
// joins and nothing below the unions.
Cotree::Index Cotree::lowest_mixed() {
  for (Index full : full_) {
    Index node = nodes_[full].parent;
    if (is_full(node)) continue;
    for (; !nodes_[node].mixed; node = nodes_[node].parent) {
      nodes_[node].mixed = true;
      touched_.push_back(node);
      if (node == root_) break;
      Node& above = nodes_[nodes_[node].parent];
      const auto expected = above.kind == Kind::kJoin ? std::ssize(above.children) - 1 : 0;
      if (above.mixed_child != kNone || above.full_children != expected) return kNone;
      above.mixed_child = node;
    }
  }
  Index node = root_;
  while (nodes_[node].mixed_child != kNone) node = nodes_[node].mixed_child;
  return node;
}

// Gathers in one node the children that the new vertex treats unlike the mixed node does.
Cotree::Index Cotree::make_room(Index mixed) {
  std::erase_if(full_, [&](Index node) { return nodes_[node].parent != mixed; });
  if (nodes_[mixed].kind == Kind::kUnion) {
    if (full_.size() == 1) return full_[0];
    const Index seen = create(Kind::kUnion);
    for (Index node : full_) move(node, seen);
    move(seen, mixed);
    return seen;
  }
  if (full_.size() + 1 == nodes_[mixed].children.size())
    return *std::ranges::find_if(nodes_[mixed].children, [&](Index n) { return !is_full(n); });
  const Index above = wrap(mixed, Kind::kJoin);
  for (Index node : full_) move(node, above);
  return mixed;
}

void Cotree::attach(Vertex vertex, Index beside, Kind kind) {
  const Index leaf = leaf_[vertex] = create(Kind::kLeaf);
  nodes_[leaf].vertex = vertex;
  if (beside == kNone)
    root_ = leaf;
  else
    move(leaf, nodes_[beside].kind == kind ? beside : wrap(beside, kind));
}

Cotree::Index Cotree::create(Kind kind) {
  nodes_.push_back({kind});
  return static_cast<Index>(nodes_.size()) - 1;
}

Cotree::Index Cotree::wrap(Index node, Kind kind) {
  const Index wrapper = create(kind);
  if (node == root_)
    root_ = wrapper;
  else
    move(wrapper, nodes_[node].parent);
  move(node, wrapper);
  return wrapper;
}

void Cotree::move(Index index, Index parent) {
  Node& node = nodes_[index];
  if (node.parent != kNone) {
    std::vector<Index>& siblings = nodes_[node.parent].children;
    nodes_[siblings.back()].place = node.place;
    siblings[node.place] = siblings.back();
    siblings.pop_back();
  }
  node.parent = parent;
  node.place = static_cast<Index>(nodes_[parent].children.size());
  nodes_[parent].children.push_back(index);
}

std::vector<Vertex> Cotree::merges() const {
  if (root_ == kNone) return {};
  std::vector<Index> order = {root_};
  for (std::size_t i = 0; i < order.size(); ++i)
    for (Index child : nodes_[order[i]].children) order.push_back(child);
  std::vector<Vertex> pairs, name(nodes_.size()), size(nodes_.size());
  for (Index index : order | std::views::reverse) {
    std::vector<Index> children = nodes_[index].children;
    std::ranges::stable_sort(children, [&](Index a, Index b) { return size[a] > size[b]; });
    name[index] = children.empty() ? nodes_[index].vertex : name[children[0]];
    size[index] = children.empty();
    for (Index child : children) {
      size[index] += size[child];
      if (child != children[0]) pairs.insert(pairs.end(), {name[index], name[child]});
    }
  }
  return pairs;
}

}  // namespace evencut::structured
