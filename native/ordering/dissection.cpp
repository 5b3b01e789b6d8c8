#include "ordering/dissection.hpp"

#include "ordering/elimination_tree.hpp"
#include "ordering/greedy.hpp"
#include "ordering/separator.hpp"

namespace evencut::ordering {
namespace {

using Range = std::span<Vertex>;

struct Ordered {
  Order order;
  bool suits_greedy = true;  // then a greedy order is worth a try on the piece around it too
};

// Lists the components that a separator leaves, and then the separator. Within each, the vertices
// keep their order, which is what a piece falls back on after a stop.
std::vector<Range> arrange(const Piece& piece, const std::vector<Side>& side, Order& order) {
  const Vertex size = piece.size();
  std::vector<Vertex> component(size, kNone), next_place;
  Vertex end = 0;
  for (Vertex root = 0; root < size; ++root) {
    if (side[root] == kSeparator || component[root] != kNone) continue;
    component[root] = static_cast<Vertex>(next_place.size());
    next_place.push_back(end);
    order[end++] = root;
    for (Vertex i = end - 1; i < end; ++i)
      for (Vertex u : piece.neighbours(order[i]))
        if (u < size && component[u] == kNone && side[u] != kSeparator)
          component[u] = component[root], order[end++] = u;
  }
  next_place.push_back(end);
  std::vector<Range> ranges;
  for (std::size_t i = 0; i + 1 < next_place.size(); ++i)
    if (next_place[i + 1] - next_place[i] > 1)
      ranges.emplace_back(order.data() + next_place[i], order.data() + next_place[i + 1]);
  for (Vertex v = 0; v < size; ++v)
    order[component[v] == kNone ? end++ : next_place[component[v]]++] = v;
  return ranges;
}

std::vector<Piece> pieces_of(const Piece& whole, const std::vector<Range>& ranges) {
  PieceCutter cutter(whole);
  std::vector<Piece> pieces;
  for (Range range : ranges) pieces.push_back(cutter.cut(range));
  return pieces;
}

void permute(Range range, Order order) {
  for (Vertex& v : order) v = range[v];
  std::ranges::copy(order, range.begin());
}

struct Dissection {
  Ordered order_piece(const Piece& piece, SplitMix random) {
    if (control.stopped()) return {identity_order(piece.size()), false};
    if (piece.size() <= parameters.leaf_size) return {greedy_order(piece, random)};
    const std::vector<Side> sides =
        find_separator(piece, parameters.separator, random.next(), threads, control);
    if (control.stopped()) return {identity_order(piece.size()), false};
    if (sides.empty()) return {greedy_order(piece, random)};
    Ordered dissected = dissect(piece, sides, random.next());
    if (!dissected.suits_greedy || control.stopped()) return dissected;
    Order greedy = greedy_order(piece, random);
    const auto greedy_fill = static_cast<double>(elimination_tree(piece, greedy).fill);
    const auto fill = static_cast<double>(elimination_tree(piece, dissected.order).fill);
    if (greedy_fill < fill) return {std::move(greedy)};
    dissected.suits_greedy = greedy_fill < fill * (1 + parameters.greedy_margin);
    return dissected;
  }

  Ordered dissect(const Piece& piece, const std::vector<Side>& sides, std::uint64_t seed) {
    Order order(piece.size());
    const std::vector<Range> ranges = arrange(piece, sides, order);
    std::vector<Piece> pieces = pieces_of(piece, ranges);
    std::atomic<Vertex> unsuited = 0;
    threads.for_each(static_cast<int>(pieces.size()), piece.size(), [&](int index) {
      const Piece part = std::move(pieces[index]);
      Ordered found = order_piece(part, SplitMix(seed, index));
      permute(ranges[index], std::move(found.order));
      if (!found.suits_greedy) unsuited += part.size();
    });
    return {std::move(order), unsuited < piece.size() / 3};
  }

  Order greedy_order(const Piece& piece, SplitMix& random) const {
    const bool is_small = piece.size_with_halo() <= parameters.greedy.max_exact_size;
    const auto method = is_small ? exact_minimum_fill : approximate_minimum_fill;
    return method(piece, parameters.greedy, random, control);
  }

  const Parameters& parameters;
  SpareThreads threads;
  const Control& control;
};

}  // namespace

Weight reorder_subtrees(const Piece& graph, Order& order, Vertex max_size,
                        const Parameters& parameters, std::uint64_t seed, int threads,
                        const Control& control) {
  if (control.stopped()) return 0;
  EliminationTree tree = elimination_tree(graph, order);
  order = std::move(tree.postorder);
  std::vector<Range> ranges;
  for (Vertex end = graph.size(); end > 0;) {
    const Vertex size = tree.subtree_size[order[end - 1]];
    if (size > 1 && size <= max_size) ranges.emplace_back(order.data() + end - size, size);
    end -= size <= max_size ? size : 1;
  }
  std::vector<Piece> pieces = pieces_of(graph, ranges);
  Dissection dissection{parameters, SpareThreads(threads), control};
  std::atomic<Weight> saved = 0;
  dissection.threads.for_each(static_cast<int>(pieces.size()), graph.size(), [&](int index) {
    if (control.stopped()) return;
    const Piece piece = std::move(pieces[index]);
    Weight fill = 0;
    for (Vertex v : ranges[index]) fill += block_fill(graph.weight[v], tree.below[v]);
    Order found = dissection.order_piece(piece, SplitMix(seed, index)).order;
    const Weight gain = fill - elimination_tree(piece, found).fill;
    // A tie is taken too, as it gives the next sweep other subtrees.
    if (gain >= 0) permute(ranges[index], std::move(found)), saved += gain;
  });
  return saved;
}

}  // namespace evencut::ordering
