// A partition that knows which parts touch, and what a move does to the value and to every weight.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "multilevel/partition.hpp"
#include "subdomains/contacts.hpp"

namespace evencut::subdomains {

struct Request {
  const Graph& graph;
  Part part_count;
  // A row for each vertex, and one for each part, with a column for each weight that is balanced.
  std::span<const Weight> weights, capacities;
  std::span<const Weight> sizes;  // if there are any, the value is the volume and not the cut
  bool connected;
};

class Subdomains {
 public:
  // Throws std::invalid_argument unless the arrays fit the graph.
  Subdomains(const Request& request, std::vector<Part> parts);

  const Graph& graph() const { return request_.graph; }
  const Partition& partition() const { return partition_; }
  const Contacts& contacts() const { return contacts_; }
  Part part(Vertex v) const { return partition_.part(v); }
  Part part_count() const { return request_.part_count; }
  bool connected() const { return request_.connected; }
  Work& work() { return partition_.work; }

  double value() const { return value_; }
  // What a typical edge adds to the value when it is cut.
  double value_unit() const { return value_unit_; }
  double loss(Vertex v, Part to);

  // Weights from here on are in multiples of their column's mean.
  int columns() const { return columns_; }
  double weight(Vertex v, int column) const {
    return scale_[column] * static_cast<double>(request_.weights[at(v, column)]);
  }
  // Negative where there is room.
  double overload(Part part, int column) const {
    return -scale_[column] * static_cast<double>(room_[at(part, column)]);
  }
  double added_overload(Vertex v, Part to, int column) const {
    return std::clamp(overload(to, column) + weight(v, column), 0.0, weight(v, column));
  }
  bool fits(Vertex v, Part to) const;
  bool is_overloaded(Part part) const;

  // Calls visit(part) for each part that `to` would touch for the first time if it took v.
  template <class Visit>
  void for_each_new_contact(Vertex v, Part to, Visit visit) {
    Arc outside = 0;
    for (const auto& link : partition_.links(v)) {
      outside += link.arcs;
      if (link.part != to && !contacts_.touch(to, link.part)) visit(link.part);
    }
    if (outside < graph().degree(v) && !contacts_.touch(to, part(v))) visit(part(v));
    work() += 4 + 4 * std::ssize(partition_.links(v));
  }
  bool makes_contact(Vertex v, Part to);

  // The vertices of a part that have a neighbour in another. A move invalidates them.
  std::span<const Vertex> border(Part part);
  // What leaves with v, v first. Empty if the part would be, or if that takes too long to find.
  std::span<const Vertex> convoy(Vertex v, Work budget);

  void move(Vertex v, Part to);
  // Moves since the last commit can be taken back, down to any earlier count.
  std::size_t move_count() const { return journal_.size(); }
  void roll_back(std::size_t count);
  void commit() { journal_.clear(); }

 private:
  std::size_t at(std::int32_t row, int column) const {
    return static_cast<std::size_t>(row) * columns_ + column;
  }
  double volume_loss(Vertex v, Part to);
  void list(Vertex v);

  const Request request_;
  const Limits limits_;
  Partition partition_;
  Contacts contacts_;
  int columns_;
  std::vector<Weight> room_;
  std::vector<double> scale_;
  double value_ = 0, value_unit_ = 1;
  std::vector<std::vector<Vertex>> borders_;  // with stale entries, which `border` drops
  std::vector<Part> listed_in_;
  std::vector<std::pair<Vertex, Part>> journal_;
};

}  // namespace evencut::subdomains
