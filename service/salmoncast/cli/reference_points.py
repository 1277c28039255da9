"""`reference-points`: a file in, Smsy and the other points out, and no server."""

from typing import Annotated, Any

from typer import Option

from salmoncast.cli import file_options as o
from salmoncast.cli import files


@files.with_reading_options
def reference_points(
    file: o.File,
    model: Annotated[
        str, Option(help="brood_table takes the counts as exact; state_space allows for errors and gaps.")
    ] = "brood_table",
    ar1: Annotated[bool, Option(help="Whether a brood's good or bad luck carries over to the next.")] = True,
    bias_correction: Annotated[
        bool, Option(help="Whether the points are those of the mean recruits, and not the median.")
    ] = True,
    s_max_prior: Annotated[
        tuple[float, float] | None,
        Option(metavar="MEDIAN LOG_SD", help="A lognormal prior on Smax, such as 200000 0.8."),
    ] = None,
    age_sample_size: Annotated[
        float | None, Option(help="For state_space: the effective fish aged in a year. Default: 100.")
    ] = None,
    goal: Annotated[
        str | None, Option(help="The present goal, to set beside the profiles: 19000, or 19000-36000.")
    ] = None,
    ages: Annotated[
        list[str] | None, Option("--ages", help="The ages that count as recruits. Default: all.")
    ] = None,
    return_age: Annotated[int | None, Option(help="Years from spawning to return, without ages.")] = None,
    line: Annotated[str | None, Option(help="For pink salmon: odd or even.")] = None,
    first_brood: Annotated[int | None, Option(help="The first brood year to fit.")] = None,
    last_brood: Annotated[int | None, Option(help="The last brood year to fit.")] = None,
    exclude_broods: Annotated[
        list[str] | None, Option("--exclude-broods", help="Brood years to leave out, such as 1983,1991.")
    ] = None,
    exclude_years: o.ExcludeYears = None,
    levels: o.Levels = None,
    draws: Annotated[
        int | None, Option(help="Posterior draws to keep. Default: 10000, or 4000 for state_space.")
    ] = None,
    covariates: o.Covariates = None,
    seed: Annotated[int | None, Option(help="The same seed gives the same numbers.")] = None,
    name: o.Name = None,
    as_json: o.AsJson = False,
    report: o.ReportFile = None,
    **hints: Any,
) -> None:
    """Fit a Ricker curve to a file's spawners and recruits, and give Smsy and the other reference points."""
    arguments = {key: value for key, value in (locals() | hints).items() if key != "hints"}
    if s_max_prior:
        arguments["s_max_prior"] = dict(zip(("median", "log_sd"), s_max_prior, strict=True))
    if exclude_broods:
        arguments["exclude_broods"] = [year.strip() for text in exclude_broods for year in text.split(",")]
    files.run("reference_points", arguments)
