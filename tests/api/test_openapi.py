import importlib
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from salmoncast.models.registry import MODELS
from tests.support import EXAMPLES, ROOT

DOCUMENT = json.loads((ROOT / "docs/openapi.json").read_text())
OPERATIONS = [
    (path, method, one) for path, methods in DOCUMENT["paths"].items() for method, one in methods.items()
]
TOOLS = Path(sys.executable).parent


def test_the_stored_document_is_the_live_one(demo):
    assert demo.get("/openapi.json").json() == DOCUMENT, "run `make openapi`"


def test_operations_and_models_are_described():
    assert all(one["tags"] and one["summary"] and one["description"] for _, _, one in OPERATIONS)
    schemas = DOCUMENT["components"]["schemas"]
    choices = schemas["ForecastRequest"]["properties"]["model"]["discriminator"]["mapping"]
    assert set(choices) == set(MODELS)
    assert all(schemas[reference.rpartition("/")[2]]["description"] for reference in choices.values())


@pytest.mark.parametrize(
    ("path", "method", "operation"),
    [
        pytest.param(*one, id=one[2]["operationId"])
        for one in OPERATIONS
        if one[1] != "delete" and not one[0].endswith("cancel")
    ],
)
def test_the_examples_succeed_as_they_stand(demo, path, method, operation):
    values = {"path": {}, "query": {}}
    for parameter in operation.get("parameters", []):
        shown = [example["value"] for example in parameter.get("examples", {}).values()]
        if shown or parameter["required"]:
            values[parameter["in"]][parameter["name"]] = (shown or parameter["schema"]["enum"])[0]
    content = operation.get("requestBody", {}).get("content", {})
    bodies = [{"files": {"file": (EXAMPLES / "seak_troll_index.csv").read_bytes()}} if content else {}]
    if "application/json" in content:
        bodies = [{"json": example["value"]} for example in content["application/json"]["examples"].values()]
    for body in bodies:
        response = demo.request(method, path.format(**values["path"]), params=values["query"], **body)
        assert response.status_code in (200, 201), response.text
        if "wait" in values["query"]:
            assert response.json()["status"] in ("succeeded", "finished"), response.text


def test_a_generated_client_runs_a_forecast(demo, tmp_path, monkeypatch):
    (tmp_path / "config.json").write_text('{"post_hooks": [], "content_type_overrides": {}}')
    command = [
        TOOLS / "openapi-python-client",
        "generate",
        "--path",
        ROOT / "docs/openapi.json",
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


def test_schemathesis_finds_no_server_error_and_no_response_off_its_schema(new_site):
    site = new_site("postgres", job_seconds=5)
    api = site.serve("--demo")
    api.get("/v1/batches/simulated-batch?wait=120")
    (site.folder / "schemathesis.toml").write_text('[parameters]\n"query.wait" = 0\n')
    checks = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"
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
