// The fields of `Minconn` in compat/parameters.py, which says what each means.
#pragma once

#include "core/control.hpp"

namespace evencut::subdomains {

struct Parameters {
  Work budget;
  double base_rise, rise_per_neighbour, first_rise, recovery, step_fraction, step_work, advance;
  int planar_degree, retries, tried_contacts, bridges, sideways;
  double contact_cost, overload_cost, hop_cost;
  int outlets, balancing_rounds, sweeps;
  double hot, cold, stiffness;
  Work search_work;
};

}  // namespace evencut::subdomains
