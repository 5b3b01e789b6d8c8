#include "enumeration/part_enumerator.hpp"

#include <algorithm>
#include <stdexcept>

namespace evencut {
namespace {

// Adding or taking all costs leaves it above every true cost, and below 2^31.
constexpr std::int32_t kImpossible = (1 << 30) + (1 << 28);
constexpr Work kNodeWork = 4, kComponentWork = 10;
constexpr int kMaxFrontier = 24;

const Graph& checked(const Graph& graph, PartRules rules, std::int32_t buckets) {
  if (graph.vertex_count() > VertexSet::kMaxVertices || buckets < 1 || rules.least < 1 ||
      rules.least > rules.most || graph.total_edge_weight > PartEnumerator::kMaxTotal) {
    throw std::invalid_argument("the graph or the limits do not suit an enumeration");
  }
  return graph;
}

bool by_cost(const PricedPart& a, const PricedPart& b) {
  return a.cost != b.cost ? a.cost < b.cost : a.members < b.members;
}

}  // namespace

PartEnumerator::PartEnumerator(const Graph& graph, PartRules rules, std::int32_t buckets)
    : graph_(checked(graph, rules, buckets)),
      neighbours_(graph),
      rules_(rules),
      bucket_width_(rules.most / buckets + 1),
      buckets_(rules.most / bucket_width_ + 1),
      steps_(graph.vertex_count() + 1) {
  for (Vertex v : graph.vertices()) plan_step(v);
  std::vector<std::int32_t>& at_end = steps_.back().to_come;
  at_end.assign(buckets_, 0);
  std::fill_n(at_end.begin(), rules.least / bucket_width_, kImpossible);
  set_prizes(std::vector<std::int32_t>(graph.vertex_count()));
}

void PartEnumerator::plan_step(Vertex v) {
  Step& step = steps_[v];
  std::vector<Vertex> deciding;
  step.frontier.for_each([&](Vertex u) { deciding.push_back(u); });
  const std::size_t width = deciding.size();
  if (width > kMaxFrontier) throw std::invalid_argument("the order is too wide");
  deciding.push_back(v);

  const VertexSet decided = VertexSet::below(v + 1);
  std::vector<std::uint32_t> next_bit(width + 1);
  std::vector<std::int32_t> joining(width + 1);
  for (std::uint32_t i = 0, bit = 1; i <= width; ++i) {
    for (Arc a : graph_.arcs(v)) {
      if (graph_.head[a] == deciding[i])
        joining[i] = static_cast<std::int32_t>(graph_.arc_weight[a]);
    }
    if (!(neighbours_[deciding[i]] - decided).any()) continue;
    steps_[v + 1].frontier.flip(deciding[i]);
    next_bit[i] = bit;
    bit *= 2;
  }
  step.moves.resize(std::size_t{1} << width);
  step.to_come.resize(step.moves.size() * buckets_);
  for (std::uint32_t row = 0; row < step.moves.size(); ++row) {
    auto& [out, in] = step.moves[row];
    for (std::size_t i = 0; i < width; ++i) {
      const bool is_chosen = row >> i & 1;
      (is_chosen ? out : in).cut += joining[i];
      out.row |= is_chosen ? next_bit[i] : 0;
    }
    in.row = out.row | next_bit[width];
  }
}

Work PartEnumerator::set_prizes(std::span<const std::int32_t> prizes) {
  const auto fits = [](std::int32_t prize) { return -kMaxPrize <= prize && prize <= kMaxPrize; };
  if (prizes.size() != graph_.vertex_weight.size() || !std::ranges::all_of(prizes, fits)) {
    throw std::invalid_argument("each vertex needs a prize within the limit");
  }
  prizes_.assign(prizes.begin(), prizes.end());
  Work entries = 0;
  for (Vertex v = graph_.vertex_count(); v-- > 0;) {
    fill_step(v);
    entries += std::ssize(steps_[v].to_come);
  }
  return entries / 10;
}

void PartEnumerator::fill_step(Vertex v) {
  Step& step = steps_[v];
  const std::int32_t* next = steps_[v + 1].to_come.data();
  // Choosing the vertex moves a weight on by this many buckets, or perhaps by one more.
  const Weight weight = graph_.vertex_weight[v];
  const std::size_t shift = std::min<Weight>(weight / bucket_width_, buckets_);
  const std::size_t spill = weight % bucket_width_ != 0, landings = buckets_ - shift;
  for (std::size_t row = 0; row < step.moves.size(); ++row) {
    std::int32_t* here = &step.to_come[row * buckets_];
    // A connected part that has begun, and has nothing on the frontier, is complete.
    if (rules_.connected && row == 0) {
      std::ranges::copy(steps_.back().to_come, here);
      continue;
    }
    const auto [out, in] = step.moves[row];
    const std::int32_t* without = next + out.row * buckets_;
    const std::int32_t* with = next + in.row * buckets_ + shift;
    const std::int32_t choosing = in.cut - prizes_[v];
    for (std::size_t b = 0, end = buckets_; b < end; ++b) here[b] = without[b] + out.cut;
    if (landings == 0) continue;
    for (std::size_t b = 0; b + 1 < landings; ++b) {
      here[b] = std::min(here[b], std::min(with[b], with[b + spill]) + choosing);
    }
    here[landings - 1] = std::min(here[landings - 1], with[landings - 1] + choosing);
  }
}

class PartEnumerator::Search {
 public:
  Search(const PartEnumerator& tables, std::int32_t limit, std::size_t count, Work budget,
         const Control& control)
      : tables_(tables),
        limit_(std::min(limit, kMaxCost + 1)),
        count_(count),
        budget_(budget),
        control_(control) {}

