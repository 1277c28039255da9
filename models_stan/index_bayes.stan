// A preseason forecast of an index tau, updated by an indicator x (Chinook Technical Committee 1997).
data {
  int<lower=1> M;                          // years with a preseason forecast z
  vector[M] preseason_error;               // ln(z / tau)
  real log_preseason;                      // this year's ln z

  int<lower=1> N;                          // years with the indicator
  int<lower=1> K;
  matrix[N, K] design;                     // any basis of the regression's terms
  vector[N] log_indicator;

  // This year's row of the design is row_at_preseason + (ln tau - ln z) * row_slope.
  vector[K] row_at_preseason;
  vector[K] row_slope;
  int<lower=0, upper=1> observed;          // whether this year's indicator is in yet
  real log_value;
}
parameters {
  real<lower=0> s;                         // flat prior
  real standard_index;
  vector[K] b;                             // flat priors
  real log_sigma;                          // flat, so p(sigma) is proportional to 1 / sigma
}
transformed parameters {
  real log_index = log_preseason + square(s) / 2 + s * standard_index;
}
model {
  real sigma = exp(log_sigma);
  preseason_error ~ normal(-square(s) / 2, s);
  standard_index ~ std_normal();
  log_indicator ~ normal(design * b, sigma);
  if (observed) {
    log_value ~ normal(dot_product(row_at_preseason + (log_index - log_preseason) * row_slope, b), sigma);
  }
}
