#include "mesh/overlaps.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "core/buffer.hpp"

namespace evencut::mesh {
namespace {

// A member of more sets than this, such as the pole of a sphere, is looked up and not scanned.
constexpr Arc kCrowded = 256;
constexpr std::size_t kLookAhead = 16;

// Where the list of each member's sets starts, and then their total length.
std::vector<Arc> list_starts(const Sets& sets) {
  if (sets.first.empty() || sets.first.front() != 0 || !std::ranges::is_sorted(sets.first) ||
      sets.first.back() != std::ssize(sets.members) || sets.member_count < 0 ||
      std::max(sets.first.back(), std::int64_t{std::ssize(sets.first)}) >
          std::numeric_limits<Arc>::max())
    throw std::invalid_argument("the offsets must rise from 0 to the number of entries");
  std::vector<Arc> starts(static_cast<std::size_t>(sets.member_count) + 1);
  for (Vertex member : sets.members) {
    if (member < 0 || member >= sets.member_count)
      throw std::invalid_argument("a node is out of range");
    ++starts[member + 1];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  return starts;
}

// Takes the sets in order, and compares each with those before it, so that a pair is met once.
class OverlapFinder {
 public:
  OverlapFinder(const Sets& sets, Overlap overlap)
      : sets_(sets),
        overlap_(overlap),
        holders_(make_buffer<Vertex>(sets.members.size())),
        tallies_(make_buffer<Tally>(sets.first.size())) {
    const std::vector<Arc> starts = list_starts(sets);
    lists_ = make_buffer<List>(sets.member_count);
    for (Vertex m = 0; m < sets.member_count; ++m) lists_[m] = {starts[m], starts[m]};
  }

  // Appends the earlier sets that overlap this one enough, in any order.
  void find(Vertex set, std::vector<Vertex>& found) {
    enter(set);
    const Vertex enough = tallies_[set].enough;
    // Whoever overlaps enough also shares a member outside any least_enough_ - 1 of them.
    crowded_.clear();
    for (std::span<const Vertex>& list : own_) {
      if (std::ssize(list) > kCrowded && std::ssize(crowded_) + 1 < least_enough_)
        crowded_.push_back(std::exchange(list, {}));
      for (const Vertex other : list) ++tallies_[other].shared;
    }
    for (const std::span<const Vertex> list : own_)
      for (const Vertex other : list) {
        Vertex shared = std::exchange(tallies_[other].shared, 0);
        for (const std::span<const Vertex> crowd : crowded_)
          shared += shared && std::ranges::binary_search(crowd, other);
        if (shared >= std::min(enough, tallies_[other].enough)) found.push_back(other);
      }
  }

 private:
  struct List {
    Arc begin, end;
  };
  struct Tally {
    Vertex shared, enough;
  };

  // Adds the set to its members' lists, and keeps those lists as they were.
  void enter(Vertex set) {
    own_.clear();
    const std::span members = sets_.members;
    for (std::size_t at = sets_.first[set], end = sets_.first[set + 1]; at < end; ++at) {
      if (at + 2 * kLookAhead < members.size()) {
        prefetch(&lists_[members[at + 2 * kLookAhead]]);
        prefetch(&holders_[lists_[members[at + kLookAhead]].begin]);
      }
      List& list = lists_[members[at]];
      if (list.end > list.begin && holders_[list.end - 1] == set) continue;
      own_.emplace_back(&holders_[list.begin], &holders_[list.end]);
      holders_[list.end++] = set;
    }
    const Vertex size = static_cast<Vertex>(own_.size());
    const Vertex enough =
        std::max(1, overlap_.all_but_one ? std::min(overlap_.common, size - 1) : overlap_.common);
    tallies_[set] = {0, enough};
    least_enough_ = std::min(least_enough_, enough);
  }

  const Sets& sets_;
  Overlap overlap_;
  Buffer<Vertex> holders_;
  Buffer<Tally> tallies_;
  Buffer<List> lists_;
  std::vector<std::span<const Vertex>> own_, crowded_;
  Vertex least_enough_ = std::numeric_limits<Vertex>::max();
};

// Both arcs of each edge. Transposing the lower arcs and then the upper ones sorts the rows.
Adjacency mirrored(const Adjacency& lower) {
  const Vertex count = static_cast<Vertex>(lower.first.size() - 1);
  Adjacency both{std::vector<Arc>(lower.first.size()), std::vector<Vertex>(2 * lower.heads.size())};
  for (Vertex head : lower.heads) ++both.first[head + 1];
  const Buffer<Arc> next = make_buffer<Arc>(count);
  for (Vertex v = 0; v < count; ++v) {
    next[v] = both.first[v] + (lower.first[v + 1] - lower.first[v]);
    both.first[v + 1] += next[v];
  }
  for (Vertex v = 0; v < count; ++v)
    for (Arc a = lower.first[v]; a < lower.first[v + 1]; ++a)
      both.heads[next[lower.heads[a]]++] = v;
  std::copy_n(both.first.begin(), count, next.get());
  for (Vertex v = 0; v < count; ++v)
    for (Arc a = next[v]; a < both.first[v + 1]; ++a) both.heads[next[both.heads[a]]++] = v;
  return both;
}

// The sets around one member are a clique, which can show at once that the graph is too large.
bool has_clique_above(const Sets& sets, std::int64_t max_edges) {
  const std::vector<Arc> starts = list_starts(sets);
  for (Vertex member = 0; member < sets.member_count; ++member) {
    const std::int64_t size = starts[member + 1] - starts[member];
    if (size * (size - 1) / 2 > max_edges) return true;
  }
  return false;
}

}  // namespace

std::optional<Adjacency> dual_graph(const Sets& cells, Overlap overlap, std::int64_t max_edges) {
  if (overlap.common <= 1 && has_clique_above(cells, max_edges)) return std::nullopt;
  Adjacency lower{{0}, {}};
  {
    OverlapFinder finder(cells, overlap);
    lower.first.reserve(cells.first.size());
    lower.heads.reserve(cells.members.size() / 2);
    for (Vertex cell = 0; cell + 1 < std::ssize(cells.first); ++cell) {
      finder.find(cell, lower.heads);
      if (std::ssize(lower.heads) > max_edges) return std::nullopt;
      lower.first.push_back(static_cast<Arc>(lower.heads.size()));
    }
  }
  return mirrored(lower);
}

std::optional<Adjacency> nodal_graph(const Sets& cells, std::int64_t max_edges) {
  std::vector<Arc> next = list_starts(cells);
  const std::vector<std::int64_t> first(next.begin(), next.end());
  const Buffer<Vertex> around = make_buffer<Vertex>(cells.members.size());
  const Vertex count = static_cast<Vertex>(cells.first.size() - 1);
  for (Vertex cell = 0; cell < count; ++cell)
    for (std::int64_t at = cells.first[cell]; at < cells.first[cell + 1]; ++at)
      around[next[cells.members[at]]++] = cell;
  return dual_graph({first, {around.get(), cells.members.size()}, count}, {}, max_edges);
}

}  // namespace evencut::mesh
