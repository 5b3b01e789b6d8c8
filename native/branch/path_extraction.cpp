#include "branch/path_extraction.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>
#include <utility>

namespace evencut {
namespace {

constexpr Arc kRoot = -1, kUnseen = -2;

// Works on breadth-first forests of what is left, whose branches are nearly straight.
class Cutter {
 public:
  Cutter(const Graph& graph, const PathOrder& order, Random& random)
      : graph_(graph),
        tuning_(order.tuning),
        quota_(order.quota.begin(), order.quota.end()),
        by_vertex_(order.by_vertex),
        random_(random),
        roots_(graph.vertex_count()),
        nodes_(graph.vertex_count()) {
    std::iota(roots_.begin(), roots_.end(), 0);
  }

  // Takes paths with between `least` and about `most` leaving edges.
  void take_paths(std::int32_t least, std::int32_t most, std::vector<Path>& paths) {
    grow_forest();
    // The best path that climbs to each vertex: the edges that leave it, and its last arc.
    std::vector<std::int32_t> leaving(graph_.vertex_count(), 0);
    std::vector<Arc> down(graph_.vertex_count(), kRoot);
    const auto take = [&](Arc top) {
      Path& path = paths.emplace_back();
      for (Arc a = top; a != kRoot; a = down[graph_.head[a]]) path.push_back(use(a));
    };
    for (Vertex v : order_ | std::views::reverse) {
      const Node& node = nodes_[v];
      if (node.arc == kRoot) {
        if (down[v] != kRoot && leaving[v] >= least) take(down[v]);
        continue;
      }
      std::int32_t ended = leaving[v] + branches(v);
      Arc ended_at = node.arc;
      if (ended < most && (down[node.parent] == kRoot || ended > leaving[node.parent])) {
        std::swap(ended, leaving[node.parent]);
        std::swap(ended_at, down[node.parent]);
      }
      if (ended_at != kRoot && ended >= least) take(ended_at);
    }
  }

  // Hangs the edges that no path took onto the paths that they touch, a layer at a time.
  void attach_leftovers(std::vector<Path>& paths) {
    std::vector<std::size_t> scanned(paths.size(), 0);
    for (bool grew = true; grew;) {
      grew = false;
      for (std::size_t p = 0; p < paths.size(); ++p) {
        Path& path = paths[p];
        const std::size_t size = path.size();
        for (; scanned[p] < path.size() && path.size() == size; ++scanned[p])
          for (Arc a : graph_.arcs(graph_.head[path[scanned[p]]]))
            if (is_available(a) && a != graph_.reverse[path[scanned[p]]]) path.push_back(use(a));
        grew |= path.size() > size;
      }
    }
  }

  // Takes cycles with between `least` and `most` leaving edges, the largest first.
  void take_loops(std::int64_t least, std::int64_t most, std::vector<Path>& loops) {
    grow_forest();
    std::vector<std::pair<std::int64_t, Arc>> ranked;
    for (Arc a : closing_) {
      Vertex u = graph_.head[a], v = graph_.tail(a);
      const std::int64_t ends = std::int64_t{nodes_[u].leaving} + nodes_[v].leaving;
      while (u != v && ends - nodes_[u].leaving - nodes_[v].leaving <= most) {
        if (nodes_[u].depth < nodes_[v].depth) std::swap(u, v);
        u = nodes_[u].parent;
      }
      const std::int64_t leaving = ends - 2 * std::int64_t{nodes_[u].leaving} + branches(u);
      if (u == v && least <= leaving && leaving <= most) ranked.emplace_back(-leaving, a);
    }
    std::ranges::sort(ranked);
    Path loop;
    for (auto [rank, a] : ranked) {
      if (trace(a, loop) < 0) continue;
      for (Arc b : loop) use(b);
      loops.push_back(loop);
    }
  }

  // Adds paths that start and end on the loop, the longest first. False if there is none.
  bool attach_ears(Path& loop) {
    clear_forest();
    for (Arc a : loop)
      for (Vertex v : {graph_.head[a], graph_.tail(a)}) plant(v);
    grow(0, tuning_.ear_depth);
    std::vector<std::pair<std::int32_t, Arc>> ranked;
    for (Arc a : closing_)
      if (const auto depths = nodes_[graph_.head[a]].depth + nodes_[graph_.tail(a)].depth;
          depths > 1)
        ranked.emplace_back(-depths, a);
    std::ranges::sort(ranked);
    const std::size_t size = loop.size();
    const auto has_room = [&] { return loop.size() - size <= tuning_.ear_fraction * size; };
    Path ear;
    for (auto [rank, a] : ranked) {
      if (!has_room()) break;
      // Branches that join before they reach the loop would hang on a bridge.
      if (const Vertex end = trace(a, ear); end >= 0 && nodes_[end].depth == 0)
        for (Arc b : ear) loop.push_back(use(b));
    }
    // An edge that can be taken twice is an ear by itself.
    for (Vertex v : order_)
      if (const Arc a = nodes_[v].arc; nodes_[v].depth == 1 && quota_[a] > 1 && has_room())
        loop.insert(loop.end(), {use(a), use(a)});
    return loop.size() > size;
  }

