#include "subdomains/minconn.hpp"

#include <cmath>

#include "subdomains/separation.hpp"
#include "subdomains/settling.hpp"

namespace evencut::subdomains {

std::vector<Part> lower_max_degree(const Request& request, std::vector<Part> parts,
                                   const Parameters& parameters, std::uint64_t seed,
                                   const Control& control) {
  Subdomains state(request, std::move(parts));
  SplitMix rng(seed);
  const int first_degree = state.contacts().max_degree();
  const double first_value = state.value();
  const auto affordable = [&](int degree) {
    const double rise = std::pow(1.0 * first_degree / degree, parameters.elasticity);
    return first_value * std::max(rise, parameters.first_rise);
  };
  int degree = first_degree, failures = 0;
  int step = std::max(1, static_cast<int>(parameters.step_fraction * degree));
  while (degree > 1 && failures <= parameters.retries && state.work() < parameters.budget &&
         !control.stopped()) {
    const int target = std::max(1, degree - step);
    const double max_value = affordable(target);
    const double raw_limit = max_value + parameters.recovery * (max_value - first_value);
    bool is_reached = separate(state, target, raw_limit, parameters, rng);
    bool ok = state.contacts().max_degree() < degree && settle(state, parameters, rng);
    const int reached = state.contacts().max_degree();
    if (ok && state.value() <= affordable(std::max(1, reached))) {
      state.commit();
      degree = reached;
      if (!is_reached) step = (step + 1) / 2;
    } else {
      state.roll_back(0);
      failures += step == 1;
      step = (step + 1) / 2;
    }
  }
  return state.partition().parts();
}

}  // namespace evencut::subdomains
