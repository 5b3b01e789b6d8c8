#include "multilevel/coarsening/contraction.hpp"

#include <numeric>
#include <vector>

#include "multilevel/tally.hpp"

namespace evencut::multilevel {
namespace {

// The rows that one task builds, and the tasks for each thread before their rows are copied out.
constexpr Vertex kClustersPerTask = 256, kTasksPerWave = 16;
constexpr Vertex kLookAhead = 8;

// The vertices of each cluster, in rising order.
struct Members {
  Vertex cluster_count;
  Buffer<Vertex> start, vertices;
};

// Renumbers the labels from 0 without gaps.
Members sort_by_cluster(Vertex count, Vertex* labels, ThreadPool& pool) {
  // Each thread reads all labels and handles those in its range, so no two write to one place.
  const Vertex length = std::max(kRangeLength, count / pool.size() + 1);
  const Vertex ranges = ThreadPool::range_count(count, length);
  const Buffer<Vertex> number = make_buffer<Vertex>(count);
  Members members{0, make_buffer<Vertex>(count + 1), make_buffer<Vertex>(count)};
  std::vector<Vertex> clusters_before(ranges + 1), vertices_before(ranges + 1);
  std::vector<Buffer<Vertex>> owned(ranges);
  pool.for_ranges(count, length, [&](Vertex begin, Vertex end, int) {
    Vertex* const own = (owned[begin / length] = make_buffer<Vertex>(count + 1)).get();
    Vertex size = 0, clusters = 0;
    for (Vertex v = 0; v < count; ++v)
      own[size] = v, size += (labels[v] >= begin) & (labels[v] < end);
    std::fill(&number[begin], &number[end], 0);
    for (Vertex i = 0; i < size; ++i) clusters += number[labels[own[i]]]++ == 0;
    clusters_before[begin / length + 1] = clusters;
    vertices_before[begin / length + 1] = size;
  });
  std::partial_sum(clusters_before.begin(), clusters_before.end(), clusters_before.begin());
  std::partial_sum(vertices_before.begin(), vertices_before.end(), vertices_before.begin());
  pool.for_ranges(count, length, [&](Vertex begin, Vertex end, int) {
    const Vertex range = begin / length, last = clusters_before[range + 1];
    Vertex filled = vertices_before[range];
    for (Vertex label = begin, cluster = clusters_before[range]; cluster < last && label < end;
         ++label) {
      const Vertex size = std::exchange(number[label], cluster);
      members.start[cluster] = filled += size;
      cluster += size > 0;
    }
    for (Vertex i = filled - vertices_before[range]; i-- > 0;) {
      const Vertex v = owned[range][i];
      members.vertices[--members.start[labels[v] = number[labels[v]]]] = v;
    }
  });
  members.cluster_count = clusters_before.back();
  members.start[members.cluster_count] = count;
  return members;
}

struct Rows {
  std::vector<Vertex> heads;
  std::vector<EdgeWeight> weights;
  Arc count = 0, offset = 0;
};

// Writes the ends of the rows as if the first began at 0.
void build_rows(const Level& fine, const Vertex* cluster_of, const Members& members, Vertex begin,
                Vertex end, Tally& tally, Level& coarse, Rows& rows) {
  const Vertex* const vertices = members.vertices.get();
  Arc count = 0;
  for (Vertex cluster = begin; cluster < end; ++cluster) {
    const Vertex from = members.start[cluster], to = members.start[cluster + 1];
    Arc arcs = 0;
    Weight weight = 0;
    for (Vertex i = from; i < to; ++i) {
      arcs += fine.degree(vertices[i]), weight += fine.weight(vertices[i]);
      if (i + 2 * kLookAhead < fine.vertex_count) {
        prefetch(fine.first + vertices[i + 2 * kLookAhead]);
        const Arc ahead = fine.first[vertices[i + kLookAhead]];
        prefetch(fine.head + ahead);
        if (fine.edge_weight) prefetch(fine.edge_weight + ahead);
      }
    }
    tally.fill(std::min(arcs, members.cluster_count), [&](auto add) {
      for (Vertex i = from; i < to; ++i)
        fine.for_neighbours(vertices[i], [&](Vertex u, EdgeWeight w) { add(cluster_of[u], w); });
    });
    if (const std::size_t needed = count + tally.size(); rows.heads.size() < needed)
      rows.heads.resize(2 * needed), rows.weights.resize(2 * needed);
    tally.drain([&](Vertex head, Weight sum) {
      rows.heads[count] = head;
      rows.weights[count] = static_cast<EdgeWeight>(std::min(sum, kMaxEdgeWeight));
      count += head != cluster;
    });
    coarse.own.first[cluster + 1] = count;
    coarse.own.vertex_weight[cluster] = weight;
    if (fine.pinned) coarse.own.pinned[cluster] = fine.pinned[vertices[from]];
  }
  rows.count = count;
}

}  // namespace

std::optional<Level> contract_clusters(const Level& fine, Vertex* labels, Context& context) {
  ThreadPool& pool = context.pool;
  const Members members = sort_by_cluster(fine.vertex_count, labels, pool);
  Level coarse;
  coarse.allocate(members.cluster_count, fine.arc_count(), fine.pinned);
  coarse.total_weight = fine.total_weight;
  const Vertex wave_length = kClustersPerTask * kTasksPerWave * pool.size();
  std::vector<Padded<Tally>> tallies(pool.size());
  std::vector<Padded<Rows>> rows;
  Arc filled = 0;
  for (Vertex base = 0; base < coarse.vertex_count; base += wave_length) {
    if (context.gives_up_on(static_cast<double>(fine.size()))) return std::nullopt;
    const Vertex length = std::min(wave_length, coarse.vertex_count - base);
    rows.resize(ThreadPool::range_count(length, kClustersPerTask));
    pool.for_ranges(length, kClustersPerTask, [&](Vertex begin, Vertex end, int thread) {
      build_rows(fine, labels, members, base + begin, base + end, tallies[thread], coarse,
                 rows[begin / kClustersPerTask]);
    });
    for (Rows& some : rows) some.offset = std::exchange(filled, filled + some.count);
    pool.for_ranges(length, kClustersPerTask, [&](Vertex begin, Vertex end, int) {
      const Rows& some = rows[begin / kClustersPerTask];
      std::copy_n(some.heads.data(), some.count, coarse.own.head.get() + some.offset);
      std::copy_n(some.weights.data(), some.count, coarse.own.edge_weight.get() + some.offset);
      for (Vertex v = base + begin; v < base + end; ++v) coarse.own.first[v + 1] += some.offset;
    });
  }
  return coarse;
}

}  // namespace evencut::multilevel
