#include "treewidth/runs.hpp"

#include <algorithm>
#include <tuple>

namespace evencut {
namespace {

// Merges runs that touch, in a range that is sorted by cost and load, or by load alone.
// A merged run takes the highest cost.
template <bool AcrossCosts>
void merge_touching(std::vector<Run>& runs) {
  std::size_t kept = 0;
  for (const Run run : runs) {
    Run* last = kept ? &runs[kept - 1] : nullptr;
    if (!last || run.low > last->high + 1 || (!AcrossCosts && run.cost != last->cost)) {
      runs[kept++] = run;
    } else if (run.high > last->high) {
      last->high = run.high;
      last->cost = std::max(last->cost, run.cost);
    }
  }
  runs.resize(kept);
}

}  // namespace

void compact(std::vector<Run>& runs, bool cheaper_counts) {
  if (runs.size() < 2) return;
  std::ranges::sort(runs, [](const Run& a, const Run& b) {
    return std::tie(a.cost, a.low) < std::tie(b.cost, b.low);
  });
  merge_touching<false>(runs);
  if (!cheaper_counts || runs.front().cost == runs.back().cost) return;

  // The loads that are covered so far: disjoint intervals, in order.
  thread_local std::vector<Run> covered, fresh, merged;
  covered.clear();
  std::size_t kept = 0;
  for (std::size_t next = 0; next < runs.size();) {
    const Weight cost = runs[next].cost;
    fresh.clear();
    for (; next < runs.size() && runs[next].cost == cost; ++next) {
      const auto around = std::ranges::lower_bound(covered, runs[next].high, {}, &Run::high);
      if (around == covered.end() || around->low > runs[next].low) fresh.push_back(runs[next]);
    }
    if (fresh.empty()) continue;
    merged.resize(covered.size() + fresh.size());
    std::ranges::merge(covered, fresh, merged.begin(), {}, &Run::low, &Run::low);
    merge_touching<true>(merged);
    covered.swap(merged);
    // Each interval of this cost holds a fresh run, so this never overtakes `next`.
    for (const Run& run : covered)
      if (run.cost == cost) runs[kept++] = run;
  }
  runs.resize(kept);
}

}  // namespace evencut
