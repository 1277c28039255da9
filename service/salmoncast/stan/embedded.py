"""The engine that needs no toolchain: Stan's compiler and sampler in the `stanli` wheel."""

from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

from salmoncast.domain.errors import ModelFailure
from salmoncast.stan.posterior import CHAINS, WARMUP, Posterior, Run


class Embedded:
    @property
    def name(self) -> str:
        return f"embedded (stanli {version('stanli')})"

    def sample(self, source: Path, run: Run, variables: Sequence[str]) -> Posterior:
        import stanli

        try:
            model = stanli.Model(
                stan_file=str(source), data=dict(run.data), include_paths=[str(source.parent)], seed=run.seed
            )
            fit = model.sample(
                chains=CHAINS,
                seed=run.seed,
                warmup=WARMUP,
                samples=run.draws_per_chain,
                delta=run.adapt_delta,
                parallel_chains=run.parallel_chains,
                refresh=0,
            )
        except (RuntimeError, ValueError) as error:
            raise ModelFailure(f"Stan could not sample {source.stem}: {error}") from error
        by_chain = {name: fit.draws(name) for name in variables}
        draws = {name: values.reshape(-1, *values.shape[2:]) for name, values in by_chain.items()}
        return Posterior(draws, int(sum(fit.divergences)), self.name)
