#include "bounds/tree_packing_sums.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace evencut {
namespace {

// The price of a flow of mean size. Rounding it disturbs the loads by under 1 %, either way.
constexpr double kMeanPrice = 24;

// Rounds one flow at a time. The edges of a spanning tree make up for the rounding of the others,
// so that each vertex still gets its due.
class Rounder {
 public:
  Rounder(const Graph& graph, const PackingGraph& packed)
      : packed_(packed),
        ends_(packed.edge_count()),
        units_(packed.edge_count(), kUnused),
        vertices_(packed.vertex_count()),
        loads_(packed.edge_count()) {
    for (Arc a = 0; a < graph.arc_count(); ++a) {
      if (packed.edge_of[a] == PackingGraph::kLeftOut) continue;
      const Vertex tail = packed.place[graph.tail(a)], head = packed.place[graph.head[a]];
      if (tail < head) ends_[packed.edge_of[a]] = {tail, head, a, graph.reverse[a]};
    }
  }

  void append(const FlowSum& sum, std::int64_t price, PackingFlows& flows) {
    const double factor = std::ldexp(static_cast<double>(price) / sum.price(), -packed_.spare_bits);
    for (auto [edge, amount] : sum.entries()) {
      const double exact = amount * factor;
      units_[edge] = 0;
      send(edge, std::llround(exact));
      vertices_[ends_[edge].lower].due -= exact;
      vertices_[ends_[edge].higher].due += exact;
    }
    span_support(sum.root());
    const std::int64_t excess = settle(price);
    listed_.clear();
    for (const FlowSum::Entry& entry : sum.entries()) {
      const Edge e = entry.edge;
      const std::int64_t units = std::exchange(units_[e], kUnused);
      if (units == 0 || excess <= 0) continue;
      listed_.emplace_back(units > 0 ? ends_[e].up : ends_[e].down, std::abs(units));
      loads_.load[e] += std::min(excess, std::abs(units));
    }
    if (excess <= 0) return;
    loads_.total += excess;
    std::ranges::sort(listed_, {}, &std::pair<Arc, std::int64_t>::first);
    for (auto [arc, units] : listed_) {
      flows.arcs.push_back(arc);
      flows.amounts.push_back(units);
    }
    flows.roots.push_back(packed_.original[sum.root()]);
    flows.prices.push_back(price);
    flows.first.push_back(std::ssize(flows.arcs));
  }

  LoadBound bound() const {
    EdgeLoads fine = loads_;
    fine.shift(kLoadBits - 1 - std::ilogb(static_cast<double>(fine.total) + 1));
    return bound_of(fine, packed_.edge_weight);
  }

 private:
  static constexpr std::int64_t kUnused = INT64_MIN;
  struct Ends {
    Vertex lower, higher;
    Arc up, down;
  };
  struct Account {
    double due = 0;
    std::int64_t inflow = 0;
    Edge parent_edge = 0;
    bool is_reached = false;
  };

  void send(Edge e, std::int64_t units) {
    units_[e] += units;
    vertices_[ends_[e].lower].inflow -= units;
    vertices_[ends_[e].higher].inflow += units;
  }

  // Each flow of a sum starts at the root, so this reaches the ends of all its edges.
  void span_support(Vertex root) {
    order_.assign(1, root);
    vertices_[root].is_reached = true;
    for (std::size_t i = 0; i < order_.size(); ++i) {
      for (Arc a = packed_.first[order_[i]]; a < packed_.first[order_[i] + 1]; ++a) {
        const auto [head, edge] = packed_.links[a];
        if (units_[edge] == kUnused || vertices_[head].is_reached) continue;
        vertices_[head].is_reached = true;
        vertices_[head].parent_edge = edge;
        order_.push_back(head);
      }
    }
  }

  // From the leaves inwards. Returns the excess, and clears the accounts.
  std::int64_t settle(std::int64_t price) {
    const int spare = packed_.spare_bits;
    std::int64_t excess = price * ((packed_.demand[order_[0]] - packed_.capacity) >> spare);
    for (Vertex v : order_ | std::views::drop(1) | std::views::reverse) {
      Account& account = vertices_[v];
      const std::int64_t due =
          std::min<std::int64_t>(std::llround(account.due), price * (packed_.demand[v] >> spare));
      const std::int64_t missing = due - account.inflow;
      send(account.parent_edge, ends_[account.parent_edge].higher == v ? missing : -missing);
      excess += due;
      account = {};
    }
    vertices_[order_[0]] = {};
    return excess;
  }

  const PackingGraph& packed_;
  std::vector<Ends> ends_;
  std::vector<std::int64_t> units_;
  std::vector<Account> vertices_;
  std::vector<Vertex> order_;
  std::vector<std::pair<Arc, std::int64_t>> listed_;
  EdgeLoads loads_;
};

}  // namespace

void FlowSum::add(const BallFlow& flow, double multiplier, std::span<std::int32_t> place) {
  for (std::size_t i = 0; i < entries_.size(); ++i)
    place[entries_[i].edge] = static_cast<std::int32_t>(i + 1);
  for (auto [edge, units] : flow.signed_amounts()) {
    const auto amount = static_cast<float>(multiplier * static_cast<double>(units));
    if (place[edge] == 0) {
      entries_.push_back({edge, amount});
    } else {
      entries_[place[edge] - 1].amount += amount;
    }
  }
  for (const Entry& entry : entries_) place[entry.edge] = 0;
  price_ += multiplier;
}

PackingFlows rounded_flows(const Graph& graph, const PackingGraph& packed,
                           std::vector<FlowSum> sums) {
  std::erase_if(sums, [](const FlowSum& sum) { return !(sum.price() > 0); });
  double prices = 0;
  std::size_t entries = 0;
  for (const FlowSum& sum : sums) {
    prices += sum.price();
    entries += sum.entries().size();
  }
  PackingFlows flows;
  flows.weight_shift = packed.dropped_bits;
  flows.arcs.reserve(entries);
  flows.amounts.reserve(entries);
  Rounder rounder(graph, packed);
  const double factor = kMeanPrice * static_cast<double>(sums.size()) / prices;
  for (FlowSum& sum : sums) {
    if (const std::int64_t price = std::llround(factor * sum.price()); price > 0)
      rounder.append(sum, price, flows);
    sum = FlowSum(0);  // frees its memory
  }
  flows.bound = rounder.bound().whole;
  return flows;
}

}  // namespace evencut
