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
}
parameters {
  real<lower=log(0.01)> log_alpha;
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
      latent += sqrt(error_ratio) * sigma * z;
      // Without a common distribution, the latent counts would drift to wherever they fit best.
      log_likelihood += std_normal_lpdf(z) + normal_lpdf(latent | spawner_mean[1], spawner_sd[1]);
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
}
