#include "kway/pieces.hpp"

#include <algorithm>
#include <tuple>

namespace evencut {

Pieces::Pieces(const Graph& links, const std::vector<Part>& part) : links_(links) {
  std::vector<Arc> inside;
  for (Vertex v : links.vertices())
    for (Arc a : links.arcs(v))
      if (v < links.head[a] && part[v] == part[links.head[a]]) inside.push_back(a);
  piece_ = groups_joined_by(links, inside);
  for (Vertex v : links.vertices()) {
    if (piece_[v] == count()) part_.push_back(part[v]), weight_.push_back(0);
    weight_[piece_[v]] += links.vertex_weight[v];
  }
}

bool Pieces::are_whole_parts() const {
  std::vector<Part> parts = part_;
  std::ranges::sort(parts);
  return std::ranges::adjacent_find(parts) == parts.end();
}

std::vector<Vertex> Pieces::suspects(const Domains& domains) const {
  std::vector<char> is_held(count()), is_suspect(count());
  for (Vertex v : links_.vertices()) is_held[piece_[v]] |= domains.part(v) != kUnplaced;
  std::vector<std::tuple<Part, bool, Weight, Vertex>> ranked;
  for (Vertex piece = 0; piece < count(); ++piece)
    ranked.emplace_back(part_[piece], !is_held[piece], -weight_[piece], piece);
  std::ranges::sort(ranked);
  std::vector<Vertex> suspects;
  for (std::size_t i = 0; i + 1 < ranked.size(); ++i) {
    const Vertex first = std::get<3>(ranked[i]), second = std::get<3>(ranked[i + 1]);
    const bool is_first = i == 0 || std::get<0>(ranked[i - 1]) != part_[first];
    if (!is_first || part_[first] != part_[second]) continue;
    if (is_held[second])
      add_joining_path(second, first, domains, suspects);
    else
      is_suspect[is_held[first] ? second : first] = true;
  }
  for (Vertex v : links_.vertices())
    if (is_suspect[piece_[v]]) suspects.push_back(v);
  return suspects;
}

void Pieces::add_joining_path(Vertex from, Vertex to, const Domains& domains,
                              std::vector<Vertex>& path) const {
  std::vector<Vertex> previous(piece_.size(), -1), queue;
  for (Vertex v : links_.vertices())
    if (piece_[v] == from) previous[v] = v, queue.push_back(v);
  for (std::size_t i = 0; i < queue.size(); ++i) {
    if (piece_[queue[i]] == to) {
      for (Vertex v = previous[queue[i]]; previous[v] != v; v = previous[v]) path.push_back(v);
      return;
    }
    for (Arc a : links_.arcs(queue[i]))
      if (const Vertex u = links_.head[a]; previous[u] < 0 && domains.allows(u, part_[from]))
        previous[u] = queue[i], queue.push_back(u);
  }
}

}  // namespace evencut
