// What every phase of one run is given.
#pragma once

#include "core/control.hpp"
#include "core/split_mix.hpp"
#include "core/thread_pool.hpp"
#include "multilevel/parameters.hpp"

namespace evencut::multilevel {

// Tasks are cut by the size of the graph alone, and draw their seeds before they are shared out.
// So the answer does not depend on the threads.
struct Context {
  // After a stop, a step over few vertices and arcs is still worth what it does for the cut.
  bool gives_up_on(double size) const {
    return control.stopped() && size > static_cast<double>(parameters.max_hurried_size);
  }

  const Parameters& parameters;
  const Control& control;
  ThreadPool& pool;
  SplitMix rng;
  Work work = 0;
};

}  // namespace evencut::multilevel
