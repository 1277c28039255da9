import importlib
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import jsonschema_rs
import pytest

from salmoncast.api.http import error_codes
from salmoncast.domain.errors import SalmoncastError
from salmoncast.models.registry import MODELS
from salmoncast.store.faults import Cause
from tests.api.reference.calls import DOCUMENT, OPERATIONS, WITH_EXAMPLES, example_calls, json_replies
from tests.support import ROOT

TOOLS = Path(sys.executable).parent
RECORD = "run `python -m tests.api.reference.record_replies`"


def test_the_stored_document_is_the_live_one(demo):
    stored = json.loads((ROOT / "docs/openapi.json").read_text())
    assert demo.get("/openapi.json").json() == stored, "run `make openapi`"


def test_a_client_generated_from_the_release_keeps_its_classes_and_their_fields():
    schemas, broken = DOCUMENT["components"]["schemas"], []
    for line in Path(__file__).with_name("released_schemas.txt").read_text().splitlines()[1:]:
        names, fields = (part.split() for part in line.split(":"))
        schema = schemas.get(names[0], {})
        if schema.get("title") != names[-1]:
            broken.append(names[0])
            continue
        now, required = schema["properties"], set(schema.get("required", ()))
        then = {field.rstrip("?~"): field for field in fields}
        always = {name for name, field in then.items() if "?" not in field}
        nullable = {name for name, field in now.items() if {"type": "null"} in field.get("anyOf", ())}
        was_nullable = {name for name, field in then.items() if "~" in field}
        if schema.get("additionalProperties") is False:  # a request may ask for less, and take more
            changed = (required - always) | (was_nullable - nullable)
        else:
            changed = (always - required) | (nullable & set(then) - was_nullable)
        broken += [f"{names[0]}.{name}" for name in changed | (set(then) - set(now))]
    assert not broken, broken


def test_operations_and_models_are_described():
    assert all(one["tags"] and one["summary"] and one["description"] for _, _, one in OPERATIONS)
    schemas = DOCUMENT["components"]["schemas"]
    choices = schemas["ForecastRequest"]["properties"]["model"]["discriminator"]["mapping"]
    assert set(choices) == set(MODELS)
    assert all(schemas[reference.rpartition("/")[2]]["description"] for reference in choices.values())


def test_every_field_and_parameter_is_described():
    fields = [
        (f"{owner}.{name}", field)
        for owner, schema in DOCUMENT["components"]["schemas"].items()
        for name, field in schema.get("properties", {}).items()
    ]
    fields += [
        (f"{operation['operationId']}?{parameter['name']}", parameter)
        for _, _, operation in OPERATIONS
        for parameter in operation.get("parameters", [])
    ]
    assert len(fields) > 500 and [name for name, field in fields if not field.get("description")] == []


def test_every_json_reply_has_an_example_that_fits_its_schema():
    components, checked = DOCUMENT["components"], set()
    for name, status, _, content in json_replies():
        shared = [components["examples"][code]["value"] for code in content.get("examples", ())]
        shown = [content["example"]] if "example" in content else shared
        assert shown, f"{name} has no example of {status}: {RECORD}"
        if (pair := json.dumps([content["schema"], shown])) not in checked:
            checked.add(pair)
            validator = jsonschema_rs.validator_for(content["schema"] | {"components": components})
            faults = [fault.message[:200] for one in shown for fault in validator.iter_errors(one)]
            assert not faults, f"the example of {name} is out of date: {RECORD}"


def test_every_model_has_an_example_request():
    calls = example_calls("/v1/forecasts", "post", DOCUMENT["paths"]["/v1/forecasts"]["post"])
    assert {call["json"]["model"]["name"] for call in calls if "model" in call["json"]} == set(MODELS)


