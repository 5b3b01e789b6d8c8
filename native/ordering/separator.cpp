#include "ordering/separator.hpp"

#include "ordering/separator_flow.hpp"
#include "ordering/separator_moves.hpp"

namespace evencut::ordering {
namespace {

constexpr double kStalledCoarsening = 0.9;
// A layer whose score is within this factor of the multilevel one is worth refining.
constexpr double kPromisingLayer = 1.3;

class SeparatorSearch {
 public:
  SeparatorSearch(const Level& finest, const SeparatorParameters& parameters, SplitMix random,
                  const Control& control)
      : finest_(finest),
        parameters_(parameters),
        control_(control),
        random_(random),
        moves_(finest.size(), parameters) {}

  Separator multilevel() {
    const int attempts = 1 + finest_.size() / parameters_.vertices_per_attempt;
    return polished(best_of(finest_, std::min(attempts, parameters_.max_attempts)));
  }

  // The best layer of a breadth-first search from a far vertex. On a grid that is a diagonal, which
  // is the better separator, and one that coarsening hides.
  Separator layered() {
    Order queue{random_.below(finest_.size())};
    std::vector<Vertex> depth;
    for (int sweep = 0; sweep < 2; ++sweep) {
      queue = {queue.back()};
      depth.assign(finest_.size(), kNone);
      depth[queue[0]] = 0;
      for (std::size_t i = 0; i < queue.size(); ++i)
        for (Vertex u : finest_.neighbours(queue[i]))
          if (depth[u] == kNone) depth[u] = depth[queue[i]] + 1, queue.push_back(u);
    }
    Balance balance{{0, finest_.total_mass}, 0};
    double best_score = Balance::kNoScore;
    Vertex best = 0;
    for (std::size_t i = 0; i < queue.size();) {
      const Vertex layer = depth[queue[i]];
      double mass = 0;
      for (balance.weight = 0; i < queue.size() && depth[queue[i]] == layer; ++i)
        mass += finest_.mass[queue[i]], balance.weight += finest_.weight[queue[i]];
      balance.mass[1] -= mass;
      if (const double score = balance.score(parameters_); score < best_score)
        best_score = score, best = layer;
      balance.mass[0] += mass;
    }
    std::vector<Side> sides(finest_.size());
    for (Vertex v : queue) sides[v] = depth[v] == best ? kSeparator : depth[v] > best;
    return {finest_, std::move(sides)};
  }

  Separator polished(Separator separator, bool moves_first = false) {
    if (moves_first) moves_.refine(finest_, separator);
    if (finest_.size() < parameters_.min_flow_size) return separator;
    for (int round = 0; round < parameters_.flow_rounds; ++round) {
      if (!refine_by_flow(finest_, separator, parameters_, control_)) break;
      moves_.refine(finest_, separator);
    }
    return separator;
  }

 private:
  void keep_better(Separator& best, Separator other) const {
    if (best.side.empty() || other.score(parameters_) < best.score(parameters_))
      best = std::move(other);
  }

  // The attempts share the fine levels, which cost the most.
  Separator best_of(const Level& level, int attempts) {
    if (attempts == 1 || level.size() > parameters_.attempt_fraction * finest_.size())
      return through_coarser(level, attempts);
    Separator best;
    for (int attempt = 0; attempt < attempts; ++attempt)
      keep_better(best, through_coarser(level, 1));
    return best;
  }

  Separator through_coarser(const Level& level, int attempts) {
    if (control_.stopped()) return {level, std::vector<Side>(level.size())};
    if (level.size() <= parameters_.coarsest_size) return grown(level);
    const auto max_mass = static_cast<float>(3 * level.total_mass / parameters_.coarsest_size);
    const Coarsening next = coarsen(level, max_mass, random_);
    if (next.level.size() > kStalledCoarsening * level.size()) return grown(level);
    const Separator coarse = best_of(next.level, attempts);
    std::vector<Side> sides(level.size());
    for (Vertex v = 0; v < level.size(); ++v) sides[v] = coarse.side[next.coarse_vertex[v]];
    Separator separator(level, std::move(sides));
    // A dense coarse level may have no separator where this one has.
    if (separator.score(parameters_) == Balance::kNoScore) return grown(level);
    moves_.refine(level, separator);
    return separator;
  }

  Separator grown(const Level& level) {
    Separator best;
    for (int growth = 0; growth < parameters_.growths; ++growth) {
      Separator separator = moves_.grow(level, random_.below(level.size()));
      if (!control_.stopped()) moves_.refine(level, separator);
      keep_better(best, std::move(separator));
      if (control_.stopped()) break;
    }
    return best;
  }

  const Level& finest_;
  const SeparatorParameters& parameters_;
  const Control& control_;
  SplitMix random_;
  SeparatorMoves moves_;
};

}  // namespace

std::vector<Side> find_separator(const Piece& piece, const SeparatorParameters& parameters,
                                 std::uint64_t seed, SpareThreads& threads,
                                 const Control& control) {
  const Level level = finest_level(piece, parameters.halo_mass);
  const int runs = piece.size() < parameters.min_rerun_size ? 1 : parameters.runs;
  std::vector<Separator> found(runs);
  threads.for_each(runs, piece.size(), [&](int run) {
    SeparatorSearch search(level, parameters, SplitMix(seed, run), control);
    found[run] = search.multilevel();
    Separator layer = search.layered();
    if (layer.score(parameters) > kPromisingLayer * found[run].score(parameters)) return;
    layer = search.polished(std::move(layer), true);
    if (layer.score(parameters) < found[run].score(parameters)) found[run] = std::move(layer);
  });
  Separator* best = &found[0];
  for (Separator& other : found)
    if (other.score(parameters) < best->score(parameters)) best = &other;
  // This bounds the depth of the dissection.
  const double lighter = std::min(best->mass[0], best->mass[1]);
  if (lighter <= parameters.min_side * level.total_mass / 4) return {};
  return std::move(best->side);
}

}  // namespace evencut::ordering
