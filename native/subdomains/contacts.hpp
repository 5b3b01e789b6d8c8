// Which parts touch, and by how many edges: the quotient graph, kept up as vertices move.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "core/graph.hpp"

namespace evencut::subdomains {

class Contacts {
 public:
  struct Contact {
    Part part;
    Arc edges;
  };

  explicit Contacts(Part count) : rows_(count) {}

  // In rising order of parts. A change invalidates them.
  std::span<const Contact> of(Part part) const { return rows_[part]; }
  int degree(Part part) const { return static_cast<int>(rows_[part].size()); }
  int max_degree() const {
    std::size_t most = 0;
    for (const auto& row : rows_) most = std::max(most, row.size());
    return static_cast<int>(most);
  }
  bool touch(Part a, Part b) const {
    return std::ranges::binary_search(rows_[a], b, {}, &Contact::part);
  }

  void add(Part a, Part b, Arc edges) {
    if (a == b || edges == 0) return;
    add_to_row(rows_[a], b, edges);
    add_to_row(rows_[b], a, edges);
  }

 private:
  static void add_to_row(std::vector<Contact>& row, Part part, Arc edges) {
    const auto at = std::ranges::lower_bound(row, part, {}, &Contact::part);
    if (at == row.end() || at->part != part)
      row.insert(at, {part, edges});
    else if ((at->edges += edges) == 0)
      row.erase(at);
  }

  std::vector<std::vector<Contact>> rows_;
};

}  // namespace evencut::subdomains
