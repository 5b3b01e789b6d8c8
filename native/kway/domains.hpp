// The parts that each vertex may still join, with the rules that narrow them without a bound.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "core/control.hpp"
#include "core/graph.hpp"

namespace evencut {

using Part = std::int32_t;
inline constexpr Part kUnplaced = -1;

// (v, p) puts v into part p, and (v, ~p) keeps it out.
using PartDecision = std::pair<Vertex, std::int32_t>;

struct KwayRules {
  std::vector<Weight> least, most;
  std::vector<std::pair<Vertex, Part>> pins;  // they may contradict each other
  bool connected = false;
  std::int32_t components = -1;  // any number, if negative
};

// Parts are interchangeable if they have equal limits, no pin or decision has opened them by
// putting a vertex in, and decisions keep the same vertices out of them.
class Domains {
 public:
  // `links` has the same vertices, and the edges that hold a piece together.
  Domains(const Graph& graph, const Graph& links, KwayRules rules,
          const std::vector<PartDecision>& decisions);

  const Graph& graph() const { return graph_; }
  const Graph& links() const { return links_; }
  const KwayRules& rules() const { return rules_; }
  Part part_count() const { return static_cast<Part>(load_.size()); }
  bool allows(Vertex v, Part part) const { return allowed_[index(v, part)]; }
  std::int32_t choices(Vertex v) const { return choices_[v]; }
  Part part(Vertex v) const { return part_[v]; }
  const std::vector<Part>& parts() const { return part_; }
  Weight room(Part part) const { return rules_.most[part] - load_[part]; }
  Work work() const { return work_; }

  void place(Vertex v, Part part);
  void exclude(Vertex v, Part part);
  // Also from the parts that are interchangeable with it.
  void exclude_from_all_like(Vertex v, Part part);
  // False if no partition with a cut below the cutoff is left.
  bool propagate(Weight cutoff);

  std::size_t change_count() const { return trail_.size(); }
  void undo_to(std::size_t change_count);

  bool is_opened(Part part) const { return opened_[part]; }
  void set_opened(Part part, bool opened) { opened_[part] = opened; }
  // Of interchangeable parts, the first stands for all.
  bool is_leader(Part part) const;
  std::vector<Part> interchangeable_with(Part part) const;  // with itself

 private:
  // The vertex left that part's domain, or was placed in it.
  struct Change {
    Vertex vertex;
    Part part;
    bool placed;
  };

  std::size_t index(Vertex v, Part part) const { return v * load_.size() + part; }
  void find_interchangeable_parts();
  void force_by_weight();
  void force_by_reach(Part part);

  const Graph &graph_, &links_;
  KwayRules rules_;
  std::vector<char> allowed_, opened_;
  std::vector<std::int32_t> choices_;
  std::vector<Part> part_;
  std::vector<Weight> load_, possible_load_;
  std::vector<std::vector<Part>> alike_;  // the parts that were interchangeable at the root
  std::vector<std::size_t> kind_;
  std::vector<Change> trail_;
  std::size_t propagated_ = 0;
  Weight heaviest_vertex_ = 0;
  bool failed_ = false;
  Work work_ = 0;
};

}  // namespace evencut
