"""The engine that needs no toolchain: Stan's compiler and sampler in the `stanli` wheel."""

from collections.abc import Sequence
from functools import cache
from importlib.metadata import version
from pathlib import Path

from salmoncast.domain.errors import ModelFailure
from salmoncast.stan.posterior import CHAINS, Posterior, Run, Transitions
from salmoncast.stan.programs import source_hash

_installed = cache(version)


class Embedded:
    @property
    def name(self) -> str:
        return f"embedded (stanli {_installed('stanli')})"

    def sample(self, source: Path, run: Run, variables: Sequence[str]) -> Posterior:
        import stanli

        try:
            model = stanli.Model(
                mir=_translated(source, source_hash(source, "")), data=dict(run.data), seed=run.seed
            )
            fit = model.sample(
                chains=CHAINS,
                seed=run.seed,
                warmup=run.sampler.warmup,
                samples=run.draws_per_chain,
                delta=run.sampler.adapt_delta,
                max_depth=run.sampler.max_depth,
                init_radius=run.sampler.init_radius,
                parallel_chains=run.parallel_chains,
                refresh=0,
            )
        except (RuntimeError, ValueError) as error:
            raise ModelFailure(f"Stan could not sample {source.stem}: {error}") from error
        by_chain = {name: fit.draws(name) for name in variables}
        draws = {name: values.reshape(-1, *values.shape[2:]) for name, values in by_chain.items()}
        transitions = Transitions(
            int(sum(fit.divergences)), int(sum(fit.max_treedepth_hits)), float(fit.ebfmi().min())
        )
        return Posterior(draws, transitions, self.name)


@cache
def _translated(source: Path, _hash: str) -> str:
    """The compiler's output, made once for each version of a program, which may be run often."""
    import stanli

    return str(stanli.stan_to_mir(source.read_text(encoding="utf-8"), include_paths=[str(source.parent)]))
