#include "multilevel/coarsening/label_propagation.hpp"

#include <array>
#include <bit>
#include <vector>

#include "multilevel/tally.hpp"

namespace evencut::multilevel {
namespace {

constexpr Vertex kNone = -1;
constexpr Vertex kMinDomainLength = 4096, kMaxDomains = 16;
// On larger levels, ties go by number, which cuts a regular grid into regular bricks.
constexpr Vertex kMinOrderlyCount = 10'000;
constexpr Vertex kMinBatches = 16, kMaxBatchLength = 16384, kTaskLength = 128;

class Clustering {
 public:
  Clustering(const Level& level, const Part* parts, Weight max_weight, Context& context)
      : level_(level),
        parts_(parts),
        max_weight_(max_weight),
        context_(context),
        salt_(context.rng.next()),
        noise_(parts || level.vertex_count < kMinOrderlyCount ? 0xffff : 0),
        offset_(static_cast<float>(
            context.parameters.coarsening.weight_offset * level.mean_weight() + 1e-3)),
        label_(make_buffer<Vertex>(level.vertex_count)),
        weight_(make_buffer<Weight>(level.vertex_count)),
        joined_(make_buffer<bool>(level.vertex_count)),
        tallies_(context.pool.size()) {
    context.pool.for_ranges(level.vertex_count, kRangeLength, [&](Vertex begin, Vertex end, int) {
      for (Vertex v = begin; v < end; ++v)
        label_[v] = v, weight_[v] = level.weight(v), joined_[v] = false;
    });
  }

  Buffer<Vertex> run() {
    // Around hubs, the vertices of low degree have the clearest choice, so they go first.
    const bool has_hubs = context_.parameters.has_hubs;
    visit_in_batches(has_hubs ? by_rising_degree() : visit_inside_domains(), false);
    for (int round = 1; round < context_.parameters.coarsening.rounds; ++round)
      visit_in_batches(by_rising_degree(), true);
    if (!is_given_up()) group_leftovers();
    return std::move(label_);
  }

 private:
  bool is_given_up() const { return context_.gives_up_on(static_cast<double>(level_.size())); }

  std::vector<Vertex> by_rising_degree() const {
    const auto bucket = [&](Vertex v) {
      return std::bit_width(static_cast<unsigned>(level_.degree(v)));
    };
    std::array<Vertex, 34> start{};
    for (Vertex v = 0; v < level_.vertex_count; ++v) ++start[bucket(v) + 1];
    for (std::size_t i = 1; i < start.size(); ++i) start[i] += start[i - 1];
    std::vector<Vertex> order(level_.vertex_count);
    for (Vertex v = 0; v < level_.vertex_count; ++v) order[start[bucket(v)]++] = v;
    return order;
  }

  bool may_merge(Vertex u, Vertex v) const {
    return level_.pin(u) == level_.pin(v) && (!parts_ || parts_[u] == parts_[v]);
  }

  // The cluster with room that v is tied to most strongly for its weight, or else v's own.
  Vertex choose(Vertex v, Tally& tally) const {
    const Vertex* const label = label_.get();
    tally.fill(level_.degree(v), [&](auto add) {
      level_.for_neighbours(v, [&](Vertex u, EdgeWeight weight) { add(label[u], weight); });
    });
    const Weight own = level_.weight(v), room = max_weight_ - own;
    const bool is_restricted = parts_ || level_.pinned;
    const auto salt = static_cast<std::uint32_t>(salt_) + static_cast<std::uint32_t>(v);
    const Vertex current = label[v];
    std::uint64_t best = static_cast<std::uint32_t>(current);
    tally.drain([&](Vertex cluster, Weight tie) {
      if (is_restricted && !may_merge(v, cluster)) return;
      const Weight weight = weight_[cluster] - (cluster == current ? own : 0);
      const float rating = static_cast<float>(tie) / (static_cast<float>(weight) + offset_);
      // Positive floats order as their bits do. The lowest bits break ties at random.
      const std::uint32_t hash =
          (salt ^ static_cast<std::uint32_t>(cluster) * 0x85ebca6b) * 0x9e3779b1;
      const std::uint64_t rank = std::bit_cast<std::uint32_t>(rating) + (hash >> 8 & noise_);
      best = std::max(best, (weight <= room) * (rank << 32 | static_cast<std::uint32_t>(cluster)));
    });
    return static_cast<Vertex>(best & 0xffffffff);
  }

