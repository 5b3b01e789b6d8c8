// Tables for any number of parts. A key has a column for each part: its load, and then its count
// of each label. Only keys that fit and stay below the limit are stored.
#include <algorithm>
#include <numeric>

#include "cliquewidth/label_sweep.hpp"

namespace evencut::structured {
namespace {

class HashTables {
 public:
  struct Table {
    Table(Task& task, const PlanNode& node)
        : lease(task), height(node.labels.size() + 1), width(height * task.parts) {}
    const Weight* key(std::size_t index) const { return &keys[index * width]; }

    Lease lease;
    std::size_t height, width;
    bool sorted = false;  // whether it keeps one key for all orders of the spare parts
    std::vector<Weight> keys, costs;
    std::vector<std::array<std::uint32_t, 2>> origins;  // in the children; a leaf has its part
  };
  struct Entry {
    std::size_t index;
    std::vector<std::int32_t> part_of_column;
  };

  explicit HashTables(Task& task) : task_(task), nodes_(task.plan.nodes), order_(task.parts) {}

  std::shared_ptr<Table> leaf(std::size_t index) {
    const PlanNode& node = nodes_[index];
    auto table = create(index);
    for (std::int32_t part = 0; part < task_.parts; ++part) {
      const Weight cost = task_.cost(node.vertex, part);
      if (node.weight > task_.room[part] || cost >= task_.limit) continue;
      key_.assign(table->width, 0);
      key_[part * table->height] = node.weight;
      if (!node.labels.empty()) key_[part * table->height + 1] = 1;
      store(*table, cost, {std::uint32_t(part), 0});
    }
    return table;
  }

  // The subtree that holds the first leaf is `leftmost`. It always meets tables that have every
  // order of the spare parts, so it needs only one.
  std::shared_ptr<Table> unite(std::size_t index, const Table& left, const Table& right,
                               bool leftmost) {
    const PlanNode& node = nodes_[index];
    auto table = create(index);
    table->sorted = leftmost && task_.first_spare + 1 < task_.parts;
    Weight joined = 0;
    for (const Join& join : node.joins)
      joined += join.weight * nodes_[node.left].labels[join.left].size *
                nodes_[node.right].labels[join.right].size;
    for (std::uint32_t i = 0; i < left.costs.size(); ++i)
      for (std::uint32_t j = 0; j < right.costs.size(); ++j) {
        if (j % 1024 == 0) task_.spend(std::min<Work>(1024, right.costs.size() - j));
        Weight cost = left.costs[i] + right.costs[j];
        if (cost >= task_.limit) continue;
        cost += joined;
        bool fits = true;
        const Weight *a = left.key(i), *b = right.key(j);
        for (std::int32_t p = 0; fits && p < task_.parts;
             ++p, a += left.height, b += right.height) {
          fits = a[0] + b[0] <= task_.room[p];
          for (const Join& join : node.joins)
            cost -= join.weight * a[join.left + 1] * b[join.right + 1];
        }
        if (!fits || cost >= task_.limit) continue;
        add_keys(node, *table, left.key(i), right.key(j));
        store(*table, cost, {i, j});
      }
    return table;
  }

  std::optional<std::pair<Weight, Entry>> best(const Table& root) const {
    if (root.costs.empty()) return std::nullopt;
    const auto least = std::ranges::min_element(root.costs);
    Entry entry{std::size_t(least - root.costs.begin()), std::vector<std::int32_t>(task_.parts)};
    std::iota(entry.part_of_column.begin(), entry.part_of_column.end(), 0);
    return std::pair(*least, entry);
  }

  std::int32_t part(std::size_t, const Table& table, const Entry& entry) const {
    return entry.part_of_column[table.origins[entry.index][0]];
  }