  // Of the parts whose first vertex is in that range.
  PartList run(Vertex begin, Vertex end) {
    std::vector<std::pair<Node, Vertex>> starts;
    for (Vertex v = begin; v < end; ++v) starts.emplace_back(child(v, Node{}, true), v);
    std::ranges::stable_sort(starts, {}, [](const auto& start) { return start.first.bound; });
    for (const auto& [node, v] : starts) enter(v, node, true);
    keep_cheapest();
    std::ranges::sort(list_.parts, by_cost);
    list_.complete_below = is_cut_short() ? -kMaxCost : limit_;
    return std::move(list_);
  }

 private:
  struct Node {
    std::uint32_t row = 0;
    std::int32_t cost = 0, bound = 0;
    Weight weight = 0;
  };

  bool is_cut_short() const { return list_.work > budget_ || control_.stopped(); }

  Node child(Vertex v, const Node& parent, bool is_chosen) const {
    const Move move = tables_.steps_[v].moves[parent.row][is_chosen];
    Node node{move.row, parent.cost + move.cut, kImpossible, parent.weight};
    if (is_chosen) {
      node.cost -= tables_.prizes_[v];
      node.weight += tables_.graph_.vertex_weight[v];
      if (node.weight > tables_.rules_.most) return node;
    }
    const std::size_t entry = node.row * tables_.buckets_ + node.weight / tables_.bucket_width_;
    node.bound = node.cost + tables_.steps_[v + 1].to_come[entry];
    return node;
  }

  void branch(Vertex v, const Node& node) {
    list_.work += kNodeWork;
    if (is_cut_short()) return;
    const Node nodes[] = {child(v, node, false), child(v, node, true)};
    const bool choose_first = nodes[1].bound < nodes[0].bound;
    enter(v, nodes[choose_first], choose_first);
    enter(v, nodes[!choose_first], !choose_first);
  }

  // The node is the one after deciding v.
  void enter(Vertex v, const Node& node, bool is_chosen) {
    if (node.bound >= limit_) return;
    if (is_chosen) chosen_.flip(v);
    const bool connected = tables_.rules_.connected;
    if (v + 1 == tables_.graph_.vertex_count() || (connected && node.row == 0)) {
      finish(node);
    } else if (!connected || !strands_a_piece(v)) {
      branch(v + 1, node);
    }
    if (is_chosen) chosen_.flip(v);
  }

  // Whether some chosen vertices have just lost their last way to the others.
  bool strands_a_piece(Vertex v) {
    const VertexSet& frontier = tables_.steps_[v + 1].frontier;
    VertexSet leaving = tables_.steps_[v].frontier;
    leaving.flip(v);
    for (leaving = (leaving - frontier) & chosen_; leaving.any();) {
      const Vertex u = leaving.first();
      leaving.flip(u);
      if (tables_.neighbours_[u].meets(frontier & chosen_)) continue;
      list_.work += kComponentWork;
      if (!tables_.neighbours_.component(u, chosen_).meets(frontier)) return true;
    }
    return false;
  }

  void finish(const Node& node) {
    if (node.weight < tables_.rules_.least) return;
    if (tables_.rules_.connected && !tables_.neighbours_.is_connected(chosen_)) return;
    list_.parts.push_back({chosen_, node.cost});
    if (list_.parts.size() > count_ + count_ / 4) keep_cheapest();
  }

  void keep_cheapest() {
    if (list_.parts.size() <= count_) return;
    std::ranges::nth_element(list_.parts, list_.parts.begin() + count_, by_cost);
    limit_ = std::min(limit_, list_.parts[count_].cost);
    list_.work += std::ssize(list_.parts);
    list_.parts.resize(count_);
  }

  const PartEnumerator& tables_;
  std::int32_t limit_;
  std::size_t count_;
  Work budget_;
  const Control& control_;
  VertexSet chosen_;
  PartList list_;
};

PartList PartEnumerator::cheapest(std::int32_t limit, std::size_t count, Work budget,
                                  const Control& control) const {
  return Search(*this, limit, count, budget, control).run(0, graph_.vertex_count());
}

PartList PartEnumerator::cheapest_by_first_vertex(std::int32_t limit, std::size_t count,
                                                  Work budget, const Control& control) const {
  PartList all{.parts = {}, .complete_below = limit};
  for (Vertex v : graph_.vertices()) {
    const PartList list = Search(*this, limit, count, budget - all.work, control).run(v, v + 1);
    all.parts.insert(all.parts.end(), list.parts.begin(), list.parts.end());
    all.complete_below = std::min(all.complete_below, list.complete_below);
    all.work += list.work;
  }
  std::ranges::sort(all.parts, by_cost);
  return all;
}

std::optional<std::int32_t> PartEnumerator::cost_of(const VertexSet& set) const {
  Weight weight = 0, cost = 0;
  set.for_each([&](Vertex v) { weight += graph_.vertex_weight[v]; });
  if (weight < rules_.least || weight > rules_.most) return {};
  if (rules_.connected && !neighbours_.is_connected(set)) return {};
  set.for_each([&](Vertex v) {
    cost -= prizes_[v];
    for (Arc a : graph_.arcs(v)) cost += set.has(graph_.head[a]) ? 0 : graph_.arc_weight[a];
  });
  return static_cast<std::int32_t>(cost);
}

}  // namespace evencut
