"""Settings, read from `SALMONCAST_*` environment variables."""

import os
from pathlib import Path
from typing import Literal, Self

from pydantic import Field, SecretStr, ValidationError
from pydantic_settings import BaseSettings, SettingsConfigDict

from salmoncast.domain.errors import Misconfigured

PREFIX = "SALMONCAST_"


class _Environment(BaseSettings):
    model_config = SettingsConfigDict(env_prefix=PREFIX, env_ignore_empty=True, frozen=True)

    @classmethod
    def load(cls) -> Self:
        """Read the environment. A refusal names the variable and never its value, which may be secret."""
        try:
            return cls()
        except ValidationError as error:
            faults = (f"{PREFIX}{str(fault['loc'][0]).upper()}: {fault['msg']}." for fault in error.errors())
            raise Misconfigured(" ".join(faults)) from None


def _user_cache() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "salmoncast"


class StanSettings(_Environment):
    stan_engine: Literal["auto", "cmdstan", "embedded"] = "auto"
    stan_cache: Path = Field(default_factory=_user_cache)


class Settings(StanSettings):
    database_url: SecretStr = SecretStr("sqlite:///salmoncast.db")
    broker_url: SecretStr | None = None
    broker_queue: str = "salmoncast"
    workers: int = Field(default=min(os.cpu_count() or 1, 2), ge=0, le=256)
    job_seconds: float = Field(default=900, gt=0)
    job_attempts: int = Field(default=3, ge=1)
    lease_seconds: float = Field(default=15, ge=1)
    shutdown_seconds: float = Field(default=10, ge=0)
    max_queued_jobs: int = Field(default=10_000, ge=1)
    log_level: Literal["debug", "info", "warning", "error"] = "info"
