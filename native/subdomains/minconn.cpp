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
    const int fewer = first_degree - degree;
    const double rise = std::min(parameters.base_rise + parameters.rise_per_neighbour * fewer,
                                 std::sqrt(1.0 * first_degree / degree) - 1);
    return first_value *
           (1 + std::max(rise, fewer > 1 ? parameters.base_rise : parameters.first_rise));
  };
  bool is_careful = false;  // after a failure, the balance is restored contact by contact
  int degree = first_degree, failures = 0;
  const auto first_step = [&](int degree) {
    return 1 + static_cast<int>(parameters.step_fraction *
                                std::max(0, degree - parameters.planar_degree));
  };
  int step = first_step(degree);
  while (degree > 1 && failures <= parameters.retries && state.work() < parameters.budget &&
         !control.stopped()) {
    const int target = std::max(1, degree - step);
    const double max_value = affordable(target);
    const double raw_limit = max_value + parameters.recovery * (max_value - first_value);
    const double left = static_cast<double>(parameters.budget - state.work());
    const Work max_work = state.work() + static_cast<Work>(parameters.step_work * left);
    const bool is_reached =
        separate(state, {target, raw_limit, max_work, is_careful}, parameters, rng);
    const bool is_settled =
        state.contacts().max_degree() < degree && settle(state, parameters, rng);
    const int reached = state.contacts().max_degree();
    if (is_settled && state.value() <= affordable(std::max(1, reached))) {
      state.commit();
      degree = reached;
      step = std::min(is_reached ? step : (step + 1) / 2, first_step(degree));
    } else {
      state.roll_back(0);
      failures += step == 1;
      is_careful |= !is_settled;
      step = (step + 1) / 2;
    }
  }
  return state.partition().parts();
}

}  // namespace evencut::subdomains
