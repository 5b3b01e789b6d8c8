#include "subdomains/filling.hpp"

#include <numeric>

namespace evencut::subdomains {

std::vector<Part> fill_empty_parts(const Request& request, std::vector<Part> parts) {
  Subdomains state(request, std::move(parts));
  std::vector<Part> empty;
  for (Part part = 0; part < state.part_count(); ++part)
    if (state.partition().size(part) == 0) empty.push_back(part);
  std::vector<Vertex> order(state.graph().vertex_count());
  std::iota(order.begin(), order.end(), 0);
  const auto fill_in_order = [&](auto key, bool must_fit) {
    std::ranges::stable_sort(order, {}, key);
    // A vertex that holds its part together may be free to go once others have.
    for (std::size_t before = 0; before != empty.size();) {
      before = empty.size();
      for (Vertex v : order)
        if (!empty.empty() && (!must_fit || state.fits(v, empty.back())) &&
            state.convoy(v, state.graph().arc_count()).size() == 1)
          state.move(v, empty.back()), empty.pop_back();
    }
  };
  fill_in_order([&](Vertex v) { return state.partition().inside(v); }, true);
  fill_in_order([&](Vertex v) { return state.graph().vertex_weight[v]; }, false);
  return state.partition().parts();
}

}  // namespace evencut::subdomains
