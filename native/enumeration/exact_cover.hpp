// Searches a list of parts for a partition whose costs fit in an allowance.
#pragma once

#include <cstdint>
#include <vector>

#include "enumeration/part_enumerator.hpp"

namespace evencut {

struct CoverOutcome {
  std::vector<std::int32_t> assignment;  // of the best partition found below the cutoff, if any
  Work work = 0;
};

class ExactCover {
 public:
  // A part's excess is its cost above `floor`, which no part undercuts. The list must hold every
  // part whose excess is within the allowance. `exact` is the graph with its true edge weights.
  ExactCover(const PartEnumerator& pricing, const Graph& exact, std::vector<PricedPart> parts,
             std::int32_t part_count, std::int32_t floor, std::int64_t allowance);

  // Each is a choice of one vertex's part. Together they hold every partition.
  std::size_t branch_count() const { return branches_.size(); }

  // Branches `first`, `first + stride` and so on, below `end`. Threads may call it at once.
  CoverOutcome search(std::size_t first, std::size_t end, std::size_t stride,
                      const Control& control) const;

 private:
  class Search;

  const PartEnumerator& pricing_;
  const Graph& exact_;
  std::vector<PricedPart> parts_, branches_;  // with excesses for costs, ascending
  std::int32_t part_count_, floor_;
  std::int64_t allowance_;
};

}  // namespace evencut
