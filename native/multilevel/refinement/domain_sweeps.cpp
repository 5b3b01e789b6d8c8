#include "multilevel/refinement/domain_sweeps.hpp"

#include <bit>
#include <cmath>
#include <limits>

namespace evencut::multilevel {
namespace {

constexpr float kInfinity = std::numeric_limits<float>::infinity();
constexpr Vertex kDelisted = -1;
// The nodes of so many vertices stay in the cache anyway.
constexpr Vertex kMaxCachedCount = 50'000;
constexpr std::size_t kLookAhead = 16, kBatchLength = 128, kDraws = 1024;

// Quantiles of the exponential distribution: by how many temperatures a move may go uphill.
const std::array<float, kDraws>& allowances() {
  static const auto table = [] {
    std::array<float, kDraws> quantiles;
    for (std::size_t i = 0; i < kDraws; ++i)
      quantiles[i] = static_cast<float>(-std::log((static_cast<double>(i) + 0.5) / kDraws));
    return quantiles;
  }();
  return table;
}

}  // namespace

DomainSweeps::DomainSweeps(const Level& level, const PartLimits& limits, Assignment& assignment,
                           Context& context)
    : level_(level),
      limits_(limits),
      assignment_(assignment),
      context_(context),
      nodes_(make_buffer<Node>(level.vertex_count)) {
  const auto boundary = find_boundary();
  choose_domains();
  const int count = static_cast<int>(domains_.size());
  context.pool.for_ranges(level.vertex_count, kRangeLength, [&](Vertex begin, Vertex end, int) {
    for (Vertex v = begin; v < end; ++v) {
      const Part part = assignment.parts[v];
      const int domain = domain_scale_ ? domain_of_part(part) : v / 64 & (count - 1);
      nodes_[v] = {
          part, part, -kInfinity, static_cast<std::uint8_t>(domain), assignment.near_cut[v], false};
    }
  });
  const std::uint64_t seed = context.rng.next();
  context.pool.for_each(count, [&](int own, int) {
    Domain& domain = domains_[own];
    for (const auto& some : boundary)
      for (Vertex v : some)
        if (nodes_[v].domain == own) domain.boundary.push_back(v);
    domain.springs.resize(limits.count());
    domain.load_changes.resize(limits.count());
    // The padding keeps these, which are written all the time, off each other's cache lines.
    domain.ties.resize(limits.count() + 32);
    domain.touched.resize(limits.count() + 32);
    domain.rng = SplitMix(seed, own);
  });
}

// Around hubs every vertex counts, as a leaf may have to leave a part that it alone touches.
std::vector<Padded<std::vector<Vertex>>> DomainSweeps::find_boundary() {
  const Part* const parts = assignment_.parts.get();
  std::vector<Padded<std::vector<Vertex>>> found(
      ThreadPool::range_count(level_.vertex_count, kRangeLength));
  std::atomic<Work> size = 0;
  context_.pool.for_ranges(level_.vertex_count, kRangeLength, [&](Vertex begin, Vertex end, int) {
    Work own_size = 0;
    for (Vertex v = begin; v < end; ++v) {
      bool counts = context_.parameters.has_hubs;
      if (!counts && assignment_.near_cut[v])
        level_.for_neighbours(v, [&](Vertex u, EdgeWeight) { counts |= parts[u] != parts[v]; });
      assignment_.near_cut[v] = counts;
      if (counts) found[begin / kRangeLength].push_back(v), own_size += 4 + level_.degree(v);
    }
    size += own_size;
  });
  for (const auto& some : found) boundary_count_ += static_cast<Vertex>(some.size());
  boundary_size_ = size;
  return found;
}

// Neighbouring parts mostly have close numbers, so few edges join two ranges of parts. Where that
// fails, the domains take turns along the vertices. More steps mean fewer moves on stale facts.
void DomainSweeps::choose_domains() {
  constexpr Part kMinPartsInDomain = 4;
  constexpr Work kMinStepSize = 4000, kMaxSteps = 16;
  const Part parts = limits_.count();
  const bool by_parts = !context_.parameters.has_hubs && parts >= 2 * kMinPartsInDomain;
  const Work min_step_size = kMinStepSize + 8 * Work{parts};
  const Work room = std::max<Work>(1, boundary_size_ / min_step_size);
  // There are about four times as many steps as domains.
  const double wanted =
      room < (by_parts ? 2 : 8) ? 1 : std::max(2.0, std::sqrt(static_cast<double>(room) / 4));
  const int max_count =
      by_parts ? std::min(kMaxDomains, parts / kMinPartsInDomain) : kMaxDomains / 2;
  const int count =
      static_cast<int>(std::bit_floor(static_cast<unsigned>(std::min<double>(wanted, max_count))));
  domains_.resize(count);
  steps_ = count == 1 ? 1 : static_cast<int>(std::min(room / count, kMaxSteps));
  if (by_parts) domain_scale_ = (std::int64_t{count} << 32) / parts;
}

std::vector<Vertex> DomainSweeps::sample_of_boundary(Vertex count) const {
  std::vector<Vertex> sample;
  for (const Domain& domain : domains_)
    for (std::size_t i = 0; i < domain.boundary.size(); i += 1 + boundary_count_ / count)
      sample.push_back(domain.boundary[i]);
  return sample;
}

double DomainSweeps::sweep(const Climate& climate) {
  const int count = static_cast<int>(domains_.size());
  for (int step = 0; step < steps_ && !is_given_up(); ++step) {
    context_.pool.for_each(count, [&](int own, int) { visit_slice(own, step, climate); });
    context_.pool.for_each(count, [&](int own, int) { exchange(own); });
    for (Domain& domain : domains_)
      for (Part part = 0; part < limits_.count(); ++part)
        assignment_.loads[part] += std::exchange(domain.load_changes[part], 0);
  }
  double rise = 0;
  for (Domain& domain : domains_)
    rise += std::exchange(domain.rise, 0), context_.work += std::exchange(domain.work, 0);
  return rise;
}

void DomainSweeps::set_springs(int own, const Climate& climate) {
  Domain& domain = domains_[own];
  domain.roomy.clear();
  for (Part part = 0; part < limits_.count(); ++part) {
    const Weight load = assignment_.loads[part], minimum = limits_.minimums[part];
    const double over = static_cast<double>(load - limits_.capacities[part]) * climate.unit;
    const double under = static_cast<double>(minimum - load) * climate.unit;
    const double sharers = !domain_scale_                ? static_cast<double>(domains_.size())
                           : domain_of_part(part) == own ? 1
                                                         : 2;
    const double shift = climate.shift[part];
    domain.springs[part] = {over + shift, minimum ? under - shift : -0x1p100, climate.stiffness,
                            sharers};
    if (context_.parameters.has_hubs && domain.springs[part].has_room())
      domain.roomy.push_back(part);
  }
}

void DomainSweeps::visit_slice(int own, int step, const Climate& climate) {
  Domain& domain = domains_[own];
  std::vector<Vertex>& boundary = domain.boundary;
  if (step == 0) std::erase(boundary, kDelisted), domain.due = boundary.size();
  set_springs(own, climate);
  // Domains start at different places, since neighbours often have close numbers.
  const std::size_t slice = (step + own * steps_ / domains_.size()) % steps_;
  const std::size_t begin = domain.due * slice / steps_, end = domain.due * (slice + 1) / steps_;
  for (std::size_t at = begin; at < end; at += kBatchLength)
    visit_batch(own, at, std::min(at + kBatchLength, end), climate);
  domain.work += static_cast<Work>(end - begin) + limits_.count();
}

// Most vertices are ruled out by their loss alone. That is done first, without a branch, so that
// the rows of the others can be fetched before they are needed.
void DomainSweeps::visit_batch(int own, std::size_t begin, std::size_t end,
                               const Climate& climate) {
  struct Candidate {
    std::uint64_t bits;
    Vertex place, vertex;
  };
  std::array<Candidate, kBatchLength> candidates;
  std::size_t count = 0;
  Domain& domain = domains_[own];
  const auto& draws = allowances();
  const auto size_of = [&](Vertex v) {
    return static_cast<double>(level_.weight(v)) * climate.unit;
  };
  SplitMix rng = domain.rng;
  for (std::size_t i = begin; i < end; ++i) {
    const Vertex v = domain.boundary[i];
    const Vertex ahead = std::max(domain.boundary[std::min(i + kLookAhead, domain.due - 1)], 0);
    prefetch(&nodes_[ahead]);
    if (level_.vertex_weight) prefetch(level_.vertex_weight + ahead);
    const std::uint64_t bits = rng.next();
    candidates[count] = {bits, static_cast<Vertex>(i), v};
    count += nodes_[v].loss < climate.temperature * draws[bits % kDraws] +
                                  domain.springs[nodes_[v].part].pull() * size_of(v);
  }
  domain.rng = rng;
  for (std::size_t i = 0; i < count; ++i) prefetch(level_.first + candidates[i].vertex);
  for (std::size_t i = 0; i < count; ++i) {
    const Arc first = level_.first[candidates[i].vertex];
    prefetch(level_.head + first);
    if (level_.edge_weight) prefetch(level_.edge_weight + first);
  }
  for (std::size_t i = 0; i < count; ++i) {
    if (level_.vertex_count > kMaxCachedCount && i + 2 < count)
      level_.for_neighbours(candidates[i + 2].vertex,
                            [&](Vertex u, EdgeWeight) { prefetch(&nodes_[u]); });
    const auto [bits, place, v] = candidates[i];
    Node& node = nodes_[v];
    if (level_.pin(v) != kNoPart || std::exchange(node.must_rest, false)) continue;
    const double allowance =
        climate.temperature * draws[bits % kDraws] - domain.springs[node.part].cost_of(-size_of(v));
    if (!try_to_move(own, v, allowance, bits, climate))
      node.is_listed = false, domain.boundary[place] = kDelisted;
  }
}

// To the best part, if that costs less than the allowance. Returns whether v is on the boundary.
bool DomainSweeps::try_to_move(int own, Vertex v, double allowance, std::uint64_t bits,
                               const Climate& climate) {
  Domain& domain = domains_[own];
  const Node* const nodes = nodes_.get();
  float* const ties = domain.ties.data();
  Part* const touched = domain.touched.data();
  const Part from = nodes[v].part;
  std::size_t count = 0;
  ties[from] = std::numeric_limits<float>::min();  // keeps it off the list
  level_.for_neighbours(v, [&](Vertex u, EdgeWeight weight) {
    const Part part = *(nodes[u].domain == own ? &nodes[u].part : &nodes[u].published);
    touched[count] = part;
    count += ties[part] == 0;
    ties[part] += static_cast<float>(weight);
  });
  domain.work += 4 + level_.degree(v);
  if (!domain.roomy.empty()) {
    touched[count] = domain.roomy[SplitMix::scaled(bits, domain.roomy.size())];
    count += ties[touched[count]] == 0;
  }
  const float inside = std::exchange(ties[from], 0.0f);
  const double size = static_cast<double>(level_.weight(v)) * climate.unit;
  const double jitter = climate.temperature / 100;
  float strongest = 0, best_tie = 0;
  double best = -kInfinity;
  Part to = from;
  for (std::size_t i = 0; i < count; ++i) {
    const float tie = std::exchange(ties[touched[i]], 0.0f);
    const double value = tie - domain.springs[touched[i]].cost_of(size) +
                         jitter * static_cast<int>(bits >> (10 + i % 32) & 3);
    strongest = std::max(strongest, tie);
    to = value > best ? touched[i] : to;
    best_tie = value > best ? tie : best_tie;
    best = std::max(best, value);
  }
  nodes_[v].loss = inside - strongest;
  if (inside - best < allowance &&
      assignment_.loads[from] + domain.load_changes[from] != level_.weight(v)) {
    domain.rise += inside - best_tie;
    nodes_[v].loss = best_tie - std::max(inside, count > 1 ? strongest : 0);
    move(own, v, to, size);
  }
  return count > 0 || context_.parameters.has_hubs;
}

void DomainSweeps::move(int own, Vertex v, Part to, double size) {
  Domain& domain = domains_[own];
  const Part from = std::exchange(nodes_[v].part, to);
  domain.moved.push_back(v);
  domain.springs[from].add(-size), domain.springs[to].add(size);
  domain.load_changes[from] -= level_.weight(v), domain.load_changes[to] += level_.weight(v);
  level_.for_neighbours(v, [&](Vertex u, EdgeWeight weight) {
    const Node& other = nodes_[u];
    const float relief = 2 * static_cast<float>(weight);
    if (other.domain == own)
      notify(domain, {u, other.part == to ? 0 : relief});
    else
      domain.outboxes[other.domain].push_back({u, other.published == to ? 0 : relief});
  });
  domain.work += level_.degree(v);
}

void DomainSweeps::notify(Domain& domain, Notice notice) {
  Node& node = nodes_[notice.vertex];
  node.loss -= notice.relief;
  if (node.is_listed) return;
  node.is_listed = assignment_.near_cut[notice.vertex] = true;
  domain.boundary.push_back(notice.vertex);
}

void DomainSweeps::exchange(int own) {
  Domain& domain = domains_[own];
  for (int other = 0; other < std::ssize(domains_); ++other) {
    std::vector<Notice>& inbox = domains_[other].outboxes[own];
    for (const Notice& notice : inbox) {
      notify(domain, notice);
      // Two neighbours that moved at once would swap their parts for ever, unless one waits.
      Node& node = nodes_[notice.vertex];
      node.must_rest |= other < own && node.part != node.published;
    }
    inbox.clear();
  }
  for (Vertex v : domain.moved) assignment_.parts[v] = nodes_[v].published = nodes_[v].part;
  domain.moved.clear();
}

}  // namespace evencut::multilevel
