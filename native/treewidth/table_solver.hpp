// Fills the tables along an elimination order, and traces answers back through them.
#pragma once

#include <deque>
#include <optional>
#include <span>
#include <vector>

#include "core/control.hpp"
#include "treewidth/table_join.hpp"

namespace evencut {

class TableSolver {
 public:
  TableSolver(const Graph& graph, std::span<const Vertex> order, TableRules rules,
              std::size_t memory_limit);

  // Eliminates vertices until it is finished, stopped, out of memory or has spent the budget.
  // After a stop it cannot go on.
  void run(Work budget, const Control& control);

  bool finished() const { return root_.has_value(); }
  bool out_of_memory() const { return out_of_memory_; }
  Vertex eliminated() const { return next_; }
  Work work() const { return work_; }

  // Once finished: the cost of every answer below the target, with the weight of one of two parts.
  std::vector<Run> outcomes() const;

  // An answer with an outcome's cost and one of its loads in part 0; the separator is part 2.
  // Nothing on a stop.
  std::optional<std::vector<Part>> trace(std::size_t outcome, Weight load,
                                         const Control& control) const;

 private:
  // Not negative: an index into `nodes_`. Otherwise a table that is not stored.
  using TableId = std::int64_t;
  static constexpr TableId kEmpty = -1;
  static TableId single(Vertex v) { return -2 - TableId{v}; }

  struct Node {
    Table table;
    std::array<TableId, 2> source;
    bool forgets;
  };

  // One entry of a table, and the final number of each of its parts.
  struct Choice {
    TableId table;
    std::size_t state;
    Weight cost, load;
    std::vector<Part> final_part;
  };

  const Table& table(TableId id, Table& scratch) const;
  std::optional<TableId> join_all(std::vector<TableId> ids, bool forgets, const Control& control);
  std::optional<TableId> join(TableId left, TableId right, bool forgets, const Control& control);
  bool eliminate(Vertex v, const Control& control);
  std::vector<std::pair<std::size_t, Run>> final_entries() const;
  bool explain(const Choice& choice, std::vector<Choice>& pending, std::vector<Part>& parts,
               const Control& control) const;

  std::vector<Vertex> order_;
  OrderedGraph graph_;
  TableRules rules_;
  std::size_t memory_limit_, memory_ = 0;
  std::deque<Node> nodes_;
  // The tables that wait for each vertex, the first of their scope; last, those with no scope.
  std::vector<std::vector<TableId>> waiting_;
  std::optional<TableId> root_;
  Vertex next_ = 0;
  bool out_of_memory_ = false, abandoned_ = false;
  Work work_ = 0;
};

}  // namespace evencut
