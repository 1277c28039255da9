// Sibling power regressions, one for each age (Bernard and Jones 2014, appendix A1).
// The likelihood is written with each regression's sufficient statistics, so years cost nothing.
functions {
#include functions/power_bounds.stan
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
  // Gamma(0.001, 0.001) on each precision, taken to the log scale and joined with the likelihood.
  vector[A] shape = 0.001 + n / 2;
  vector[A] rate = 0.001 + residual / 2;
  vector[A] half_n = n / 2;
  vector[A] half_spread = spread / 2;
}
parameters {
  vector<lower=lowest, upper=highest>[A] level;
  vector<lower=slope_lower(level, centre, reach), upper=slope_upper(level, centre, reach)>[A] slope;
  vector[A] log_precision;
}
model {
  target += dot_product(shape, log_precision)
            - dot_product(exp(log_precision),
                          rate + half_n .* square(level - fitted_level)
                          + half_spread .* square(slope - fitted_slope));
}
