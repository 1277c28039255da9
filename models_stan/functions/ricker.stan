// What the two programs for reference points share: ln R = ln S + ln alpha - beta S + e.
// Counts are in units of the largest escapement.

// The residuals e of the fitted broods, in order, as a stationary AR(1). `gap` is the number of steps back to
// the brood before: 1 for neighbours, more across missing broods. It is unused for the first brood.
real residuals_lpdf(vector e, array[] int gap, real sigma, real phi) {
  int M = rows(e);
  int widest = max(gap);
  real spread = sigma / sqrt(1 - square(phi));
  real first = normal_lpdf(e[1] | 0, spread);
  if (widest == 1) {
    return first + normal_lpdf(e[2:M] | phi * e[1:(M - 1)], sigma);
  } else {
    vector[widest] powers;
    powers[1] = phi;
    for (k in 2:widest) {
      powers[k] = powers[k - 1] * phi;
    }
    vector[M - 1] carried = powers[gap[2:M]];
    return first + normal_lpdf(e[2:M] | carried .* e[1:(M - 1)], spread * sqrt(1 - square(carried)));
  }
}

// A `lognormal_beta` prior is the same as a lognormal one on Smax = 1 / beta. Otherwise it is half-normal.
real curve_prior(real log_alpha, real beta, real sigma, vector log_alpha_prior, int lognormal_beta,
                 vector beta_prior, real sigma_scale) {
  real others = normal_lpdf(log_alpha | log_alpha_prior[1], log_alpha_prior[2])
                + normal_lpdf(sigma | 0, sigma_scale);
  if (lognormal_beta) {
    return others + lognormal_lpdf(beta | beta_prior[1], beta_prior[2]);
  } else {
    return others + normal_lpdf(beta | beta_prior[1], beta_prior[2]);
  }
}
