#include "multiweight/connectivity.hpp"

#include <deque>

#include "core/union_find.hpp"

namespace evencut::multiweight {
namespace {

constexpr Vertex kNoVertex = -1;

// Joins the part's pins by paths that take few vertices from other parts, and none that is held.
bool join_pins(Split& split, std::span<const Vertex> pins, std::vector<Part>& held) {
  const Layer& layer = *split.layer;
  const Part part = split.parts[pins[0]];
  std::vector<Vertex> parent(layer.vertex_count, kNoVertex);
  std::deque<Vertex> queue{parent[pins[0]] = pins[0]};
  std::size_t missing = pins.size();
  while (missing && !queue.empty()) {
    const Vertex v = queue.front();
    queue.pop_front();
    missing -= layer.pin(v) == part;
    layer.for_neighbours(v, [&](Vertex u, EdgeWeight) {
      if (parent[u] != kNoVertex || (held[u] != kNoPart && held[u] != part)) return;
      parent[u] = v;
      split.parts[u] == part ? queue.push_front(u) : queue.push_back(u);
    });
  }
  if (missing) return false;
  for (Vertex pin : pins)
    for (Vertex v = parent[pin]; held[v] == kNoPart; v = parent[v]) split.move(v, held[v] = part);
  return true;
}

// For each part, the piece that it keeps. Each component of the graph needs one.
std::vector<Vertex> main_pieces(Split& split, const std::vector<Vertex>& piece,
                                const std::vector<std::vector<Vertex>>& pins) {
  const Layer& layer = *split.layer;
  std::vector<Weight> weights(layer.vertex_count);
  for (Vertex v = 0; v < layer.vertex_count; ++v) weights[piece[v]] += layer.weight(v);
  std::vector<Vertex> kept(pins.size(), kNoVertex);
  const auto weight_kept = [&](Part part) { return kept[part] < 0 ? 0 : weights[kept[part]]; };
  for (Vertex v = 0; v < layer.vertex_count; ++v) {
    const Part part = split.parts[v];
    if (!pins[part].empty())
      kept[part] = piece[pins[part][0]];
    else if (weights[v] > weight_kept(part))
      kept[part] = v;
  }
  const auto component = pieces_of(layer, std::vector<Part>(layer.vertex_count).data());
  std::vector<Part> counts(layer.vertex_count);
  for (Vertex v : kept)
    if (v != kNoVertex) ++counts[component[v]];
  for (Vertex v = 0; v < layer.vertex_count; ++v) {
    if (counts[component[v]]) continue;
    Part spare = kNoPart;
    for (Part part = 0; part < std::ssize(kept); ++part)
      if (pins[part].empty() && (kept[part] < 0 || counts[component[kept[part]]] > 1) &&
          (spare == kNoPart || weight_kept(part) < weight_kept(spare)))
        spare = part;
    if (spare == kNoPart) break;
    if (kept[spare] != kNoVertex) --counts[component[kept[spare]]];
    ++counts[component[v]];
    split.move(kept[spare] = piece[v], spare);
  }
  return kept;
}

}  // namespace

std::vector<Vertex> pieces_of(const Layer& layer, const Part* classes) {
  std::vector<Vertex> piece(layer.vertex_count, kNoVertex), stack;
  for (Vertex first = 0; first < layer.vertex_count; ++first) {
    if (piece[first] != kNoVertex) continue;
    for (stack.push_back(piece[first] = first); !stack.empty();) {
      const Vertex v = stack.back();
      stack.pop_back();
      layer.for_neighbours(v, [&](Vertex u, EdgeWeight) {
        if (classes[u] == classes[v] && piece[u] == kNoVertex) piece[u] = first, stack.push_back(u);
      });
    }
  }
  return piece;
}

bool connect_parts(Split& split) {
  const Layer& layer = *split.layer;
  std::vector<std::vector<Vertex>> pins(split.limits.count());
  std::vector<Part> held(layer.vertex_count);
  for (Vertex v = 0; v < layer.vertex_count; ++v)
    if ((held[v] = layer.pin(v)) != kNoPart) pins[held[v]].push_back(v);
  for (const auto& own : pins)
    if (own.size() > 1 && !join_pins(split, own, held)) return false;

  const auto kept = main_pieces(split, pieces_of(layer, split.parts.data()), pins);
  const auto piece = pieces_of(layer, split.parts.data());
  std::vector<Vertex> reached;
  std::vector<std::uint8_t> is_reached(layer.vertex_count);
  for (Vertex v = 0; v < layer.vertex_count; ++v)
    if (const Vertex own = kept[split.parts[v]]; own != kNoVertex && piece[own] == piece[v])
      is_reached[v] = true, reached.push_back(v);
  for (std::size_t next = 0; next < reached.size(); ++next)
    layer.for_neighbours(reached[next], [&](Vertex u, EdgeWeight) {
      if (std::exchange(is_reached[u], true)) return;
      split.move(u, split.parts[reached[next]]);
      reached.push_back(u);
    });
  return std::ssize(reached) == layer.vertex_count;
}

// A breadth-first search starts from each neighbour, and those that meet are merged. One that ends
// while another goes on has found strays.
bool Strays::find(Vertex v, Work max_arcs, Work& work) {
  const Layer& layer = *split_.layer;
  const Part part = split_.parts[v];
  queue_.clear(), strays_.clear();
  layer.for_neighbours(v, [&](Vertex u, EdgeWeight) {
    if (split_.parts[u] != part) return;
    search_of_[u] = static_cast<Vertex>(queue_.size());
    queue_.push_back(u);
  });
  std::size_t going = queue_.size();
  parents_.resize(going), waiting_.assign(going, 1);
  UnionFind<std::span<Vertex>> searches(parents_);
  Work arcs = layer.degree(v);
  for (std::size_t next = 0; going > 1 && arcs < max_arcs; ++next) {
    const Vertex at = queue_[next], own = searches.root(search_of_[at]);
    layer.for_neighbours(at, [&](Vertex u, EdgeWeight) {
      if (u == v || split_.parts[u] != part) return;
      if (search_of_[u] == kUnseen) {
        search_of_[u] = own, ++waiting_[own], queue_.push_back(u);
      } else if (const Vertex other = searches.root(search_of_[u]); other != own) {
        searches.link(other, own), waiting_[own] += waiting_[other], --going;
      }
    });
    arcs += layer.degree(at);
    if (going > 1 && --waiting_[own] == 0) --going;
  }
  work += 2 * arcs;
  bool is_known = going <= 1;
  for (Vertex u : queue_) {
    if (waiting_[searches.root(std::exchange(search_of_[u], kUnseen))] > 0) continue;
    strays_.push_back(u);
    is_known &= layer.pin(u) == kNoPart;
  }
  return is_known;
}

}  // namespace evencut::multiweight
