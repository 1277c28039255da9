// The regressions of sibling_bayes.stan, run on the true counts behind estimates that carry error.
functions {
#include functions/power_bounds.stan
}
data {
  int<lower=1> C;                          // counts: one for each year and age that is used
  vector[C] estimate;                      // on the log scale
  vector<lower=0>[C] error;                // its SD, the root of ln(1 + cv^2)

  int<lower=1> A;                          // ages with a regression
  int<lower=1> N;                          // rows of all the regressions
  array[N] int<lower=1, upper=A> age;
  array[N] int<lower=1, upper=C> response;
  int<lower=1> K;                          // most siblings in a row; C + 1 fills unused places
  array[K, N] int<lower=1, upper=C + 1> sibling;
  vector[A] centre;
  vector<lower=0>[A] limit;

  int<lower=1> G;                          // ages whose counts no regression explains
  int<lower=1> R;                          // such counts
  array[R] int<lower=1, upper=C> root;
  array[R] int<lower=1, upper=G> group;
  vector[G] group_centre;
}
transformed data {
  vector[A] reach = limit ./ abs(centre);
}
parameters {
  vector[C] z;
  vector<lower=level_lower(centre, limit), upper=level_upper(centre, limit)>[A] level;
  vector<lower=slope_lower(level, centre, reach), upper=slope_upper(level, centre, reach)>[A] slope;
  vector[A] log_precision;
  vector[G] group_offset;
  vector<lower=0>[G] group_precision;
}
model {
  vector[C] latent = estimate + error .* z;
  vector[C + 1] count = append_row(exp(latent), 0);
  vector[N] pooled = count[sibling[1]];
  for (k in 2:K) {
    pooled += count[sibling[k]];
  }

  z ~ std_normal();                        // each estimate is normal about its latent value
  target += 0.001 * sum(log_precision - exp(log_precision));  // Gamma(0.001, 0.001), on the log scale
  group_precision ~ gamma(0.001, 0.001);
  target += normal_lpdf(latent[root] | (group_centre + group_offset)[group], inv_sqrt(group_precision)[group]);
  target += normal_lpdf(latent[response] | level[age] + slope[age] .* (log(pooled) - centre[age]),
                                           exp(-log_precision / 2)[age]);
}
