"""The OpenAPI document: FastAPI's, with what the middleware adds to every route, and example replies."""

import json
import re
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from fastapi.openapi.utils import get_openapi
from fastapi.routing import APIRoute
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from salmoncast.api.http import error_codes
from salmoncast.api.http.access import OPEN_PATHS
from salmoncast.api.http.problems import MEDIA_TYPE, Problem, declared
from salmoncast.build import VERSION

INTRODUCTION = Path(__file__).with_name("introduction.md")
REPLIES = Path(__file__).with_name("replies.json")
"""Written by `python -m tests.api.reference.record_replies`."""
_PATH_PARAMETERS = {
    "stocks": "The stock's id: up to 64 letters, digits, dots, hyphens and underscores. Letter case counts.",
    "series": "The series' name, such as `returns`. Letter case is ignored.",
    "covariates": "The shared covariate's name. Letter case is ignored.",
    "regions": "The region, as its stocks name it.",
    "issued": "The year that is forecast.",
    "issues": "The issue's `id`.",
    "revisions": "The revision's number.",
    "batches": "The batch's `id`.",
    "plots": "A `name` from the job's list of plots.",
    "": "The kind of image.",
} | dict.fromkeys(
    ("forecasts", "hindcasts", "comparisons", "regional-forecasts", "reference-points"), "The job's `id`."
)
"""By the segment before the parameter."""
_RELEASED_AS = {
    "ListedJob": ("JobSummary", "JobSummary"),
    "Page_ListedJob_": ("Page_JobSummary_", "JobSummaryPage"),
    "Scorecard_ScorecardYear_": ("Page_ScorecardYear_", "ScorecardYearPage"),
    "Scorecard_TotalScorecardYear_": ("Page_TotalScorecardYear_", "TotalScorecardYearPage"),
}
"""The name and title that a schema was released under. Generated clients name their classes after them."""


def route(built: Callable[[], dict[str, Any]]) -> Route:
    """Building the document takes a second or two, so it is done in a thread when first asked for."""

    @cache
    def text(root_path: str) -> str:
        return json.dumps(built() | ({"servers": [{"url": root_path}]} if root_path else {}))

    def serve(request: Request) -> Response:
        return Response(text(request.scope.get("root_path", "")), media_type="application/json")

    return Route("/openapi.json", serve, name="openapi", include_in_schema=False)


def document(routes: Sequence[APIRoute]) -> dict[str, Any]:
    for one in routes:
        one.operation_id = one.unique_id = one.name
    description = INTRODUCTION.read_text(encoding="utf-8").replace("{error_codes}", error_codes.table())
    built = _with_twins_merged(
        get_openapi(title="Salmoncast", version=VERSION, description=description, routes=routes)
    )
    built = _with_released_names(built)
    recorded = json.loads(REPLIES.read_text(encoding="utf-8"))
    components = built["components"]
    _complete_schemas(components["schemas"])
    components["securitySchemes"] = {
        "ApiKey": {"type": "http", "scheme": "bearer", "description": "From `salmoncast keys create NAME`."}
    }
    components["examples"] = {code: {"value": body} for code, body in recorded["problems"].items()}
    for path, operations in built["paths"].items():
        for operation in operations.values():
            name = operation["operationId"]
            operation["summary"] = name.replace("_", " ").capitalize().replace("pts", "PTS")
            _name_form(operation, components["schemas"])
            _complete_parameters(path, operation)
            if path not in OPEN_PATHS:
                _add_middleware_errors(operation)
            _add_examples(operation, recorded["replies"].get(name, {}), recorded["problems"])
    return built


