#include "flow/boundary_bound.hpp"

#include <algorithm>
#include <utility>

namespace evencut {
namespace {
constexpr int kMaxPrices = 5;
// A price is good enough once no other could add more than this share.
constexpr double kPrecision = 0.02;
}  // namespace

BoundaryBound::BoundaryBound(const Graph& graph, Weight least, Weight most)
    : graph_(graph),
      bound_(graph, {std::max<Weight>(graph.total_vertex_weight - least, 0), most}),
      least_(static_cast<double>(least)),
      most_(static_cast<double>(most)) {
  light_.sides.resize(graph.vertex_count());
  heavy_.sides.resize(graph.vertex_count());
}

void BoundaryBound::measure(Cut& cut) {
  Weight load = 0;
  for (Vertex v : graph_.vertices()) load += cut.sides[v] * graph_.vertex_weight[v];
  cut.load = static_cast<double>(load);
  cut.weight = static_cast<double>(cut_weight(graph_, cut.sides));
  own_work_ += graph_.vertex_count() + graph_.arc_count() / 2;
}

// The bound is concave in the price. A cut that is too light and one that is too heavy each give a
// line above it, and the next price is where the two meet. Floats only steer here.
Weight BoundaryBound::raise(Weight enough, const Control& control) {
  if (!is_stale_) return best_;
  for (Vertex v : graph_.vertices()) {
    light_.sides[v] = side(v) == 1;
    heavy_.sides[v] = side(v) != 0;
  }
  measure(light_), measure(heavy_);
  const auto wanted_load = [&] { return price_ > 0 ? least_ : most_; };
  const auto meet = [&] {
    const double span = std::max(1.0, heavy_.load - light_.load);
    price_ = (heavy_.weight - light_.weight) / span;
    mix_ = std::clamp((wanted_load() - light_.load) / span, 0.0, 1.0);
    return light_.weight + mix_ * (heavy_.weight - light_.weight);
  };
  meet();
  best_ = 0;
  for (int attempt = 0; attempt < kMaxPrices && best_ <= enough; ++attempt) {
    Cut cut{bound_.minimum_cut_at(price_, control)};
    best_ = std::max(best_, value());
    if (control.stopped()) return best_;
    measure(cut);
    const double reached = cut.weight + price_ * (wanted_load() - cut.load);
    if (least_ <= cut.load && cut.load <= most_) {
      // The best price lies between this one and 0.
      const bool done = price_ == 0 || cut.load == wanted_load();
      light_ = heavy_ = cut;
      price_ = 0;
      if (done) break;
      continue;
    }
    (cut.load < least_ ? light_ : heavy_) = std::move(cut);
    if (meet() <= reached * (1 + kPrecision)) break;
  }
  is_stale_ = best_ > enough;
  return best_;
}

}  // namespace evencut
