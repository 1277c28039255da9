"""The CmdStanPy engine. It uses only calls that CmdStanPy 1.3 and 2 both have."""

import io
import logging
import os
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
from filelock import FileLock

from salmoncast.domain.errors import Misconfigured, ModelFailure
from salmoncast.domain.series import Floats
from salmoncast.stan.posterior import CHAINS, Posterior, Run, Transitions
from salmoncast.stan.programs import source_hash

VERSION = "2.39.0"
"""What `salmoncast stan install` fetches, the image holds and CI tests."""
OLDEST_FOR_CMDSTANPY_2 = (2, 37)
"""CmdStanPy 2 builds a program with an older CmdStan, and then refuses to run it."""
_EXE = ".exe" if sys.platform == "win32" else ""


def find_cmdstan() -> Path | None:
    """CmdStan's folder. One that `CMDSTAN` names but that is unusable is an error, not a reason to go on."""
    if not os.environ.get("CMDSTAN") and not any(Path.home().glob(".cmdstan/cmdstan-*")):
        return None  # spares the import, which takes pandas with it
    try:
        return Path(_cmdstanpy().cmdstan_path())
    except ValueError as error:
        raise Misconfigured(f"CmdStan cannot be used: {error}") from error


def why_too_old(home: Path) -> str | None:
    """The cause and the fix, if the installed CmdStanPy cannot drive this CmdStan."""
    found, driver = _version(home), version("cmdstanpy")
    if found is None or found >= OLDEST_FOR_CMDSTANPY_2 or driver.startswith("1."):
        return None
    return (
        f"CmdStan {_dotted(found)} in {home} is too old for CmdStanPy {driver}, which needs "
        f"{_dotted(OLDEST_FOR_CMDSTANPY_2)} or later. Run `salmoncast stan install` and unset CMDSTAN, "
        'or keep this CmdStan and run `pip install "cmdstanpy<2"`.'
    )


def install_cmdstan(cores: int) -> None:
    """Download and build CmdStan in `~/.cmdstan`."""
    cmdstanpy = _cmdstanpy()
    with _overheard() as said:  # it catches every failure, and gives the reason only to its log
        installed = cmdstanpy.install_cmdstan(version=VERSION, cores=cores)
    if not installed:
        raise Misconfigured(
            f"CmdStan {VERSION} could not be installed. It needs a route to GitHub, make and a C++ compiler. "
            f"The embedded engine works without it. CmdStanPy said: {said.getvalue().strip() or 'nothing.'}"
        )


@dataclass(frozen=True)
class CmdStan:
    home: Path
    cache: Path

    @property
    def name(self) -> str:
        return f"cmdstan {_dotted(_version(self.home) or ())}".strip()

    def cached(self, source: Path) -> Path:
        """Where the executable is kept. It links to libraries in `home`, so that is part of its key."""
        return self.cache / f"{source.stem}-{source_hash(source, f'{self.home} {self.name}')}{_EXE}"

    def compile(self, source: Path) -> Path:
        """Build once, however many processes ask. The executable appears whole or not at all."""
        executable = self.cached(source)
        if executable.exists():
            return executable
        try:
            self.cache.mkdir(parents=True, exist_ok=True)
            with FileLock(f"{executable}.lock"):
                if not executable.exists():
                    self._build(source, executable)
        except (OSError, ValueError) as error:
            raise Misconfigured(f"CmdStan could not build {source.name} in {self.cache}: {error}") from error
        return executable

    def sample(self, source: Path, run: Run, variables: Sequence[str]) -> Posterior:
        cmdstanpy, executable = _cmdstanpy(), self.compile(source)
        with tempfile.TemporaryDirectory(prefix="salmoncast-stan-") as scratch:
            data = str(Path(scratch, "data.json"))
            cmdstanpy.write_stan_json(data, run.data)
            try:
                fit = cmdstanpy.CmdStanModel(exe_file=str(executable)).sample(
                    data=data,
                    chains=CHAINS,
                    parallel_chains=run.parallel_chains,
                    seed=run.seed,
                    iter_warmup=run.sampler.warmup,
                    iter_sampling=run.draws_per_chain,
                    adapt_delta=run.sampler.adapt_delta,
                    max_treedepth=run.sampler.max_depth,
                    inits=run.sampler.init_radius,
                    output_dir=scratch,
                    sig_figs=12,
                    show_progress=False,
                )
            except (RuntimeError, ValueError) as error:
                reason = str(error).replace(scratch, "").split("Command and output files")[0].strip()
                raise ModelFailure(f"Stan could not sample {source.stem}: {reason}") from error
            draws = {name: fit.stan_variable(name) for name in variables}
            e_bfmi = _lowest_e_bfmi(fit.method_variables()["energy__"])
            transitions = Transitions(int(sum(fit.divergences)), int(sum(fit.max_treedepths)), e_bfmi)
            return Posterior(draws, transitions, self.name)

    def _build(self, source: Path, executable: Path) -> None:
        # The name is fixed, so that the next build clears whatever a killed one left.
        scratch = executable.with_suffix(".build").resolve()
        shutil.rmtree(scratch, ignore_errors=True)
        try:
            shutil.copytree(source.parent, scratch, copy_function=shutil.copyfile)
            options = {"include-paths": [str(scratch)]}  # CmdStanPy 1.3 does not add the program's folder
            built = _cmdstanpy().compile_stan_file(scratch / source.name, stanc_options=options)
            Path(built).replace(executable)
        finally:
            shutil.rmtree(scratch, ignore_errors=True)


def _lowest_e_bfmi(energy: Floats) -> float:
    """`energy` has a column for each chain. CmdStan gives this figure only inside a sentence."""
    steps, spread = np.diff(energy, axis=0), energy - energy.mean(axis=0)
    with np.errstate(invalid="ignore"):
        return float(((steps**2).sum(axis=0) / (spread**2).sum(axis=0)).min())


def _version(home: Path) -> tuple[int, int] | None:
    """Major and minor, from the makefile, as CmdStanPy reads them."""
    try:
        makefile = (home / "makefile").read_text(encoding="utf-8", errors="replace")
    except OSError:
        return None
    found = re.search(r"CMDSTAN_VERSION := (\d+)\.(\d+)", makefile)
    return (int(found[1]), int(found[2])) if found else None


def _dotted(numbers: tuple[int, ...]) -> str:
    return ".".join(map(str, numbers))


@contextmanager
def _overheard() -> Iterator[io.StringIO]:
    """CmdStanPy's warnings and errors, gathered in place of being silenced."""
    logger, said = logging.getLogger("cmdstanpy"), io.StringIO()
    handler = logging.StreamHandler(said)
    handler.setLevel(logging.WARNING)
    before = logger.disabled, logger.propagate, logger.handlers
    logger.disabled, logger.propagate, logger.handlers = False, False, [handler]
    try:
        yield said
    finally:
        logger.disabled, logger.propagate, logger.handlers = before


def _cmdstanpy() -> Any:
    import cmdstanpy

    # It narrates every chain. What matters reaches users as errors and warnings.
    logging.getLogger("cmdstanpy").disabled = True
    return cmdstanpy
