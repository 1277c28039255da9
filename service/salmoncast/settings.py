"""Settings, read from `SALMONCAST_*` environment variables."""

import datetime as dt
import os
import re
from pathlib import Path
from typing import Annotated, Literal, Self
from zoneinfo import ZoneInfo

from pydantic import Field, SecretStr, ValidationError, field_validator
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from salmoncast.domain.errors import Misconfigured

PREFIX = "SALMONCAST_"
_PATH_SEGMENT = re.compile(r"(?!\.+$)[A-Za-z0-9._~-]+")
_ORIGIN = re.compile(r"https?://(\[[0-9a-f:]+\]|[a-z0-9._-]+)(:\d{1,5})?")
_DEFAULT_PORT = re.compile(r"(^http://.+):80$|(^https://.+):443$")


class _Environment(BaseSettings):
    model_config = SettingsConfigDict(env_prefix=PREFIX, env_ignore_empty=True, frozen=True)

    @classmethod
    def load(cls) -> Self:
        """Read the environment. A refusal names the variable and never its value, which may be secret."""
        try:
            return cls()
        except ValidationError as error:
            faults = (
                f"{PREFIX}{str(fault['loc'][0]).upper()}: {fault['msg'].removeprefix('Value error, ')}."
                for fault in error.errors()
            )
            raise Misconfigured(" ".join(faults)) from None


def _user_cache() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "salmoncast"


class StanSettings(_Environment):
    stan_engine: Literal["auto", "cmdstan", "embedded"] = "auto"
    stan_cache: Path = Field(default_factory=_user_cache)


class ClockSettings(_Environment):
    time_zone: str = "UTC"
    """Decides the day in a season, in memos, in the workbench and at a key's expiry. Stored times are UTC."""

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    @field_validator("time_zone")
    @classmethod
    def _known_zone(cls, name: str) -> str:
        try:
            return ZoneInfo(name).key
        except (KeyError, ValueError, OSError):
            raise ValueError("Give a zone's name, such as America/Anchorage or America/Vancouver") from None


def today() -> dt.date:
    """With no zone set, the machine's: east of Greenwich, UTC would put a morning's count in the future."""
    clock = ClockSettings.load()
    return dt.datetime.now(dt.UTC).astimezone(clock.zone if clock.model_fields_set else None).date()


class Settings(StanSettings, ClockSettings):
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
    root_path: str = ""
    """The sub-path at which a proxy serves Salmoncast: empty, or like `/salmon`, with no slash at its end."""
    cors_origins: Annotated[tuple[str, ...], NoDecode] = ()
    """Sites whose pages may call the API, spelt as a browser's `Origin` header spells them."""

    @field_validator("root_path")
    @classmethod
    def _normalise_root_path(cls, path: str) -> str:
        segments = [segment for segment in path.strip().split("/") if segment]
        if not all(map(_PATH_SEGMENT.fullmatch, segments)):
            raise ValueError("Give only a path, such as /salmon, made of letters, digits and . _ ~ -")
        return "".join(f"/{segment}" for segment in segments)

    @field_validator("cors_origins", mode="before")
    @classmethod
    def _split_origins(cls, origins: object) -> object:
        return [part for part in origins.split(",") if part.strip()] if isinstance(origins, str) else origins

    @field_validator("cors_origins")
    @classmethod
    def _normalise_origins(cls, origins: tuple[str, ...]) -> tuple[str, ...]:
        spelt = [origin.strip().lower().rstrip("/") for origin in origins]
        if not all(map(_ORIGIN.fullmatch, spelt)):
            raise ValueError(
                "Name each site in full, with no path or wildcard, and put commas between them, as in "
                "https://dashboard.example.org,http://localhost:3000"
            )
        return tuple(_DEFAULT_PORT.sub(r"\1\2", origin) for origin in spelt)
