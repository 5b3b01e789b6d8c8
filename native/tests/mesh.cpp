#include <set>

#include "check.hpp"
#include "mesh/overlaps.hpp"

namespace evencut::tests {
namespace {

void check_rows(const mesh::Adjacency& graph, const std::vector<std::set<Vertex>>& sets,
                mesh::Overlap overlap) {
  check(graph.first.size() == sets.size() + 1);
  for (std::size_t one = 0; one < sets.size(); ++one) {
    Arc arc = graph.first[one];
    for (Vertex other = 0; other < std::ssize(sets); ++other) {
      std::ptrdiff_t shared = 0;
      for (Vertex member : sets[one]) shared += sets[other].contains(member);
      const bool nearly_all =
          shared + 1 >= std::min(std::ssize(sets[one]), std::ssize(sets[other]));
      if (&sets[one] != &sets[other] && shared > 0 &&
          (shared >= overlap.common || (overlap.all_but_one && nearly_all)))
        check(graph.heads.at(arc++) == other);
    }
    check(arc == graph.first[one + 1]);
  }
}

const Test graphs("the graphs of a mesh join what overlaps", 100, [](Random& random) {
  const Vertex node_count = 1 + random.below(12);
  std::vector<std::set<Vertex>> cells(random.below(20)), around(node_count);
  std::vector<std::int64_t> first{0};
  std::vector<Vertex> nodes;
  for (Vertex cell = 0; cell < std::ssize(cells); ++cell) {
    for (int size = random.below(7); size > 0; --size) {
      nodes.push_back(random.below(node_count));
      cells[cell].insert(nodes.back());
      around[nodes.back()].insert(cell);
    }
    first.push_back(std::ssize(nodes));
  }
  const mesh::Sets sets{first, nodes, node_count};
  const mesh::Overlap overlap{static_cast<Vertex>(1 + random.below(4)), random.below(2) == 0};
  const mesh::Adjacency dual = mesh::dual_graph(sets, overlap, 100000).value();
  check_rows(dual, cells, overlap);
  check_rows(mesh::nodal_graph(sets, 100000).value(), around, {});
  check(dual.heads.empty() || !mesh::dual_graph(sets, overlap, std::ssize(dual.heads) / 2 - 1));
});

}  // namespace
}  // namespace evencut::tests
