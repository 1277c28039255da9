// The power model ln y = a + b ln x has the priors a ~ U(-limit, limit) and b ~ U(0, 2).
// It is sampled as level = a + b * centre, with centre the mean of ln x, which takes away the
// correlation between a and b. These bounds give (level, b) the same uniform prior.

vector level_lower(vector centre, vector limit) {
  return fmin(0, 2 * centre) - limit;
}

vector level_upper(vector centre, vector limit) {
  return fmax(0, 2 * centre) + limit;
}

// The same as fmax(0, x), whose gradient is far slower on the embedded engine.
vector positive_part(vector x) {
  return 0.5 * (x + abs(x));
}

// reach is limit / |centre|, so no element of centre may be zero.
vector slope_lower(vector level, vector centre, vector reach) {
  return positive_part(level ./ centre - reach);
}

vector slope_upper(vector level, vector centre, vector reach) {
  return 2 - positive_part(2 - reach - level ./ centre);
}
