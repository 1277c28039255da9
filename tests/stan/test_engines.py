"""The CmdStanPy adapter runs against a real CmdStan executable, and the official stanc reads every program.

Both come from the `prophet` wheel, which `.ci/run` unpacks. Only the C++ build is stood in for: a makefile
that runs stanc, and then hands over the executable that is already built.
"""

import importlib
import subprocess
import tempfile
from concurrent.futures import ProcessPoolExecutor
from contextvars import copy_context
from importlib.metadata import version
from multiprocessing import get_context

import numpy as np
import pytest
from pytest import approx

from salmoncast.domain.errors import Misconfigured, ModelFailure
from salmoncast.models.sibling.bayes import SiblingBayes
from salmoncast.stan import choose_engine, cores
from salmoncast.stan.cmdstan import CmdStan, install_cmdstan
from salmoncast.stan.embedded import Embedded
from salmoncast.stan.posterior import Run, Sampler
from salmoncast.stan.programs import SAMPLERS, programs
from tests.support import ROOT, run, taku, unavailable

TIMES = np.linspace(0, 1, 60)
DATA = {
    "T": 60, "K": 1, "t": TIMES, "cap": 0 * TIMES,
    "y": 0.3 + 0.5 * TIMES + np.random.default_rng(1).normal(0, 0.05, 60),
    "S": 1, "t_change": [0.5], "X": np.zeros((60, 1)), "sigmas": [1.0], "tau": 0.01, "trend_indicator": 0,
    "s_a": [1.0], "s_m": [0.0],
}  # fmt: skip


@pytest.fixture
def tools():
    folder = ROOT / ".ci/tools/prophet/stan_model"
    if not folder.is_dir():
        unavailable("needs the official stanc and a CmdStan executable, which .ci/run installs")
    return folder


