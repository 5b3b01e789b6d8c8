// The best partition that extends one split of a deletion set, by tables along an expression.
#pragma once

#include <span>
#include <vector>

#include "cliquewidth/label_plan.hpp"

namespace evencut::structured {

struct Split {
  std::int32_t parts;
  Weight capacity;
  std::span<const Vertex> deleted;        // vertices outside the plan; any others are ignored
  std::span<const std::int32_t> part_of;  // of each of them
};

struct Allowance {
  Weight cutoff;
  Work work;
  std::int64_t bytes;
  bool wants_partition = true;
};

enum class Ending { kDone, kOutOfWork, kOutOfMemory, kStopped };

struct Extension {
  Ending ending = Ending::kDone;
  Weight value = 0;                   // the cutoff, if nothing is below it
  std::vector<std::int32_t> part_of;  // of each vertex, if wanted and below the cutoff
  Work work = 0;
};

// Two parts and a plan of Likeness::kVertexWeight get arrays. The rest get hash tables.
Extension extend(const LabelPlan& plan, const Split& split, const Allowance& allowance,
                 const Control& control);

struct TableCost {
  double work = 0, bytes = 0;  // of one call without pruning, and of its largest table
};

// `spare_parts` is how many parts hold no deleted vertex.
TableCost table_cost(const LabelPlan& plan, std::int32_t parts, std::int32_t spare_parts);

}  // namespace evencut::structured
