// Sibling power regressions, one for each age (Bernard and Jones 2014, appendix A1).
// The likelihood is written with each regression's sufficient statistics, so years cost nothing.
// Each precision is integrated out and drawn afterwards, which leaves the same posterior with no funnel.
functions {
#include functions/power_bounds.stan

// The rate of each precision's gamma posterior, for a line that is this far from the least-squares one.
vector rate_at(vector level_gap, vector slope_gap, vector rate, vector half_n, vector half_spread) {
  return rate + half_n .* square(level_gap) + half_spread .* square(slope_gap);
}
}
data {
  int<lower=1> A;                          // ages
  vector<lower=1>[A] n;                    // years
  vector[A] centre;                        // mean of ln x
  vector<lower=0>[A] spread;               // its sum of squares about that mean
  vector[A] fitted_level;                  // the least-squares fit of ln y
  vector[A] fitted_slope;
  vector<lower=0>[A] residual;             // its residual sum of squares
  vector<lower=0>[A] limit;                // bound on the intercept
}
transformed data {
  vector[A] lowest = level_lower(centre, limit);
  vector[A] highest = level_upper(centre, limit);
  vector[A] reach = limit ./ abs(centre);
  // Gamma(0.001, 0.001) on each precision, joined with the likelihood.
  vector[A] shape = 0.001 + n / 2;
  vector[A] rate = 0.001 + residual / 2;
  vector[A] half_n = n / 2;
  vector[A] half_spread = spread / 2;
}
parameters {
  vector<lower=lowest, upper=highest>[A] level;
  vector<lower=slope_lower(level, centre, reach), upper=slope_upper(level, centre, reach)>[A] slope;
}
model {
  target += -dot_product(shape,
                         log(rate_at(level - fitted_level, slope - fitted_slope, rate, half_n, half_spread)));
}
generated quantities {
  vector[A] log_precision = log(to_vector(
      gamma_rng(shape, rate_at(level - fitted_level, slope - fitted_slope, rate, half_n, half_spread))));
}
