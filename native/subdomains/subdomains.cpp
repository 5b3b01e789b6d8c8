#include "subdomains/subdomains.hpp"

#include <stdexcept>

namespace evencut::subdomains {
namespace {

// The loads are counted here, so `Partition` is left only the shapes of the parts.
Limits shape_limits(const Request& request) {
  const std::size_t vertices = request.graph.vertex_count(), parts = request.part_count;
  if (request.part_count < 1 || request.capacities.size() % parts ||
      request.weights.size() != request.capacities.size() / parts * vertices ||
      !(request.sizes.empty() || request.sizes.size() == vertices))
    throw std::invalid_argument("the weights, capacities or sizes do not fit the graph");
  return {std::vector<Weight>(parts), std::vector<Weight>(parts, kMaxTotalWeight),
          std::vector<Part>(vertices, kNoPart), request.connected};
}

}  // namespace

Subdomains::Subdomains(const Request& request, std::vector<Part> parts)
    : request_(request),
      limits_(shape_limits(request)),
      partition_(request.graph, limits_, std::move(parts)),
      contacts_(request.part_count),
      columns_(static_cast<int>(request.capacities.size() / request.part_count)),
      room_(request.capacities.begin(), request.capacities.end()),
      scale_(columns_),
      borders_(request.part_count),
      listed_in_(request.graph.vertex_count(), kNoPart) {
  for (Vertex v : graph().vertices())
    for (int column = 0; column < columns_; ++column) {
      room_[at(part(v), column)] -= request.weights[at(v, column)];
      scale_[column] += static_cast<double>(request.weights[at(v, column)]);
    }
  for (double& scale : scale_) scale = graph().vertex_count() / std::max(scale, 1.0);
  double cut_edges = 0;
  for (Vertex v : partition_.boundary()) {
    list(v);
    for (const auto& link : partition_.links(v)) {
      if (!request.sizes.empty()) value_ += static_cast<double>(request.sizes[v]);
      if (link.part < part(v)) contacts_.add(part(v), link.part, link.arcs), cut_edges += link.arcs;
    }
  }
  if (request.sizes.empty()) value_ = static_cast<double>(partition_.cut());
  if (value_ > 0) value_unit_ = value_ / cut_edges;
}

double Subdomains::loss(Vertex v, Part to) {
  work() += 2 + std::ssize(partition_.links(v));
  return request_.sizes.empty() ? -static_cast<double>(partition_.gain(v, to)) : volume_loss(v, to);
}

double Subdomains::volume_loss(Vertex v, Part to) {
  const Part from = part(v);
  double change = 0;
  bool leaves_neighbours = false;
  for (Arc a : graph().arcs(v)) {
    const Vertex u = graph().head[a];
    int copies = part(u) != to;
    for (const auto& link : partition_.links(u))
      copies -= link.part == to || (link.part == from && link.arcs == 1);
    leaves_neighbours |= part(u) == from;
    change += copies * static_cast<double>(request_.sizes[u]);
    work() += 2 + std::ssize(partition_.links(u));
  }
  const int copies = leaves_neighbours - (partition_.link(v, to) != nullptr);
  return change + copies * static_cast<double>(request_.sizes[v]);
}

bool Subdomains::fits(Vertex v, Part to) const {
  for (int column = 0; column < columns_; ++column)
    if (request_.weights[at(v, column)] > room_[at(to, column)]) return false;
  return true;
}

bool Subdomains::is_overloaded(Part part) const {
  for (int column = 0; column < columns_; ++column)
    if (room_[at(part, column)] < 0) return true;
  return false;
}

bool Subdomains::makes_contact(Vertex v, Part to) {
  bool found = false;
  for_each_new_contact(v, to, [&](Part) { found = true; });
  return found;
}

std::span<const Vertex> Subdomains::border(Part part) {
  std::vector<Vertex>& listed = borders_[part];
  work() += std::ssize(listed);
  // A vertex that left and came back is listed twice, and the mark keeps only its first entry.
  std::erase_if(listed, [&](Vertex v) {
    if (listed_in_[v] != part) return true;
    listed_in_[v] = kNoPart;
    return partition_.links(v).empty();
  });
  for (Vertex v : listed) listed_in_[v] = part;
  return listed;
}

void Subdomains::list(Vertex v) {
  if (listed_in_[v] != part(v)) borders_[listed_in_[v] = part(v)].push_back(v);
}

std::span<const Vertex> Subdomains::convoy(Vertex v, Work budget) {
  const auto leaving = partition_.convoy(v, budget);
  return std::ssize(leaving) < partition_.size(part(v)) ? leaving : leaving.first(0);
}

void Subdomains::move(Vertex v, Part to) {
  const Part from = part(v);
  value_ += loss(v, to);
  Arc inside = graph().degree(v);
  for (const auto& link : partition_.links(v)) {
    inside -= link.arcs;
    contacts_.add(to, link.part, link.arcs);
  }
  contacts_.add(to, from, inside);
  for (const auto& link : partition_.links(v)) contacts_.add(from, link.part, -link.arcs);
  work() += 16 * std::ssize(partition_.links(v));
  for (int column = 0; column < columns_; ++column) {
    room_[at(from, column)] += request_.weights[at(v, column)];
    room_[at(to, column)] -= request_.weights[at(v, column)];
  }
  partition_.move(v, to);
  journal_.emplace_back(v, from);
  list(v);
  for (Arc a : graph().arcs(v)) list(graph().head[a]);
}

void Subdomains::roll_back(std::size_t count) {
  while (journal_.size() > count) {
    const auto [v, from] = journal_.back();
    move(v, from);
    journal_.resize(journal_.size() - 2);
  }
}

}  // namespace evencut::subdomains
