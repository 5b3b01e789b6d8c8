#include "branch/proof_trace.hpp"

#include <algorithm>
#include <bit>
#include <stdexcept>

namespace evencut {
namespace {

enum Step : std::int64_t { kBranch = 2, kKeep, kForce, kWeights, kRecount, kUnits, kFlow };

// 0, -1, 1, -2, ... become 0, 1, 2, 3, ...
std::uint64_t folded(std::int64_t number) {
  return static_cast<std::uint64_t>(number) << 1 ^ static_cast<std::uint64_t>(number >> 63);
}

}  // namespace

ProofTrace::ProofTrace(const Graph& graph, std::vector<Vertex> label)
    : graph_(graph), label_(std::move(label)) {
  if (std::ssize(label_) != graph.vertex_count())
    throw std::invalid_argument("each vertex needs a label");
  std::vector<Vertex> by_label(label_.size(), -1);
  for (Vertex v : graph.vertices()) {
    if (label_[v] < 0 || label_[v] >= graph.vertex_count() || by_label[label_[v]] >= 0)
      throw std::invalid_argument("a label is out of range or repeated");
    by_label[label_[v]] = v;
  }
  const auto head_label = [&](Arc a) { return label_[graph.head[a]]; };
  for (Vertex v : by_label) {
    const auto first = std::ssize(edges_);
    for (Arc a : graph.arcs(v))
      if (head_label(a) > label_[v] &&
          (graph.arc_weight[a] | graph.arc_weight[graph.reverse[a]]) > 0)
        edges_.push_back(a);
    std::ranges::sort(edges_.begin() + first, edges_.end(), {}, head_label);
  }
  amounts_.resize(edges_.size());
}

void ProofTrace::start(const PackingBound& bound, Weight ceiling, std::span<const Vertex> placed) {
  const PackingBound::Scale& scale = bound.scale();
  write({kUnits});
  write({ceiling, scale.edge_shift, scale.vertex_shift, scale.edge_factor});
  write({kKeep});
  write_sides(bound.network(), placed, false);
}

void ProofTrace::branch(Vertex v, Side side, bool symmetric) {
  write({kBranch});
  write({label_[v]});
  if (symmetric)
    write({side, opposite(side)});
  else
    write({side});
}

void ProofTrace::force(const FlowNetwork& network, std::span<const Vertex> forced) {
  if (forced.empty()) return;
  write({kForce});
  write_sides(network, forced, true);
}

// The checker fills the edges at placed vertices by itself, and zeros take no room.
void ProofTrace::note_flow(const PackingBound& bound) {
  const FlowNetwork& network = bound.network();
  price_ = bound.price();
  for (std::size_t e = 0; e < edges_.size(); ++e) {
    const Arc a = edges_[e];
    const bool is_free =
        network.side(graph_.head[a]) == kFree && network.side(graph_.tail(a)) == kFree;
    amounts_[e] = is_free ? network.flow(a) : 0;
  }
}

void ProofTrace::flow(const FlowNetwork& network, std::span<const Vertex> forced, bool closes) {
  if (forced.empty() && !closes) return;
  write({kFlow});
  write({price_, closes});
  write(amounts_);
  write_sides(network, forced, true);
}

void ProofTrace::close_by_weights() { write({kWeights}); }

void ProofTrace::close_by_recount() { write({kRecount}); }

void ProofTrace::write_sides(const FlowNetwork& network, std::span<const Vertex> vertices,
                             bool opposite) {
  std::vector<std::int64_t> pairs;
  for (Vertex v : vertices)
    pairs.push_back(2 * std::int64_t{label_[v]} + (network.side(v) ^ opposite));
  write(pairs);
}

void ProofTrace::write(std::span<const std::int64_t> numbers) {
  std::uint64_t all_bits = 1;
  for (std::int64_t number : numbers) all_bits |= folded(number);
  const std::size_t count = numbers.size(), width = (std::bit_width(all_bits) + 7) / 8;
  const std::size_t start = bytes_.size();
  bytes_.resize(start + 5 + count * width);
  std::uint8_t* out = bytes_.data() + start;
  for (int byte = 0; byte < 4; ++byte) *out++ = static_cast<std::uint8_t>(count >> 8 * byte);
  *out++ = static_cast<std::uint8_t>(width);
  for (std::size_t byte = 0; byte < width; ++byte)
    for (std::int64_t number : numbers)
      *out++ = static_cast<std::uint8_t>(folded(number) >> 8 * byte);
}

}  // namespace evencut
