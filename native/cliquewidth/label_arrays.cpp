// Tables for two parts. An axis counts the vertices of a label in part 0, and the last axis holds
// the weight of the finished vertices there.
#include <algorithm>

#include "cliquewidth/label_sweep.hpp"

#if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && !defined(__clang__)
#define EVENCUT_VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define EVENCUT_VECTORISED
#endif

namespace evencut::structured {
namespace {

// Costs are unsigned: a slope may wrap around, but every sum that is compared is a true cost.
template <class Cost>
inline void relax_row(Cost* __restrict out, const Cost* __restrict in, Weight count, Cost added,
                      Cost slope) {
  for (Weight i = 0; i < count; ++i, added += slope) out[i] = std::min<Cost>(out[i], in[i] + added);
}

EVENCUT_VECTORISED void relax(std::uint32_t* out, const std::uint32_t* in, Weight count,
                              std::uint32_t added, std::uint32_t slope) {
  relax_row(out, in, count, added, slope);
}

EVENCUT_VECTORISED void relax(std::uint64_t* out, const std::uint64_t* in, Weight count,
                              std::uint64_t added, std::uint64_t slope) {
  relax_row(out, in, count, added, slope);
}

template <class Cost>
class Arrays {
 public:
  struct Table {
    explicit Table(Task& task) : lease(task) {}
    Lease lease;
    std::vector<Cost> costs;
  };
  using Entry = Weight;

  explicit Arrays(Task& task) : task_(task), nodes_(task.plan.nodes), limit_(Cost(task.limit)) {
    for (const PlanNode& node : nodes_) lay_out(node);
    for (std::size_t index = 0; index < nodes_.size(); ++index)
      if (nodes_[index].vertex == kUnion)
        for (auto child : {nodes_[index].left, nodes_[index].right}) link(child, index);
  }

  std::shared_ptr<Table> leaf(std::size_t index) {
    auto table = create(index);
    for (int part : {0, 1}) {
      Cost& cost = part ? table->costs.front() : table->costs.back();
      cost = std::min(cost, Cost(task_.cost(nodes_[index].vertex, part)));
    }
    return table;
  }

  std::shared_ptr<Table> unite(std::size_t index, const Table& left, const Table& right, bool) {
    auto table = create(index);
    for_each_pair(index, left, right, [&](const Pair& pair) {
      Cost *out = &table->costs[pair.target], added = pair.added;
      if (pair.step == 1) return relax(out, pair.costs, pair.count, added, pair.slope);
      for (Weight i = 0; i < pair.count; ++i, added += pair.slope)
        out[i * pair.step] = std::min<Cost>(out[i * pair.step], pair.costs[i] + added);
    });
    return table;
  }

  std::optional<std::pair<Weight, Entry>> best(const Table& root) {
    list_rows(nodes_.size() - 1, root, long_);
    if (long_.rows.empty()) return std::nullopt;
    const Cost* row = &root.costs[long_.rows[0].begin];
    const Cost* least = std::min_element(row, row + long_.rows[0].count);
    return std::pair(Weight(*least), least - root.costs.data());
  }

  std::int32_t part(std::size_t index, const Table& table, Entry entry) const {
    const Vertex v = nodes_[index].vertex;
    return table.costs.size() == 1 ? task_.cost(v, 1) < task_.cost(v, 0) : entry == 0;
  }

  std::array<Entry, 2> sources(std::size_t index, const Table& table, const Table& left,
                               const Table& right, Entry entry) {
    std::array<Entry, 2> found{};
    for_each_pair(index, left, right, [&](const Pair& pair) {
      const Weight first = pair.step ? std::max<Weight>(0, (entry - pair.target) / pair.step) : 0;
      for (Weight i = first; i < pair.count && pair.target + i * pair.step == entry; ++i)
        if (Cost(pair.costs[i] + pair.added + pair.slope * Cost(i)) == table.costs[entry])
          found = {pair.row + i, pair.single};
    });
    if (!runs_along_left(index)) std::swap(found[0], found[1]);
    return found;
  }

 private:
  struct Axis {
    Weight most, load;  // the largest coordinate, and the weight of one
    Weight stride = 1;
    Weight step = 0;  // what one adds to the position in the parent's table
  };
  struct Shape {
    std::size_t first, count, inner;  // its axes; the longest is the innermost
    Weight entries;
  };
  struct Row {
    Weight begin, count, target;
  };
  struct Rows {
    std::vector<Row> rows;
    std::vector<Weight> coordinates;  // of the start of each
  };
  // One entry of a child with a row of the other. Entry i of the row goes to target + i·step.
  struct Pair {
    Weight single, row, count, target, step;
    const Cost* costs;
    Cost added, slope;
  };

  std::span<Axis> axes(std::size_t index) {
    return {&axes_[shapes_[index].first], shapes_[index].count};
  }
  const Axis& inner(std::size_t index) { return axes(index)[shapes_[index].inner]; }
  bool runs_along_left(std::size_t index) {
    return inner(nodes_[index].left).most >= inner(nodes_[index].right).most;
  }

