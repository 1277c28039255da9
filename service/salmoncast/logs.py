"""Logs as one JSON object a line, with the request's and the job's id, and no secrets."""

import datetime as dt
import json
import logging
import re
from contextvars import ContextVar

from salmoncast.settings import Settings

request_id: ContextVar[str | None] = ContextVar("request_id", default=None)
job_id: ContextVar[str | None] = ContextVar("job_id", default=None)

_FIELDS = ("request_id", "job_id", "key_id", "method", "path", "status", "seconds")
_SECRETS = re.compile(r"(?<=://)[^/\s]*(?=@)|(?<=password=)[^&\s]+|sc_[0-9a-f]{8}_[\w-]+")
_SIGNS_OF_A_SECRET = ("://", "password=", "sc_")
"""Each kind of secret holds one of these. Looking for them first spares most lines the slower search."""


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        fields = {
            "time": dt.datetime.fromtimestamp(record.created, dt.UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": record.getMessage(),
            "request_id": request_id.get(),
            "job_id": job_id.get(),
            **{name: getattr(record, name) for name in _FIELDS if hasattr(record, name)},
            "traceback": self.formatException(record.exc_info) if record.exc_info else None,
        }
        shown = {name: value for name, value in fields.items() if value is not None}
        line = json.dumps(shown)
        if not any(sign in line for sign in _SIGNS_OF_A_SECRET):
            return line
        return json.dumps({k: _SECRETS.sub("***", v) if isinstance(v, str) else v for k, v in shown.items()})


def configure(settings: Settings) -> None:
    """Libraries speak only from warnings up."""
    # No line shows its caller, thread or process. These are the logging manual's ways to skip finding them.
    logging._srcfile = None
    logging.logThreads = logging.logProcesses = logging.logMultiprocessing = False
    handler = logging.StreamHandler()
    handler.setFormatter(JsonFormatter())
    logging.basicConfig(handlers=[handler], level=logging.WARNING, force=True)
    logging.getLogger("salmoncast").setLevel(settings.log_level.upper())
