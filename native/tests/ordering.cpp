#include <set>

#include "check.hpp"
#include "ordering/dissection.hpp"
#include "ordering/elimination_tree.hpp"
#include "ordering/greedy.hpp"
#include "ordering/reductions.hpp"
#include "ordering/separator.hpp"

namespace evencut::tests {
namespace {

// So small that a few dozen vertices are coarsened, refined by flows and dissected.
constexpr ordering::Parameters kTinyPieces{
    3, 0.01, {5, 2, 3, 10, 0.5, 5, 20, 0.15, 1.2, 0, 2, 6, 0.5, 2, 0}, {12, 0.6, 0.05, 0.2}};

// Connected, with edges between vertices that are near in number.
ordering::Piece random_piece(Random& random) {
  const Vertex size = 1 + random.below(50), reach = 1 + random.below(12);
  std::vector<std::set<Vertex>> rows(size);
  for (Vertex v = 1; v < size; ++v) {
    for (int edges = 1 + random.below(4); edges > 0; --edges) {
      const Vertex u = v - 1 - random.below(std::min(v, reach));
      rows[u].insert(v), rows[v].insert(u);
    }
  }
  ordering::Piece piece;
  const int heaviest = std::array{1, 3, 20'000'000}[random.below(3)];
  for (const auto& row : rows) {
    piece.head.insert(piece.head.end(), row.begin(), row.end());
    piece.end_row();
    piece.weight.push_back(1 + random.below(heaviest));
  }
  return piece;
}

// Plays the elimination game, which also checks that the order is one.
Weight played_fill(const ordering::Piece& piece, const ordering::Order& order) {
  check(std::ranges::is_permutation(order, ordering::identity_order(piece.size())));
  std::vector<std::uint64_t> around(piece.size_with_halo());
  for (Vertex v = 0; v < piece.size(); ++v)
    for (Vertex u : piece.neighbours(v)) around[v] |= 1ULL << u;
  Weight fill = 0;
  std::uint64_t gone = 0;
  for (Vertex v : order) {
    gone |= 1ULL << v;
    Weight below = 0;
    for (Vertex u = 0; u < piece.size_with_halo(); ++u)
      if ((around[v] & ~gone) >> u & 1) below += piece.weight[u], around[u] |= around[v];
    fill += ordering::block_fill(piece.weight[v], below);
  }
  return fill;
}

const Test halo_fill("greedy orders of a piece with a halo are counted", 200, [](Random& random) {
  const ordering::Piece whole = random_piece(random);
  ordering::Order kept = ordering::identity_order(whole.size());
  random.shuffle(kept);
  kept.resize(1 + random.below(whole.size()));
  const ordering::Piece piece = ordering::PieceCutter(whole).cut(kept);
  SplitMix noise(random.below(1000));
  for (auto method : {ordering::exact_minimum_fill, ordering::approximate_minimum_fill}) {
    const ordering::Order order = method(piece, kTinyPieces.greedy, noise, Control());
    const ordering::EliminationTree tree = ordering::elimination_tree(piece, order);
    check(tree.fill == played_fill(piece, order));
    check(tree.fill == played_fill(piece, tree.postorder));
  }
});

const Test sides_apart("no edge joins the sides in a dissection", 200, [](Random& random) {
  const ordering::Piece piece = random_piece(random);
  ordering::SpareThreads threads(1);
  const std::vector<Side> side =
      find_separator(piece, kTinyPieces.separator, random.below(1000), threads, Control());
  if (side.empty()) return;
  check(std::ranges::count(side, 0) > 0 && std::ranges::count(side, 1) > 0);
  for (Vertex v = 0; v < piece.size(); ++v)
    for (Vertex u : piece.neighbours(v)) check(side[u] + side[v] != 1);
});

const Test subtree_gain("reordering subtrees saves what it says", 150, [](Random& random) {
  const ordering::Piece graph = random_piece(random);
  const ordering::Reduction reduction(graph);
  ordering::Order order = ordering::identity_order(reduction.core().size());
  for (Vertex size : {8, 50, 20}) {
    const Weight before = played_fill(graph, reduction.expand(order));
    const Weight saved = reorder_subtrees(reduction.core(), order, size, kTinyPieces,
                                          random.below(1000), 1, Control());
    check(saved >= 0 && played_fill(graph, reduction.expand(order)) == before - saved);
  }
});

}  // namespace
}  // namespace evencut::tests