  void lay_out(const PlanNode& node) {
    Shape& shape = shapes_.emplace_back(Shape{axes_.size(), node.labels.size() + 1, 0, 1});
    Weight finished = node.weight;
    for (const Label& label : node.labels) {
      axes_.push_back({label.size, task_.plan.weight_of(label.member)});
      finished -= label.size * axes_.back().load;
    }
    axes_.push_back({finished, 1});
    const std::span<Axis> own = axes(shapes_.size() - 1);
    shape.inner = std::ranges::max_element(own, {}, &Axis::most) - own.begin();
    for (std::size_t i = 0; i < own.size(); ++i) {
      Axis& axis = own[(shape.inner + i) % own.size()];
      if ((axis.most + 1.0) * shape.entries * sizeof(Cost) > double(task_.allowance.bytes))
        throw Ending::kOutOfMemory;
      axis.stride = shape.entries;
      shape.entries *= axis.most + 1;
    }
  }

  void link(std::size_t child, std::size_t parent) {
    const std::vector<Label>& labels = nodes_[child].labels;
    for (std::size_t i = 0; Axis& axis : axes(child)) {
      const auto becomes = i < labels.size() ? labels[i].becomes : kFinished;
      axis.step = becomes == kFinished ? axis.load * axes(parent).back().stride
                                       : axes(parent)[becomes].stride;
      ++i;
    }
  }

  std::shared_ptr<Table> create(std::size_t index) {
    const Weight entries = shapes_[index].entries;
    auto table = std::make_shared<Table>(task_);
    table->lease.grow_to(double(entries) * sizeof(Cost));
    table->costs.reserve(entries);
    constexpr Weight kPiece = 1 << 22;  // fresh memory is slow, and a stop should not wait for it
    for (Weight done = 0; done < entries; done += kPiece) {
      table->costs.resize(std::min(entries, done + kPiece), limit_);
      task_.spend(15 + std::min(entries - done, kPiece) / 30);
    }
    return table;
  }

  // Each row is cut down to the entries that fit both parts and are below the limit.
  void list_rows(std::size_t index, const Table& table, Rows& list) {
    list.rows.clear();
    list.coordinates.clear();
    const std::span<const Axis> own = axes(index);
    const Axis& along = inner(index);
    for (Weight start = 0; start < shapes_[index].entries; start += along.most + 1) {
      Weight load = 0, target = 0;
      at_.clear();
      for (const Axis& axis : own) {
        at_.push_back(start && axis.most ? start / axis.stride % (axis.most + 1) : 0);
        load += at_.back() * axis.load, target += at_.back() * axis.step;
      }
      const Weight least = nodes_[index].weight - task_.room[1] - load, most = task_.room[0] - load;
      if (most < 0 || least > along.most * along.load) continue;
      Weight low = least > 0 ? (least - 1) / along.load + 1 : 0;
      Weight high = most < along.most * along.load ? most / along.load : along.most;
      while (low <= high && table.costs[start + low] >= limit_) ++low;
      while (low <= high && table.costs[start + high] >= limit_) --high;
      task_.spend(2 + (along.most - high + low) / 16);
      if (low > high) continue;
      at_[shapes_[index].inner] = low;
      list.rows.push_back({start + low, high - low + 1, target + low * along.step});
      list.coordinates.insert(list.coordinates.end(), at_.begin(), at_.end());
    }
  }

  // With a of m and b of n vertices in part 0, a join cuts a·n + b·(m - 2a) edges: linear in b.
  template <class Visit>
  void for_each_pair(std::size_t index, const Table& left, const Table& right, Visit visit) {
    const PlanNode& node = nodes_[index];
    const bool flip = runs_along_left(index);
    const std::size_t few = flip ? node.right : node.left, many = flip ? node.left : node.right;
    const Table &singles = flip ? right : left, &rows = flip ? left : right;
    const std::span<const Axis> few_axes = axes(few), many_axes = axes(many);
    list_rows(few, singles, short_);
    list_rows(many, rows, long_);
    Lease lists(task_);
    lists.grow_to(8.0 * (short_.coordinates.size() + long_.coordinates.size()) +
                  24.0 * (short_.rows.size() + long_.rows.size()));
    Weight* at = short_.coordinates.data();
    for (const Row& run : short_.rows) {
      for (Weight i = 0; i < run.count; ++i, ++at[shapes_[few].inner]) {
        Cost fixed = singles.costs[run.begin + i];
        if (fixed >= limit_) continue;
        slopes_.assign(many_axes.size(), 0);
        for (const Join& join : node.joins) {
          const auto a = flip ? join.right : join.left, b = flip ? join.left : join.right;
          fixed += Cost(join.weight) * Cost(at[a] * many_axes[b].most);
          slopes_[b] += Cost(join.weight) * Cost(few_axes[a].most - 2 * at[a]);
        }
        const Weight* other = long_.coordinates.data();
        for (const Row& row : long_.rows) {
          Cost added = fixed;
          for (Cost slope : slopes_) added += slope * Cost(*other++);
          visit(Pair{run.begin + i, row.begin, row.count,
                     run.target + i * inner(few).step + row.target, inner(many).step,
                     &rows.costs[row.begin], added, slopes_[shapes_[many].inner]});
          task_.spend(2 + row.count / (120 / sizeof(Cost)));
        }
      }
      at += few_axes.size();
    }
  }

  Task& task_;
  const std::vector<PlanNode>& nodes_;
  const Cost limit_;
  std::vector<Axis> axes_;
  std::vector<Shape> shapes_;
  Rows short_, long_;
  std::vector<Weight> at_;
  std::vector<Cost> slopes_;
};

}  // namespace

std::optional<Weight> sweep_arrays(Task& task, std::span<std::int32_t> part_of) {
  return has_narrow_costs(task.plan) ? sweep<Arrays<std::uint32_t>>(task, part_of)
                                     : sweep<Arrays<std::uint64_t>>(task, part_of);
}

}  // namespace evencut::structured
