// A minimal test runner, and random graphs small enough for brute force.
#pragma once

#include <algorithm>
#include <functional>
#include <source_location>
#include <stdexcept>
#include <string>
#include <vector>

#include "core/graph.hpp"
#include "core/random.hpp"

namespace evencut::tests {

struct Test {
  // Declaring one at namespace scope registers it. The body runs once for each seed.
  Test(const char* name, int seeds, std::function<void(Random&)> body);

  const char* name;
  int seeds;
  std::function<void(Random&)> body;
};

inline void check(bool condition, std::source_location place = std::source_location::current()) {
  if (!condition)
    throw std::logic_error(std::string(place.file_name()) + ":" + std::to_string(place.line()));
}

// Weights range from zero to near the overflow limit.
Graph random_graph(Random& random, Vertex most_vertices);

// Calls `visit` with every assignment of the vertices to `side_count` sides.
void for_each_assignment(const Graph& graph, int side_count,
                         const std::function<void(const std::vector<Side>&)>& visit);

}  // namespace evencut::tests