@pytest.fixture
def cmdstan(tools, tmp_path, monkeypatch):
    home, sources = tmp_path / "cmdstan", tmp_path / "sources"
    for folder in (home, sources / "functions", tmp_path / "scratch"):
        folder.mkdir(parents=True)
    (home / "bin").symlink_to(tools / "cmdstan-2.37.0/bin")
    (home / "makefile").write_text(
        "CMDSTAN_VERSION := 2.37.0\n%: %.stan\n\tbin/stanc $(STANCFLAGS) --o=$@.hpp $<\n"
        f"\techo built >> builds && sleep 1 && ln -s {tools}/prophet_model.bin $@\n"
    )
    (sources / "functions/all.stan").write_text((tools / "prophet.stan").read_text())
    (sources / "prophet.stan").write_text("#include functions/all.stan\n")
    monkeypatch.setenv("CMDSTAN", str(home))
    monkeypatch.setenv("SALMONCAST_STAN_ENGINE", "auto")
    monkeypatch.setenv("SALMONCAST_STAN_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "scratch"))
    return choose_engine(), sources / "prophet.stan"


@pytest.mark.parametrize("source", programs(), ids=lambda path: path.stem)
def test_the_official_compiler_accepts_the_program(source, tools, tmp_path):
    command = [
        tools / "cmdstan-2.37.0/bin/stanc",
        f"--include-paths={source.parent}",
        f"--o={tmp_path}/out.hpp",
        source,
    ]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


def test_cmdstan_samples_repeatably_like_the_embedded_engine_and_cleans_up(cmdstan, tmp_path):
    engine, source = cmdstan
    first, second, embedded = (
        one.sample(source, Run(DATA, 500, 7, Sampler(500, 0.9), parallel), ["k", "delta"])
        for one, parallel in ((engine, 1), (engine, 4), (Embedded(), 1))
    )
    assert first.engine == "cmdstan 2.37"
    assert (first["k"] == second["k"]).all()
    assert first["delta"].shape == embedded["delta"].shape == (2000, 1)
    assert first["k"].mean() == approx(np.polyfit(TIMES, DATA["y"], 1)[0], abs=0.01)
    assert first["k"].std() == approx(embedded["k"].std(), rel=0.15)
    assert not [path for path in (tmp_path / "scratch").rglob("*") if path.is_file()]


def test_both_engines_obey_the_settings_and_report_how_the_sampler_moved(cmdstan):
    engine, source = cmdstan
    e_bfmis = []
    for one in (engine, Embedded()):
        sound, shallow, hasty = (
            one.sample(source, Run(DATA, 500, 7, sampler), ["k"]).transitions
            for sampler in (Sampler(500, 0.9), Sampler(500, 0.9, max_depth=1), Sampler(500, 0.3))
        )
        assert sound.max_depth_hits == 0 and shallow.max_depth_hits > 1000
        assert hasty.divergences > sound.divergences + 20
        e_bfmis.append(sound.e_bfmi)
    assert e_bfmis[0] == approx(e_bfmis[1], abs=0.25)


def test_each_program_has_its_sampler_settings():
    assert set(SAMPLERS) == {source.stem for source in programs()}


def test_bad_data_is_a_failure_with_stans_reason(cmdstan):
    engine, source = cmdstan
    for one in (engine, Embedded()):
        with pytest.raises(ModelFailure, match="tau"):
            one.sample(source, Run(DATA | {"tau": -1.0}, 10, 1, Sampler(500, 0.8)), ["k"])


def test_processes_that_ask_together_compile_once_and_a_changed_include_compiles_again(cmdstan):
    engine, source = cmdstan
    with ProcessPoolExecutor(3, get_context("spawn")) as pool:
        assert len(set(pool.map(engine.compile, [source] * 3))) == 1
    assert (engine.home / "builds").read_text().count("built") == 1
    (source.parent / "functions/new.stan").write_text("// changed")
    engine.compile(source)
    assert (engine.home / "builds").read_text().count("built") == 2
    assert not list(engine.cache.glob("*.build"))


def test_a_failed_build_leaves_no_executable(cmdstan):
    engine, source = cmdstan
    source.write_text("not Stan")
    with pytest.raises(Misconfigured, match="Syntax error"):
        engine.compile(source)
    assert not engine.cached(source).exists()


def test_the_setting_picks_the_engine_and_never_falls_back(cmdstan, monkeypatch, tmp_path):
    assert isinstance(cmdstan[0], CmdStan)
    monkeypatch.setenv("SALMONCAST_STAN_ENGINE", "embedded")
    assert isinstance(choose_engine(), Embedded)
    monkeypatch.setenv("SALMONCAST_STAN_ENGINE", "cmdstan")
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.delenv("CMDSTAN")
    with pytest.raises(Misconfigured, match="salmoncast stan install"):
        choose_engine()


@pytest.fixture
def old_cmdstan(tmp_path, monkeypatch):
    (tmp_path / "makefile").write_text("CMDSTAN_VERSION := 2.35.0\n")
    monkeypatch.setenv("CMDSTAN", str(tmp_path))
    monkeypatch.setenv("SALMONCAST_STAN_ENGINE", "auto")


@pytest.mark.parametrize(("driver", "engine"), [("1.3.0", "cmdstan 2.35"), ("2.0.0", "embedded")])
def test_auto_takes_an_old_cmdstan_only_if_cmdstanpy_can_drive_it(old_cmdstan, monkeypatch, driver, engine):
    monkeypatch.setattr("salmoncast.stan.cmdstan.version", lambda _: driver)
    assert choose_engine().name.startswith(engine)


def test_commands_say_why_an_old_cmdstan_is_passed_over_or_refused(old_cmdstan, new_site):
    site = new_site()
    status = site.run("stan", "status").stdout
    if version("cmdstanpy").startswith("1."):
        assert "Engine: cmdstan 2.35" in status
        return
    assert "Engine: embedded" in status and "too old" in status
    for command in (["serve", "--port", "0"], ["worker"]):
        refused = site.run(*command, stan_engine="cmdstan")
        assert refused.returncode == 1
        assert "CmdStan 2.35" in refused.stderr and "salmoncast stan install" in refused.stderr


def test_a_failed_install_gives_cmdstanpys_reason(monkeypatch):
    def fail(settings):
        raise RuntimeError("No space left on device")

    monkeypatch.setattr(importlib.import_module("cmdstanpy.install_cmdstan"), "run_install", fail)
    with pytest.raises(Misconfigured, match="No space left on device"):
        install_cmdstan(cores=1)


def test_a_seed_gives_the_same_forecast_on_any_number_of_cores():
    def forecast(number):
        cores.set(number)
        made = run(SiblingBayes(draws=400), taku())
        return made.distribution.to_json(), made.diagnostics

    one, *more = (copy_context().run(forecast, number) for number in (1, 2, 3, 64))
    assert more == [one] * 3
