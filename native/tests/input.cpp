#include "check.hpp"
#include "io/scanner.hpp"

namespace evencut::tests {
namespace {

const Test scanner("the scanner's arrays fit together on any text", 3000, [](Random& random) {
  const std::string_view alphabet = "0123456789999999 \n\t%#-.\xff";
  std::string text(random.below(60), ' ');
  for (char& c : text) c = alphabet[random.below(alphabet.size())];
  const ScannedText scanned = scan_integers(text);
  check(scanned.row_starts.size() == scanned.line_numbers.size() + 1);
  check(std::ranges::is_sorted(scanned.row_starts) &&
        scanned.row_starts.back() == std::ssize(scanned.values));
  for (std::int64_t value : scanned.values)
    check(value == 0 || text.find(std::to_string(value)) != std::string::npos);
  for (std::size_t i = 0; i < scanned.others.size(); i += 3)
    check(scanned.values.at(scanned.others[i]) == 0 && scanned.others[i + 2] <= std::ssize(text));
});

const Test damaged("a graph with a damaged arc is refused", 500, [](Random& random) {
  Graph graph = random_graph(random, 8);
  if (graph.arc_count() == 0) return;
  const Arc arc = random.below(graph.arc_count());
  if (random.below(2))
    graph.head[arc] += random.below(2) ? 1 + random.below(9) : -1 - random.below(9);
  else
    --graph.arc_weight[arc];
  try {
    Graph(graph.first, graph.head, graph.arc_weight, graph.vertex_weight);
  } catch (const std::invalid_argument&) {
    return;
  }
  check(false);
});

}  // namespace
}  // namespace evencut::tests