 private:
  struct Node {
    Arc arc = kUnseen;  // from the parent
    Vertex parent = 0;
    std::int32_t depth = 0;
    std::int32_t leaving = 0;  // the edges that leave the path from the root
  };

  bool is_available(Arc a) const { return quota_[by_vertex_ ? graph_.head[a] : a] > 0; }
  std::int32_t branches(Vertex v) const { return std::max(0, graph_.degree(v) - 2); }

  Arc use(Arc a) {
    if (--quota_[by_vertex_ ? graph_.head[a] : a] < 0) throw std::logic_error("a quota is passed");
    if (!by_vertex_) --quota_[graph_.reverse[a]];
    return a;
  }

  // Follows both ends of an arc up, until they meet or are both roots. Returns where one ended,
  // or -1 if an arc on the way is used up.
  Vertex trace(Arc closing, Path& arcs) const {
    arcs.assign(1, closing);
    for (Vertex u = graph_.head[closing], v = graph_.tail(closing); is_available(arcs.back());) {
      if (nodes_[u].depth < nodes_[v].depth) std::swap(u, v);
      if (u == v || nodes_[u].depth == 0) return u;
      arcs.push_back(nodes_[u].arc);
      u = nodes_[u].parent;
    }
    return -1;
  }

  void clear_forest() {
    for (Vertex v : order_) nodes_[v].arc = kUnseen;
    order_.clear();
    closing_.clear();
  }

  void plant(Vertex root) {
    if (nodes_[root].arc != kUnseen) return;
    nodes_[root] = {kRoot, root, 0, 0};
    order_.push_back(root);
  }

  void grow(std::size_t from, std::int32_t most_depth) {
    for (std::size_t i = from; i < order_.size() && nodes_[order_[i]].depth < most_depth; ++i) {
      const Vertex v = order_[i];
      const Node node = nodes_[v];
      for (Arc a : graph_.arcs(v)) {
        if (!is_available(a)) continue;
        const Vertex u = graph_.head[a];
        if (nodes_[u].arc == kUnseen) {
          nodes_[u] = {a, v, node.depth + 1, node.leaving + branches(u)};
          order_.push_back(u);
        } else if (std::pair(nodes_[u].depth, u) > std::pair(node.depth, v)) {
          closing_.push_back(a);
        }
      }
    }
  }

  void grow_forest() {
    clear_forest();
    random_.shuffle(roots_);
    for (Vertex root : roots_) {
      const std::size_t from = order_.size();
      plant(root);
      grow(from, graph_.vertex_count());
    }
  }

  const Graph& graph_;
  const SetTuning& tuning_;
  std::vector<std::int32_t> quota_;
  bool by_vertex_;
  Random& random_;
  std::vector<Vertex> roots_, order_;
  std::vector<Node> nodes_;
  std::vector<Arc> closing_;  // one arc of each available edge that is not in the forest
};

}  // namespace

std::vector<Path> cut_paths(const Graph& graph, const PathOrder& order, Random& random,
                            const Control& control) {
  Cutter cutter(graph, order, random);
  std::vector<Path> paths;
  for (std::int32_t least = order.degree;
       least > 0 && paths.size() < order.count && !control.stopped();) {
    const std::size_t before = paths.size();
    cutter.take_paths(least, order.degree, paths);
    if (paths.size() - before <= paths.size() / order.tuning.path_yield)
      least = static_cast<std::int32_t>(least * 0.8);
  }
  if (!control.stopped()) cutter.attach_leftovers(paths);
  return paths;
}

std::vector<Path> cut_loops(const Graph& graph, const PathOrder& order, Random& random,
                            const Control& control) {
  Cutter cutter(graph, order, random);
  std::vector<Path> loops;
  for (double fraction = 0.85;
       fraction > 0.1 && loops.size() < order.count && !control.stopped();) {
    const std::size_t before = loops.size();
    cutter.take_loops(static_cast<std::int64_t>(fraction * order.degree),
                      static_cast<std::int64_t>(1.1 * order.degree), loops);
    if (loops.size() - before <= loops.size() / order.tuning.loop_yield) fraction *= 0.85;
  }
  // In rounds, so that no loop takes all that is left around it. The smallest loops go first.
  std::vector<std::size_t> growing(loops.size());
  std::iota(growing.rbegin(), growing.rend(), 0);
  while (!growing.empty())
    std::erase_if(
        growing, [&](std::size_t i) { return control.stopped() || !cutter.attach_ears(loops[i]); });
  return loops;
}

}  // namespace evencut
