#include "volume/connectivity.hpp"

#include <algorithm>

namespace evencut::volume {
namespace {

std::uint64_t bit_of(Part part) { return std::uint64_t{1} << (part & 63); }

}  // namespace

// Null if the net has no pin in the part.
inline Connectivity::Tally* Connectivity::find(const Reach& reach, Part part) {
  if (reach.is_full_row) return reach.tallies[part].count ? reach.tallies + part : nullptr;
  for (Part i = 0; i < reach.used; ++i)
    if (reach.tallies[i].part == part) return reach.tallies + i;
  return nullptr;
}

inline void Connectivity::add_pin(Reach& reach, Vertex v, Part part) {
  if (Tally* const tally = find(reach, part)) {
    if (tally->count++ == 1) saving_[tally->pins] -= reach.weight;
    tally->pins ^= v;
    return;
  }
  reach.tallies[reach.is_full_row ? part : reach.used] = {part, 1, v};
  ++reach.used, reach.mask |= bit_of(part);
  saving_[v] += reach.weight, volume_ += reach.weight;
}

inline void Connectivity::remove_pin(Reach& reach, Vertex v, Part part) {
  Tally* const tally = find(reach, part);
  tally->pins ^= v;
  if (--tally->count == 1) saving_[tally->pins] += reach.weight;
  if (tally->count > 0) return;
  --reach.used, reach.mask &= ~bit_of(part);
  if (!reach.is_full_row) *tally = reach.tallies[reach.used];
  saving_[v] -= reach.weight, volume_ -= reach.weight;
}

Connectivity::Connectivity(const Hypergraph& hypergraph, std::span<const Part> parts,
                           Part part_count)
    : work(std::ssize(hypergraph.pins.items)),
      hypergraph_(hypergraph),
      has_masks_(part_count <= 64),
      parts_(parts.begin(), parts.end()),
      tallies_(make_buffer<Tally>(hypergraph.pins.items.size())),
      saving_(parts.size()) {
  reaches_.reserve(hypergraph.weight.size());
  Tally* row = tallies_.get();
  for (Net net = 0; net < hypergraph.pins.count(); ++net) {
    const auto pins = hypergraph.pins[net];
    Reach reach{0, hypergraph.weight[net], row, 0, std::ssize(pins) >= part_count};
    if (reach.is_full_row) std::fill_n(row, part_count, Tally{});
    row += std::min<std::size_t>(pins.size(), part_count);
    volume_ -= reach.weight;
    for (Vertex v : pins) add_pin(reach, v, parts_[v]);
    reaches_.push_back(reach);
  }
}

bool Connectivity::costs_less(Vertex v, Part to, double limit) {
  // Most moves are bad, and show it after a few nets.
  const double affordable = limit + static_cast<double>(saving_[v]);
  if (affordable <= 0) return false;
  const auto most = static_cast<Weight>(std::min(affordable, 0x1p62));
  const std::uint64_t bit = bit_of(to);
  const auto nets = hypergraph_.nets[v];
  Weight cost = 0;
  std::size_t seen = 0;
  for (; seen < nets.size() && cost <= most; ++seen) {
    const Reach& reach = reaches_[nets[seen]];
    cost += (has_masks_ ? !(reach.mask & bit) : !find(reach, to)) * reach.weight;
  }
  work += static_cast<Work>(seen / 2);
  return static_cast<double>(cost) < affordable;
}

void Connectivity::move(Vertex v, Part to) {
  for (Net net : hypergraph_.nets[v]) {
    remove_pin(reaches_[net], v, parts_[v]);
    add_pin(reaches_[net], v, to);
  }
  parts_[v] = to;
  work += 4 + 2 * std::ssize(hypergraph_.nets[v]);
}

}  // namespace evencut::volume
