// Writes down what a two-way search does, as the steps of docs/certificate-format.md.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <span>
#include <utility>
#include <vector>

#include "core/graph.hpp"
#include "flow/packing_bound.hpp"

namespace evencut {

class ProofTrace {
 public:
  // `label` is the certificate's number for each vertex. Throws std::invalid_argument.
  ProofTrace(const Graph& graph, std::vector<Vertex> label);

  // A search begins, in which only these vertices are placed. No arc weighs more than `ceiling`.
  void start(const PackingBound& bound, Weight ceiling, std::span<const Vertex> placed);
  // The second branch is left out if it is the first's mirror image.
  void branch(Vertex v, Side side, bool symmetric);
  // Each had to take its side because of a heavy arc, or of its own weight.
  void force(const FlowNetwork& network, std::span<const Vertex> forced);
  // Placing a vertex changes the flow, so it is noted first and written once its use is known.
  void note_flow(const PackingBound& bound);
  void flow(const FlowNetwork& network, std::span<const Vertex> forced, bool closes);
  void close_by_weights();
  void close_by_recount();

  // The steps since the last call.
  std::vector<std::uint8_t> take() { return std::exchange(bytes_, {}); }

 private:
  void write(std::span<const std::int64_t> numbers);
  void write(std::initializer_list<std::int64_t> numbers) {
    write(std::span(numbers.begin(), numbers.size()));
  }
  void write_sides(const FlowNetwork& network, std::span<const Vertex> vertices, bool opposite);

  const Graph& graph_;
  std::vector<Vertex> label_;
  std::vector<Arc> edges_;  // from the end with the lower label, in the certificate's order
  Weight price_ = 0;
  std::vector<std::int64_t> amounts_;
  std::vector<std::uint8_t> bytes_;
};

}  // namespace evencut
