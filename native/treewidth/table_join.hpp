// The one step of the dynamic program: join two tables, and perhaps forget a vertex. Joining a
// table of one vertex introduces that vertex.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/control.hpp"
#include "treewidth/table.hpp"

namespace evencut {

// The graph renumbered by its elimination order. An edge is kept by its earlier end, and is paid
// for when that end is forgotten.
struct OrderedGraph {
  struct Edge {
    Vertex later;
    Weight weight;
  };

  OrderedGraph(const Graph& graph, std::span<const Vertex> order);
  std::span<const Edge> edges_of(Vertex v) const {
    return std::span(edges).subspan(first[v], first[v + 1] - first[v]);
  }

  std::vector<Weight> weight;
  std::vector<Arc> first;
  std::vector<Edge> edges;
};

// One way in which a state of each table combine.
struct Transition {
  std::array<std::size_t, 2> source;
  std::string key;
  std::array<std::vector<Part>, 2> renaming;  // of each table's parts, to the result's
  Part forgotten_part;                        // in the result's numbering, or kRemoved
  Weight added_cost, added_load;
  Weight most_cost;            // that leaves room for what the scope has yet to pay
  std::array<Weight, 2> room;  // for forgotten weight, with two parts
};

class TableJoin {
 public:
  // If `forgets`, the first vertex of the joint scope leaves it. All of that vertex's later
  // neighbours must then be in the scope, and it must be in no other table.
  TableJoin(const OrderedGraph& graph, const TableRules& rules, const Table& left,
            const Table& right, bool forgets);

  std::vector<Vertex> scope() const { return {scope_.begin() + forgets_, scope_.end()}; }
  Weight weight() const;
  Vertex forgotten() const { return scope_.front(); }
  Work work() const { return work_; }

  // Returns false if `visit` did, or on a stop.
  bool for_each_transition(const Control& control,
                           const std::function<bool(const Transition&)>& visit);

  // A run of one table, in the numbering of the result's parts.
  Run oriented(const Transition& transition, int table, Run run) const;

 private:
  struct ScopeEdge {
    std::size_t earlier, later;
    Weight weight;
  };

  void shared_pattern(const State& state, int table, std::string& pattern) const;
  bool pair_up(std::size_t left, std::size_t right);
  bool place_part(Part part);
  bool merge_states();
  bool price_scope();
  bool merge_blocks();
  void number_parts();

  const OrderedGraph& graph_;
  const TableRules& rules_;
  std::array<const Table*, 2> tables_;
  bool forgets_;
  std::vector<Vertex> scope_;
  std::array<std::vector<std::size_t>, 2> position_;  // in `scope_`, of each table's scope
  std::array<std::vector<std::size_t>, 2> shared_;    // in each table's scope, of what both have
  std::vector<ScopeEdge> edges_;
  Work work_ = 0;

  // The combination at hand. Parts are in the left table's numbering until `number_parts`.
  const Control* control_ = nullptr;
  const std::function<bool(const Transition&)>* visit_ = nullptr;
  std::array<State, 2> states_;
  std::array<Part, 2> parts_in_scope_{};
  Weight least_cost_ = 0;
  std::vector<Part> image_, by_number_;  // `image_` takes the right table's parts to the left's
  std::vector<char> taken_;
  std::vector<Weight> scope_load_;
  State merged_;
  Transition transition_;
};

}  // namespace evencut
