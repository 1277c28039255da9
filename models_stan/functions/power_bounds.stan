// The power model ln y = a + b ln x has the priors a ~ U(-limit, limit) and b ~ U(0, 2).
// It is sampled as level = a + b * centre, with centre the mean of ln x, which takes away the
// correlation between a and b. These bounds give (level, b) the same uniform prior.

vector level_lower(vector centre, vector limit) {
  return fmin(0, 2 * centre) - limit;
}

vector level_upper(vector centre, vector limit) {
  return fmax(0, 2 * centre) + limit;
}

// reach is limit / |centre|, so no element of centre may be zero.
vector slope_lower(vector level, vector centre, vector reach) {
  return fmax(0, level ./ centre - reach);
}

vector slope_upper(vector level, vector centre, vector reach) {
  return fmin(2, level ./ centre + reach);
}
