// Sibling power regressions, one for each age (Bernard and Jones 2014, appendix A1).
functions {
#include functions/power_bounds.stan
}
data {
  int<lower=1> A;                          // ages
  int<lower=1> N;                          // rows of all the regressions
  array[N] int<lower=1, upper=A> age;
  vector[N] x;                             // ln of the sibling count
  vector[N] y;                             // ln of the count
  vector[A] centre;                        // each age's mean x
  vector<lower=0>[A] limit;                // bound on each intercept
}
transformed data {
  vector[N] centred = x - centre[age];
}
parameters {
  vector<lower=level_lower(centre, limit), upper=level_upper(centre, limit)>[A] level;
  vector<lower=slope_lower(level, centre, limit), upper=slope_upper(level, centre, limit)>[A] slope;
  vector<lower=0>[A] precision;
}
model {
  precision ~ gamma(0.001, 0.001);
  y ~ normal(level[age] + slope[age] .* centred, inv_sqrt(precision)[age]);
}