  std::array<Entry, 2> sources(std::size_t index, const Table& table, const Table& left,
                               const Table& right, const Entry& entry) {
    const auto [i, j] = table.origins[entry.index];
    std::vector<std::int32_t> parts = entry.part_of_column;
    if (table.sorted) {
      add_keys(nodes_[index], table, left.key(i), right.key(j));
      for (std::int32_t p = 0; p < task_.parts; ++p) parts[order_[p]] = entry.part_of_column[p];
    }
    return {Entry{i, parts}, Entry{j, parts}};
  }

 private:
  static constexpr std::uint32_t kEmpty = ~std::uint32_t{0};

  std::shared_ptr<Table> create(std::size_t index) {
    slots_.assign(16, kEmpty);
    task_.spend(30);
    return std::make_shared<Table>(task_, nodes_[index]);
  }

  // Leaves the sum in `key_`. If it is sorted, its column p was column `order_[p]`.
  void add_keys(const PlanNode& node, const Table& table, const Weight* left, const Weight* right) {
    key_.assign(table.width, 0);
    for (auto [child, from] : {std::pair(node.left, left), std::pair(node.right, right)})
      for (std::size_t top = 0; top < table.width; top += table.height) {
        key_[top] += *from++;
        for (const Label& label : nodes_[child].labels) {
          if (label.becomes != kFinished) key_[top + 1 + label.becomes] += *from;
          ++from;
        }
      }
    if (!table.sorted) return;
    unsorted_ = key_;
    const auto column = [&](std::int32_t p) {
      return std::span(&unsorted_[p * table.height], table.height);
    };
    std::iota(order_.begin(), order_.end(), 0);
    std::sort(order_.begin() + task_.first_spare, order_.end(), [&](auto p, auto q) {
      return std::ranges::lexicographical_compare(column(q), column(p));
    });
    for (std::int32_t p = task_.first_spare; p < task_.parts; ++p)
      std::ranges::copy(column(order_[p]), &key_[p * table.height]);
  }

  std::uint32_t& slot(const Table& table, const Weight* key) {
    task_.spend(3 + table.width / 2);
    std::uint64_t hash = 0;
    for (std::size_t i = 0; i < table.width; ++i)
      hash = ((hash ^ hash >> 32) + std::uint64_t(key[i])) * 0x9e3779b97f4a7c15;
    for (hash >>= 24;; ++hash) {
      std::uint32_t& held = slots_[hash & (slots_.size() - 1)];
      if (held == kEmpty || std::equal(key, key + table.width, table.key(held))) return held;
    }
  }

  void store(Table& table, Weight cost, std::array<std::uint32_t, 2> origin) {
    if (table.costs.size() == table.costs.capacity()) grow(table);
    std::uint32_t& held = slot(table, key_.data());
    if (held == kEmpty) {
      held = std::uint32_t(table.costs.size());
      table.keys.insert(table.keys.end(), key_.begin(), key_.end());
      table.costs.push_back(cost);
      table.origins.push_back(origin);
    } else if (cost < table.costs[held]) {
      table.costs[held] = cost, table.origins[held] = origin;
    }
  }

  void grow(Table& table) {
    const std::size_t room = std::max<std::size_t>(4, 2 * table.costs.size());
    if (room > kEmpty / 2) throw Ending::kOutOfMemory;
    table.lease.grow_to(double(room) * (8 * table.width + 24));
    std::vector<Weight> keys;
    keys.reserve(room * table.width);
    table.costs.reserve(room);
    table.origins.reserve(room);
    slots_.assign(2 * room, kEmpty);
    for (std::uint32_t i = 0; i < table.costs.size(); ++i) {
      keys.insert(keys.end(), table.key(i), table.key(i) + table.width);
      slot(table, table.key(i)) = i;
    }
    table.keys = std::move(keys);
  }

  Task& task_;
  const std::vector<PlanNode>& nodes_;
  std::vector<Weight> key_, unsorted_;
  std::vector<std::int32_t> order_;
  std::vector<std::uint32_t> slots_;  // of the table being filled
};

}  // namespace

std::optional<Weight> sweep_hash_tables(Task& task, std::span<std::int32_t> part_of) {
  return sweep<HashTables>(task, part_of);
}

}  // namespace evencut::structured