@pytest.mark.parametrize("operation", WITH_EXAMPLES, ids=lambda one: one[2]["operationId"])
def test_the_examples_succeed_as_they_stand(demo, operation):
    if "/issued/" in operation[0] or "/issues/" in operation[0]:  # something must have been issued
        path = operation[0] if "/issued/" in operation[0] else "/v1/stocks/{id}/issued/{year}"
        demo.request(**example_calls(path, "put", DOCUMENT["paths"][path]["put"])[0])
    for call in example_calls(*operation):
        response = demo.request(**call)
        assert response.status_code in (200, 201), response.text
        if "wait" in call["params"]:
            assert response.json()["status"] in ("succeeded", "finished"), response.text


def test_every_error_code_is_listed_on_the_page_and_in_the_manual():
    def descendants(kind):
        return [one for child in kind.__subclasses__() for one in (child, *descendants(child))]

    source = "".join(file.read_text(encoding="utf-8") for file in (ROOT / "service").rglob("*.py"))
    written = re.findall(r'(?:JobError\(\s*code=|problem\(\s*\d+,\s*)"(\w+)"', source)
    of_the_framework = {"bad_request", "method_not_allowed"}
    used = {kind.code for kind in descendants(SalmoncastError)} | set(written) | of_the_framework
    assert used | {cause.value.code for cause in Cause} == set(error_codes.CODES)
    for code, example in DOCUMENT["components"]["examples"].items():
        assert error_codes.CODES[code].status == example["value"]["status"]
    assert error_codes.table() in DOCUMENT["info"]["description"]
    assert error_codes.table() in (ROOT / "docs/errors.md").read_text(encoding="utf-8")


def test_the_opening_walk_names_real_routes():
    text = DOCUMENT["info"]["description"]
    assert set(re.findall(r"\*\*(.+?)\*\*", text)) <= {operation["summary"] for _, _, operation in OPERATIONS}
    steps = re.findall(r"`(GET|PUT|POST) (/v1[^`?]+)", text)
    assert len(steps) == 5 and all(method.lower() in DOCUMENT["paths"][path] for method, path in steps)


def test_a_generated_client_runs_a_forecast(demo, tmp_path, monkeypatch):
    (tmp_path / "config.json").write_text('{"post_hooks": [], "content_type_overrides": {}}')
    (tmp_path / "openapi.json").write_text(json.dumps(DOCUMENT))
    command = [
        TOOLS / "openapi-python-client",
        "generate",
        "--path",
        "openapi.json",
        "--meta",
        "none",
        "--config",
        "config.json",
    ]
    subprocess.run([*command, "--output-path", "generated"], cwd=tmp_path, check=True, capture_output=True)
    monkeypatch.syspath_prepend(tmp_path)
    client, models, create = (
        importlib.import_module(f"generated.{name}")
        for name in ("client", "models", "api.forecasts.create_forecast")
    )
    request = models.ForecastRequest(stock="taku", ages=["1.3", "1.4"], model=models.SiblingLinear())
    job = create.sync(
        client=client.Client(str(demo.base_url), httpx_args={"trust_env": False}), body=request, wait=60
    )
    assert job.result.point == pytest.approx(24_040, abs=1)


@pytest.mark.slow
def test_schemathesis_finds_no_server_error_and_no_response_off_its_schema(new_site):
    site = new_site("postgres", job_seconds=5)
    api = site.serve("--demo")
    api.get("/v1/batches/simulated-batch?wait=120")
    (site.folder / "schemathesis.toml").write_text('[parameters]\n"query.wait" = 0\n')
    checks = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"
    api.get("/openapi.json")  # it is made when first asked for, and Schemathesis gives that only ten seconds
    command = [
        TOOLS / "schemathesis",
        "run",
        f"{api.base_url}/openapi.json",
        "--checks",
        checks,
        "--seed",
        "1",
    ]
    command += ["--phases", "examples,fuzzing", "--max-examples", "4", "--suppress-health-check", "all"]
    command += ["--request-timeout", "120"]  # its default would make this a test of speed
    done = subprocess.run(
        command,
        cwd=site.folder,
        env=os.environ | {"NO_PROXY": "127.0.0.1"},
        capture_output=True,
        text=True,
        timeout=400,
    )
    assert done.returncode == 0, done.stdout[-6000:]
    assert "internal_error" not in api.get("/v1/finished-forecasts?limit=200").text
