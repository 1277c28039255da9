"""The OpenAPI document: FastAPI's, with what the middleware adds to every route."""

from typing import Any

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi

from salmoncast.api.http.access import OPEN_PATHS
from salmoncast.api.http.problems import Problem, declared

DESCRIPTION = """Forecasts of Pacific salmon returns, with calibrated intervals and run-size probabilities.

To try it, open **Create forecast** below, press *Try it out* and pick an example. The examples need a
server that was started with `--demo`.

For your own data, **Put stock**, then **Import file** or **Put series**, then **Create forecast**.

If the server has API keys, press *Authorize* and paste one. Errors are `application/problem+json`, and their
`detail` names the cause and the fix."""


def document(app: FastAPI) -> dict[str, Any]:
    if app.openapi_schema is None:
        app.openapi_schema = _complete(
            get_openapi(title=app.title, version=app.version, description=DESCRIPTION, routes=app.routes)
        )
    return app.openapi_schema


def query_parameters(app: FastAPI) -> dict[str, set[str]]:
    """By operation id."""
    return {
        operation["operationId"]: {p["name"] for p in operation.get("parameters", ()) if p["in"] == "query"}
        for path in document(app)["paths"].values()
        for operation in path.values()
    }


def _complete(schema: dict[str, Any]) -> dict[str, Any]:
    components = schema["components"]
    problem = Problem.model_json_schema(ref_template="#/components/schemas/{model}")
    components["schemas"] |= problem.pop("$defs") | {"Problem": problem}
    for unused in ("HTTPValidationError", "ValidationError"):
        components["schemas"].pop(unused, None)
    components["securitySchemes"] = {
        "ApiKey": {"type": "http", "scheme": "bearer", "description": "From `salmoncast keys create NAME`."}
    }
    for path, operations in schema["paths"].items():
        for operation in operations.values():
            operation["summary"] = (
                operation["operationId"].replace("_", " ").capitalize().replace("pts", "PTS")
            )
            for parameter in operation.get("parameters", ()):
                if "examples" in parameter:  # the docs page would fill in the default, and not the example
                    parameter["schema"].pop("default", None)
            if path not in OPEN_PATHS:
                operation["security"] = [{"ApiKey": []}]
                statuses = (401, 403, 422, 503, *((400, 413) if "requestBody" in operation else ()))
                responses = operation["responses"] | {
                    str(status): about for status, about in declared(*statuses).items()
                }
                operation["responses"] = dict(sorted(responses.items()))
    return schema
