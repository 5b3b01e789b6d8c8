#include "treewidth/table.hpp"

#include <cstring>
#include <functional>
#include <utility>

namespace evencut {
namespace {
constexpr std::size_t kAllocationOverhead = 24;
}

void State::pack(const TableRules& rules, std::string& key) const {
  key.assign(part.begin(), part.end());
  if (rules.counts_components()) {
    for (std::int32_t first : block) key.push_back(static_cast<char>(first));
    key.append(reinterpret_cast<const char*>(&closed), sizeof closed);
  }
  if (rules.loads_in_state())
    key.append(reinterpret_cast<const char*>(load.data()), sizeof(Weight) * load.size());
}

void State::unpack(const TableRules& rules, std::size_t scope_size, std::string_view key) {
  const auto* bytes = reinterpret_cast<const signed char*>(key.data());
  part.assign(bytes, bytes + scope_size);
  bytes += scope_size;
  if (rules.counts_components()) {
    block.assign(bytes, bytes + scope_size);
    std::memcpy(&closed, bytes + scope_size, sizeof closed);
    bytes += scope_size + sizeof closed;
  }
  if (rules.loads_in_state()) {
    load.resize(rules.parts);
    std::memcpy(load.data(), bytes, sizeof(Weight) * load.size());
  }
}

std::size_t Table::bytes() const {
  return sizeof(Table) + 4 * kAllocationOverhead + sizeof(Vertex) * scope.capacity() +
         keys.capacity() + sizeof(std::size_t) * first_run.capacity() +
         sizeof(Run) * runs.capacity();
}

TableBuilder::TableBuilder(const TableRules& rules, std::vector<Vertex> scope, Weight weight)
    // A separator's cost also fixes the weight of part 1, so there it has to be exact.
    : cheaper_counts_(!rules.separator), slots_(8) {
  table_.scope = std::move(scope);
  table_.weight = weight;
}

void TableBuilder::add(std::string_view key, std::span<const Run> runs) {
  Entry& entry = entries_[find_or_insert(key)];
  run_capacity_ -= entry.runs.capacity();
  entry.runs.insert(entry.runs.end(), runs.begin(), runs.end());
  if (entry.runs.size() > 2 * entry.compacted + 1) {
    if (entry.runs.size() > runs.size()) compact(entry.runs, cheaper_counts_);
    entry.compacted = entry.runs.size();
  }
  run_capacity_ += entry.runs.capacity();
}

std::uint32_t& TableBuilder::slot_of(std::string_view key) {
  for (std::size_t at = std::hash<std::string_view>{}(key);; ++at) {
    std::uint32_t& slot = slots_[at & (slots_.size() - 1)];
    if (slot == 0 || table_.key(slot - 1) == key) return slot;
  }
}

std::size_t TableBuilder::find_or_insert(std::string_view key) {
  table_.key_size = key.size();
  if (2 * entries_.size() >= slots_.size()) {
    slots_.assign(2 * slots_.size(), 0);
    for (std::uint32_t i = 0; i < entries_.size(); ++i) slot_of(table_.key(i)) = i + 1;
  }
  std::uint32_t& slot = slot_of(key);
  if (slot == 0) {
    table_.keys += key;
    entries_.emplace_back();
    slot = static_cast<std::uint32_t>(entries_.size());
  }
  return slot - 1;
}

std::size_t TableBuilder::bytes() const {
  const std::size_t per_entry = sizeof(Entry) + table_.key_size + 4 * sizeof(std::uint32_t);
  return (3 * per_entry + kAllocationOverhead) * entries_.size() + 2 * sizeof(Run) * run_capacity_;
}

Table TableBuilder::finish() {
  std::size_t total = 0;
  for (Entry& entry : entries_) {
    if (entry.runs.size() > entry.compacted) compact(entry.runs, cheaper_counts_);
    total += entry.runs.size();
  }
  table_.runs.reserve(total);
  table_.first_run.reserve(entries_.size() + 1);
  for (const Entry& entry : entries_) {
    table_.runs.insert(table_.runs.end(), entry.runs.begin(), entry.runs.end());
    table_.first_run.push_back(table_.runs.size());
  }
  table_.keys.shrink_to_fit();
  return std::move(table_);
}

}  // namespace evencut
