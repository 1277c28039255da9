"""The one place where JSON is joined as text, to serve a job's result exactly as it was stored.

Through its schema, a result would gain and lose fields with each version.
"""

from collections.abc import Sequence

from fastapi import Response
from pydantic import BaseModel
from sqlalchemy import Connection

from salmoncast.store.work import results
from salmoncast.store.work.jobs import Job


class JsonText(Response):
    media_type = "application/json"


def job_json(connection: Connection, job: Job) -> str:
    """The job, with its `result`."""
    return with_field(job, "result", results.body(connection, job) if job.status == "succeeded" else "null")


def page_json(connection: Connection, page: BaseModel, jobs: Sequence[Job]) -> str:
    """The page, with these jobs and their results as its `items`."""
    return with_field(page, "items", f"[{','.join(job_json(connection, job) for job in jobs)}]")


def with_field(record: BaseModel, name: str, json: str) -> str:
    return f'{record.model_dump_json(exclude={name}).removesuffix("}")},"{name}":{json}}}'
