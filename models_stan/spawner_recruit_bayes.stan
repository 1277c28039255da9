// Ricker with covariates, R = alpha S exp(-beta S + X k + e) (Adkison 2002).
// Spawners may be counted with error (Brannian, Mathisen and McCaughran 1982, appendix C).
data {
  int<lower=1> N;                          // broods that have returned
  vector[N] log_recruits;                  // in units of the mean escapement
  vector[N + 1] log_spawners;              // the same; the last is the brood to forecast
  int<lower=0> K;
  matrix[N + 1, K] covariates;             // standardised on the N broods
  real<lower=0> error_ratio;               // variance of the error in ln S, over that of e
}
transformed data {
  int uncertain = error_ratio > 0;
  // With no ceiling at all, a flat prior on alpha leaves the posterior improper.
  real highest = fmax(max(log_recruits - log_spawners[1:N]), 0) + log(1000);
}
parameters {
  real<lower=log(0.01), upper=highest> log_alpha;
  real<lower=0> beta;
  vector[K] k;
  real log_sigma;                          // flat, so p(sigma) is proportional to 1 / sigma
  vector[uncertain * (N + 1)] z;
  vector[uncertain] spawner_mean;
  vector<lower=0>[uncertain] spawner_sd;
}
transformed parameters {
  real location;                           // expected ln R of the brood to forecast
  real log_likelihood;
  {
    real sigma = exp(log_sigma);
    vector[N + 1] latent = log_spawners;
    vector[N + 1] expected;
    log_likelihood = 0;
    if (uncertain) {
      // True log counts share a normal distribution, or they would drift to wherever they fit best.
      // It is factored as p(count) p(true | count), which leaves the sampler no funnel.
      real error_variance = error_ratio * square(sigma);
      real variance = square(spawner_sd[1]) + error_variance;
      real reliability = square(spawner_sd[1]) / variance;
      latent = spawner_mean[1] + reliability * (log_spawners - spawner_mean[1])
               + sqrt(reliability * error_variance) * z;
      log_likelihood += std_normal_lpdf(z) + normal_lpdf(log_spawners | spawner_mean[1], sqrt(variance));
    }
    expected = log_alpha + latent - beta * exp(latent);
    if (K > 0) {
      expected += covariates * k;
    }
    log_likelihood += normal_lpdf(log_recruits | expected[1:N], sigma);
    location = expected[N + 1];
  }
}
model {
  target += log_alpha;                     // flat on alpha itself
  target += log_likelihood;
  // If the true counts could all be equal, nothing would hold beta.
  spawner_sd ~ lognormal(log(sd(log_spawners)), 0.3);
}
