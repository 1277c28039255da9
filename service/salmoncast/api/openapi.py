"""The OpenAPI document: FastAPI's, with what the middleware adds to every route."""

from collections.abc import Sequence
from typing import Any

from fastapi.openapi.utils import get_openapi
from starlette.routing import BaseRoute

from salmoncast.api.http.access import OPEN_PATHS
from salmoncast.api.http.problems import Problem, declared
from salmoncast.domain.result import VERSION

DESCRIPTION = """Forecasts of Pacific salmon returns, with calibrated intervals and run-size probabilities.

To try it, open **Create forecast** below, press *Try it out* and pick an example. The examples need a
server that was started with `--demo`.

For your own data, **Put stock**, then **Import file** or **Put series**, then **Create forecast**.

If the server has API keys, press *Authorize* and paste one. Errors are `application/problem+json`, and their
`detail` names the cause and the fix."""


def document(routes: Sequence[BaseRoute]) -> dict[str, Any]:
    return _complete(get_openapi(title="Salmoncast", version=VERSION, description=DESCRIPTION, routes=routes))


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
            _name_form(operation, components["schemas"])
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


def _name_form(operation: dict[str, Any], schemas: dict[str, Any]) -> None:
    """After its operation alone, since generated clients take a class's name from it."""
    if form := operation.get("requestBody", {}).get("content", {}).get("multipart/form-data"):
        folder, _, given = form["schema"]["$ref"].rpartition("/")
        name = f"Body_{operation['operationId']}"
        schemas[name] = schemas.pop(given) | {"title": name}
        form["schema"]["$ref"] = f"{folder}/{name}"
