// An age-structured state-space Ricker model, after Fleischman, Catalano, Clark and Bernard (2013).
//
// The model is stated by brood: recruits R, age shares p ~ Dirichlet, and each year's harvest rate U ~ beta.
// It is sampled by return year, where the data are, as ln S, ln H and the log-ratios of the ages. The map to
// (ln R, the log-ratios of p, logit U) has a Jacobian of 1, so the densities are written in those terms.
functions {
#include functions/ricker.stan
}
data {
  int<lower=1> Y;                          // return years
  int<lower=1> A;                          // ages. Brood b returns at the a-th age in year b + a - A
  int<lower=2> M;                          // broods on the curve
  array[M] int<lower=1> fitted;
  array[M] int<lower=1, upper=Y> parents;  // the year in which each was spawned
  array[M] int<lower=1> gap;
  array[Y + A - 1 - M] int<lower=1> unfitted;
  vector[2] unfitted_prior;                // of their ln R. Each prior is a location and a scale

  // Logs of the counts, each with one over its SD. A weight of zero is a missing count.
  vector[Y] seen_spawners;
  vector[Y] spawners_weight;
  vector[Y] seen_harvest;
  vector[Y] harvest_weight;
  vector[Y] seen_run;
  vector[Y] run_weight;
  matrix[Y, A] aged;                       // the sample size times each age's share

  // Roughly where each state lies, and how widely. These speed the sampler and change no posterior.
  vector[Y] spawners_centre;
  vector[Y] spawners_scale;
  vector[Y] harvest_centre;
  vector[Y] harvest_scale;
  vector[Y * (A - 1)] ratio_centre;
  vector[Y * (A - 1)] ratio_scale;
  vector[A * (A - 1)] outside_centre;      // the cells of the brood table before the first year and after the last

  // Tables are filled by column. Place 1 is a year's commonest age, whose log-ratio is zero.
  array[Y * A] int<lower=1> ratio_place;
  array[(Y + A - 1) * A] int<lower=1> cell_place;

  int<lower=0, upper=1> ar1;
  real<lower=0, upper=1> phi_limit;
  vector[2] log_alpha_prior;
  int<lower=0, upper=1> lognormal_beta;
  vector[2] beta_prior;
  real<lower=0> sigma_scale;
}
transformed data {
  int B = Y + A - 1;
  real mean_spawners = mean(exp(spawners_centre));
  vector[A] ones = rep_vector(1, A);
}
parameters {
  real level;                              // ln R/S at the mean escapement, which beta hardly moves
  real<lower=0> beta;
  real<lower=0> sigma;
  vector<lower=-phi_limit, upper=phi_limit>[ar1] carry;
  simplex[A] maturity;
  vector<lower=0, upper=1>[A > 1] maturity_spread;  // one over the root of the Dirichlet's concentration
  real<lower=0, upper=1> rate_mean;
  real<lower=0, upper=1> rate_spread;               // the same, of the harvest rates' beta distribution
  // These have SDs near 1, and those above nearer 0.15. Warm-up is far quicker when they look alike to Stan.
  vector<multiplier=7>[Y] spawners_z;
  vector<multiplier=7>[Y] harvest_z;
  vector<multiplier=7>[Y * (A - 1)] ratio_z;
  vector<multiplier=7>[A * (A - 1)] outside_z;
}
transformed parameters {
  real log_alpha = level + beta * mean_spawners;
  real phi = sum(carry);
  vector[Y] log_spawners = spawners_centre + spawners_scale .* spawners_z;
  vector[B] log_recruits;
  real log_density;                        // of the counts, the ages and the harvest rates
  {
    vector[Y] log_harvest = harvest_centre + harvest_scale .* harvest_z;
    vector[Y] log_run = log(exp(log_spawners) + exp(log_harvest));
    real caught = rate_mean / square(rate_spread);
    real escaped = (1 - rate_mean) / square(rate_spread);
    log_density = caught * sum(log_harvest - log_run) + escaped * sum(log_spawners - log_run)
                  - Y * lbeta(caught, escaped)
                  - 0.5 * (dot_self((log_spawners - seen_spawners) .* spawners_weight)
                           + dot_self((log_harvest - seen_harvest) .* harvest_weight)
                           + dot_self((log_run - seen_run) .* run_weight));
    if (A == 1) {
      log_recruits = log_run;
    } else {
      matrix[Y, A] ratios = to_matrix(append_row(0, ratio_centre + ratio_scale .* ratio_z)[ratio_place], Y, A);
      matrix[Y, A] log_shares = ratios - rep_matrix(log(exp(ratios) * ones), A);
      vector[Y * A] inside = to_vector(log_shares + rep_matrix(log_run, A));
      matrix[B, A] cells = to_matrix(append_row(inside, outside_centre + outside_z)[cell_place], B, A);
      real concentration = inv_square(maturity_spread[1]);
      log_recruits = log(exp(cells) * ones);
      log_density += sum(aged .* log_shares)
                     + concentration * (sum(cells * maturity) - sum(log_recruits))
                     + B * (lgamma(concentration) - sum(lgamma(concentration * maturity)));
    }
  }
}
model {
  vector[M] parent = log_spawners[parents];
  target += log_density;
  target += residuals_lpdf(log_recruits[fitted] - parent - log_alpha + beta * exp(parent) | gap, sigma, phi);
  target += normal_lpdf(log_recruits[unfitted] | unfitted_prior[1], unfitted_prior[2]);
  target += curve_prior(log_alpha, beta, sigma, log_alpha_prior, lognormal_beta, beta_prior, sigma_scale);
}
