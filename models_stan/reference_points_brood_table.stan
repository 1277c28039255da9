// A Ricker curve through a brood table that is taken as exact, with or without AR(1) residuals.
functions {
#include functions/ricker.stan
}
data {
  int<lower=2> M;                          // broods
  vector[M] log_spawners;
  vector[M] log_recruits;
  array[M] int<lower=1> gap;
  int<lower=0, upper=1> ar1;
  real<lower=0, upper=1> phi_limit;
  vector[2] log_alpha_prior;               // each prior is a location and a scale
  int<lower=0, upper=1> lognormal_beta;
  vector[2] beta_prior;
  real<lower=0> sigma_scale;
}
transformed data {
  vector[M] spawners = exp(log_spawners);
  vector[M] log_ratio = log_recruits - log_spawners;
  real mean_spawners = mean(spawners);
}
parameters {
  real level;                              // ln R/S at the mean escapement, which beta hardly moves
  real<lower=0> beta;
  real<lower=0> sigma;
  vector<lower=-phi_limit, upper=phi_limit>[ar1] carry;
}
transformed parameters {
  real log_alpha = level + beta * mean_spawners;
  real phi = sum(carry);
}
model {
  target += residuals_lpdf(log_ratio - log_alpha + beta * spawners | gap, sigma, phi);
  target += curve_prior(log_alpha, beta, sigma, log_alpha_prior, lognormal_beta, beta_prior, sigma_scale);
}
