// Metropolis sweeps over the boundary, on several threads and yet the same on any number.
//
// The vertices are dealt to a few domains. Within a step, a domain sees its own moves at once, and
// the other domains as they were when the step began.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "multilevel/context.hpp"
#include "multilevel/level.hpp"
#include "multilevel/refinement/spring.hpp"

namespace evencut::multilevel {

// What one sweep works under.
struct Climate {
  double temperature, stiffness;
  double unit;                    // typical vertices in a unit of weight
  std::span<const double> shift;  // of each part's spring, in typical vertices
};

class DomainSweeps {
 public:
  // The assignment is up to date after each sweep.
  DomainSweeps(const Level& level, const PartLimits& limits, Assignment& assignment,
               Context& context);

  Vertex boundary_count() const { return boundary_count_; }
  Work boundary_size() const { return boundary_size_; }  // with its arcs
  bool is_given_up() const { return context_.gives_up_on(static_cast<double>(boundary_size_)); }
  std::vector<Vertex> sample_of_boundary(Vertex count) const;

  // Returns by how much the cut rose, as the domains saw it.
  double sweep(const Climate& climate);

 private:
  static constexpr int kMaxDomains = 16;

  struct Node {
    Part part;       // as its own domain sees it
    Part published;  // as the others do
    float loss;      // no move of the vertex raises the cut by less
    std::uint8_t domain;
    bool is_listed, must_rest;
  };
  // A neighbour of the vertex has moved, which may lower its loss by so much.
  struct Notice {
    Vertex vertex;
    float relief;
  };
  struct Domain {
    std::vector<Vertex> boundary, moved;
    std::size_t due = 0;  // how many of the boundary this sweep visits
    std::array<std::vector<Notice>, kMaxDomains> outboxes;
    std::vector<Spring> springs;
    std::vector<Weight> load_changes;
    std::vector<float> ties;  // to each part, from the vertex at hand
    std::vector<Part> touched, roomy;
    SplitMix rng;
    double rise = 0;
    Work work = 0;
  };

  std::vector<Padded<std::vector<Vertex>>> find_boundary();
  void choose_domains();
  int domain_of_part(Part part) const { return static_cast<int>(part * domain_scale_ >> 32); }
  void set_springs(int own, const Climate& climate);
  void visit_slice(int own, int step, const Climate& climate);
  void visit_batch(int own, std::size_t begin, std::size_t end, const Climate& climate);
  bool try_to_move(int own, Vertex v, double allowance, std::uint64_t bits, const Climate& climate);
  void move(int own, Vertex v, Part to, double size);
  void notify(Domain& domain, Notice notice);
  void exchange(int own);

  const Level& level_;
  const PartLimits& limits_;
  Assignment& assignment_;
  Context& context_;
  Buffer<Node> nodes_;
  std::vector<Padded<Domain>> domains_;
  Vertex boundary_count_ = 0;
  Work boundary_size_ = 0;
  std::int64_t domain_scale_ = 0;  // 0 unless each domain is a range of parts
  int steps_ = 1;
};

}  // namespace evencut::multilevel
