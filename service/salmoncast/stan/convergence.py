"""R-hat and bulk effective sample size, as Vehtari et al. (2021) define them and Stan computes them.

Stan's own summary also finds quantiles and tail sizes, which would take a tenth of a forecast's time.
"""

import math

import numpy as np
from scipy import special

from salmoncast.domain.series import Floats


def r_hat_and_ess(chains: Floats) -> tuple[float, float]:
    """`chains` has a row for each chain of one variable. Both are NaN if its draws are all the same."""
    length = chains.shape[1] // 2
    halves = np.concatenate([chains[:, :length], chains[:, -length:]])
    if not np.isfinite(halves).all() or np.ptp(halves) == 0:
        return math.nan, math.nan
    bulk, tails = _normal_scores(halves), _normal_scores(np.abs(halves - np.median(halves)))
    return max(_r_hat(bulk), _r_hat(tails)), _effective_size(bulk)


def _normal_scores(draws: Floats) -> Floats:
    """Each draw's rank among them all, as a normal quantile (equation 14). Ties share their mean rank."""
    _, place, counts = np.unique(draws.ravel(), return_inverse=True, return_counts=True)
    ranks = np.cumsum(counts) - (counts - 1) / 2
    return np.asarray(special.ndtri((ranks - 3 / 8) / (draws.size + 1 / 4))[place].reshape(draws.shape))


def _variances(chains: Floats) -> tuple[float, float]:
    """The variance within chains, and the estimate that adds the variance between them (equation 3)."""
    length, within = chains.shape[1], float(chains.var(axis=1, ddof=1).mean())
    return within, within * (length - 1) / length + float(chains.mean(axis=1).var(ddof=1))


def _r_hat(chains: Floats) -> float:
    within, overall = _variances(chains)
    if not within:  # each chain is stuck at one value
        return math.inf if overall else 1.0
    return math.sqrt(overall / within)


def _effective_size(chains: Floats) -> float:
    """Autocorrelations are summed in pairs, while those stay positive, and held from rising (section 3.2)."""
    length = chains.shape[1]
    padded = 2 ** math.ceil(math.log2(2 * length))
    power = np.abs(np.fft.rfft(chains - chains.mean(axis=1, keepdims=True), padded)) ** 2
    autocovariance = np.fft.irfft(power.mean(axis=0))[:length] / length
    within, overall = _variances(chains)
    correlation = 1 - (within - autocovariance) / overall
    correlation[0] = 1
    pairs = correlation[: (length - 2) // 2 * 2].reshape(-1, 2).sum(axis=1)
    kept = int(np.argmax(pairs <= 0)) if (pairs <= 0).any() else len(pairs) - 1
    time = 2 * np.minimum.accumulate(pairs[:kept]).sum() - 1 + max(correlation[2 * kept], 0)
    return float(chains.size / max(time, 1 / math.log10(chains.size)))