  void join(Vertex v, Vertex cluster) {
    const Weight weight = level_.weight(v);
    if (cluster == label_[v] || weight_[cluster] + weight > max_weight_) return;
    weight_[label_[v]] -= weight;
    weight_[cluster] += weight;
    label_[v] = cluster;
    joined_[v] = joined_[cluster] = true;
  }

  // A domain is a range of vertices. One whose neighbours are all in its own range needs nothing
  // that another thread writes. Returns the others.
  std::vector<Vertex> visit_inside_domains() {
    const Vertex count = level_.vertex_count;
    const auto domains = static_cast<Vertex>(std::bit_floor(
        static_cast<unsigned>(std::clamp(count / kMinDomainLength, 1, kMaxDomains))));
    const Vertex length = count / domains + 1;
    std::vector<Padded<std::vector<Vertex>>> left(domains);
    context_.pool.for_ranges(count, length, [&](Vertex begin, Vertex end, int thread) {
      if (is_given_up()) return;
      for (Vertex v = begin; v < end; ++v) {
        if (joined_[v]) continue;
        bool inside = true;
        if (domains > 1)
          level_.for_neighbours(v,
                                [&](Vertex u, EdgeWeight) { inside &= (u >= begin) & (u < end); });
        if (inside)
          join(v, choose(v, tallies_[thread]));
        else
          left[begin / length].push_back(v);
      }
    });
    std::vector<Vertex> all;
    for (const auto& some : left) all.insert(all.end(), some.begin(), some.end());
    return all;
  }

  // The vertices of a batch choose in parallel, and then join in order.
  void visit_in_batches(const std::vector<Vertex>& order, bool may_leave) {
    const auto count = static_cast<Vertex>(order.size());
    const Vertex length = std::min(count / kMinBatches + 1, kMaxBatchLength);
    std::vector<Vertex> choices(length);
    for (Vertex start = 0; start < count && !is_given_up(); start += length) {
      const Vertex* const batch = order.data() + start;
      const Vertex size = std::min(length, count - start);
      context_.pool.for_ranges(size, kTaskLength, [&](Vertex begin, Vertex end, int thread) {
        for (Vertex i = begin; i < end; ++i)
          choices[i] = may_leave || !joined_[batch[i]] ? choose(batch[i], tallies_[thread]) : kNone;
      });
      for (Vertex i = 0; i < size; ++i) {
        if (choices[i] == kNone) continue;
        if (may_leave)
          join(batch[i], choices[i]);
        else if (!joined_[batch[i]])
          join(batch[i], label_[choices[i]]);
      }
    }
  }

  // Where hubs are full, their leaves would never shrink. So vertices that are still alone are
  // grouped with others whose heaviest edge leads to the same cluster, or that have no edge.
  void group_leftovers() {
    const Vertex count = level_.vertex_count;
    if (std::count(joined_.get(), joined_.get() + count, false) < count / 4) return;
    std::vector<Vertex> open(count + 1, kNone);
    for (Vertex v = 0; v < count; ++v) {
      if (joined_[v] || level_.weight(v) > max_weight_ / 2) continue;
      Vertex favourite = count;
      EdgeWeight heaviest = 0;
      level_.for_neighbours(v, [&](Vertex u, EdgeWeight weight) {
        if (weight > heaviest) heaviest = weight, favourite = u;
      });
      Vertex& group = open[favourite == count ? count : label_[favourite]];
      if (group != kNone && may_merge(v, group)) join(v, group);
      if (!joined_[v]) group = v;
    }
  }

  const Level& level_;
  const Part* parts_;
  const Weight max_weight_;
  Context& context_;
  const std::uint64_t salt_;
  const std::uint32_t noise_;
  const float offset_;
  Buffer<Vertex> label_;
  Buffer<Weight> weight_;  // of each cluster
  Buffer<bool> joined_;    // whether a vertex has ever shared a cluster
  std::vector<Padded<Tally>> tallies_;
};

}  // namespace

Buffer<Vertex> find_clusters(const Level& level, const Part* parts, Weight max_weight,
                             Context& context) {
  return Clustering(level, parts, max_weight, context).run();
}

}  // namespace evencut::multilevel
