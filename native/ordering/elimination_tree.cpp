#include "ordering/elimination_tree.hpp"

#include <utility>

namespace evencut::ordering {
namespace {

// One extra vertex, numbered `size`, is the parent of all roots.
std::vector<Vertex> tree_parents(const Piece& piece, std::span<const Vertex> order) {
  const Vertex size = piece.size();
  std::vector<Vertex> parent(size, size), ancestor(piece.size_with_halo(), kNone);
  for (Vertex v : order) {
    ancestor[v] = v;
    for (Vertex u : piece.neighbours(v)) {
      if (ancestor[u] == kNone) continue;
      while (u != v) {
        const Vertex next = std::exchange(ancestor[u], v);
        if (next == u) parent[u] = v;
        u = next == u ? v : next;
      }
    }
  }
  return parent;
}

// A row's nonzeros lie on the tree paths from its entries up to its diagonal. So each entry adds
// the row's weight to a subtree sum, and the place where two paths meet takes it off again.
void count_columns(const Piece& piece, const std::vector<Vertex>& parent, EliminationTree& tree) {
  constexpr Vertex kDone = -2;
  std::vector<Vertex> last_entry(piece.size_with_halo(), kNone);
  std::vector<Vertex> link = identity_order(piece.size() + 1);
  std::vector<Weight>& below = tree.below;
  below.assign(piece.size() + 1, 0);
  for (Vertex v : tree.postorder) {
    if (std::exchange(last_entry[v], kDone) != kNone) below[v] -= piece.weight[v];
    for (Vertex row : piece.neighbours(v)) {
      if (last_entry[row] == kDone) continue;
      below[v] += piece.weight[row];
      Vertex meeting = std::exchange(last_entry[row], v);
      if (meeting == kNone) continue;
      while (link[meeting] != meeting) meeting = link[meeting] = link[link[meeting]];
      below[meeting] -= piece.weight[row];
    }
    link[v] = parent[v];
    below[parent[v]] += below[v];
    tree.fill += block_fill(piece.weight[v], below[v]);
  }
  below.pop_back();
}

}  // namespace

EliminationTree elimination_tree(const Piece& piece, std::span<const Vertex> order) {
  const Vertex size = piece.size();
  const std::vector<Vertex> parent = tree_parents(piece, order);
  EliminationTree tree;
  tree.subtree_size.assign(size + 1, 1);
  for (Vertex v : order) tree.subtree_size[parent[v]] += tree.subtree_size[v];
  tree.subtree_size.pop_back();
  tree.postorder.resize(size);
  std::vector<Vertex> free_end(size + 1, size);
  for (Vertex place = size; place-- > 0;) {
    const Vertex v = order[place];
    free_end[v] = free_end[parent[v]] - 1;
    free_end[parent[v]] -= tree.subtree_size[v];
    tree.postorder[free_end[v]] = v;
  }
  count_columns(piece, parent, tree);
  return tree;
}

}  // namespace evencut::ordering