def _with_twins_merged(built: dict[str, Any]) -> dict[str, Any]:
    """Pydantic splits a recursive schema, and all that hold it, into `-Input` and `-Output` even where they
    are alike. Generated clients take their classes' names from these."""

    def plain(value: object) -> str:
        return re.sub(r'-(?:In|Out)put"', '"', json.dumps(value))

    schemas = built["components"]["schemas"]
    twins = [(name, name.replace("-Input", "-Output")) for name in schemas if name.endswith("-Input")]
    alike = all(plain(schemas[given]) == plain(schemas[sent]) for given, sent in twins)
    return json.loads(plain(built)) if alike else built


def _with_released_names(built: dict[str, Any]) -> dict[str, Any]:
    schemas = built["components"]["schemas"]
    # Older versions of FastAPI name these schemas in other ways, and did so for the release too.
    renamed = {ours: released for ours, released in _RELEASED_AS.items() if ours in schemas}
    for ours, (name, title) in renamed.items():
        if name in schemas:
            raise ValueError(f"The schema {name} has a name that {ours} was released under.")
        schemas[name] = schemas.pop(ours) | {"title": title}
    built["components"]["schemas"] = dict(sorted(schemas.items()))
    text = json.dumps(built)
    for ours, (name, _) in renamed.items():
        text = text.replace(f'/schemas/{ours}"', f'/schemas/{name}"')
    return dict(json.loads(text))


def _complete_schemas(schemas: dict[str, Any]) -> None:
    problem = Problem.model_json_schema(ref_template="#/components/schemas/{model}")
    schemas |= problem.pop("$defs") | {"Problem": problem}
    for unused in ("HTTPValidationError", "ValidationError"):
        schemas.pop(unused, None)
    for schema in schemas.values():
        for name, field in schema.get("properties", {}).items():
            if "const" in field:
                field.setdefault("description", f"Chooses this {'model' if name == 'name' else 'kind'}.")
            # Pydantic drops a field's description where it repeats that of the field's own schema.
            elif "$ref" in field and (same := schemas[field["$ref"].rpartition("/")[2]].get("description")):
                field.setdefault("description", same)


def _name_form(operation: dict[str, Any], schemas: dict[str, Any]) -> None:
    """After its operation alone, since generated clients take a class's name from it."""
    if form := operation.get("requestBody", {}).get("content", {}).get("multipart/form-data"):
        folder, _, given = form["schema"]["$ref"].rpartition("/")
        name = f"Body_{operation['operationId']}"
        schemas[name] = schemas.pop(given) | {"title": name}
        form["schema"]["$ref"] = f"{folder}/{name}"


def _complete_parameters(path: str, operation: dict[str, Any]) -> None:
    segment_before = {name: segment for segment, name in re.findall(r"([\w-]*)[/.]\{(\w+)\}", path)}
    for parameter in operation.get("parameters", ()):
        if "examples" in parameter:  # the docs page would fill in the default, and not the example
            parameter["schema"].pop("default", None)
        if parameter["in"] == "path" and (about := _PATH_PARAMETERS.get(segment_before[parameter["name"]])):
            parameter.setdefault("description", about)


def _add_middleware_errors(operation: dict[str, Any]) -> None:
    if operation["x-role"] != "reader":
        operation["description"] += f"\n\nIt needs the role `{operation['x-role']}`."
    operation["security"] = [{"ApiKey": []}]
    statuses = (401, 403, 422, 503, *((400, 413) if "requestBody" in operation else ()))
    responses = operation["responses"] | {str(status): about for status, about in declared(*statuses).items()}
    operation["responses"] = dict(sorted(responses.items()))


def _add_examples(operation: dict[str, Any], replies: dict[str, Any], problems: dict[str, Any]) -> None:
    for status, response in operation["responses"].items():
        content = response.get("content", {})
        if status in replies and "application/json" in content:
            content["application/json"]["example"] = replies[status]
        elif MEDIA_TYPE in content:
            codes = [code for code, body in problems.items() if str(body["status"]) == status]
            examples = {code: {"$ref": f"#/components/examples/{code}"} for code in codes}
            response["content"] = {MEDIA_TYPE: content[MEDIA_TYPE] | {"examples": examples}}
