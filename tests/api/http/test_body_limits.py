import json
import re

import pytest

from tests.support import refusal

JSON = {"Content-Type": "application/json"}
ROUTE = "/v1/calculators/abundance-index"
WRONG = [[None]]
"""No list or dict of any request takes this as an item."""


def collections(schema, schemas, seen=()):
    """Each list and dict in a schema, with a function that puts a value in its place in a body."""
    if reference := schema.get("$ref"):
        if reference not in seen:
            yield from collections(schemas[reference.rpartition("/")[2]], schemas, (*seen, reference))
        return
    for choice in schema.get("anyOf", []) + schema.get("oneOf", []):
        yield from collections(choice, schemas, seen)
    if schema.get("type") == "array":
        yield schema, lambda value: value
        for found, put in collections(schema.get("items", {}), schemas, seen):
            yield found, lambda value, put=put: [put(value)]
    elif schema.get("patternProperties") or isinstance(schema.get("additionalProperties"), dict):
        yield schema, lambda value: value
    fields = schema.get("properties", {})
    tags = {name: field["const"] for name, field in fields.items() if "const" in field}
    for name, field in fields.items():
        for found, put in collections(field, schemas, seen):
            yield found, lambda value, name=name, put=put: tags | {name: put(value)}


@pytest.fixture
def bodies(demo):
    """Every route that takes JSON, with its body's schema and all the schemas."""
    document = demo.get("/openapi.json").json()
    return [
        (method, re.sub("{[^}]+}", "2000", path), content["schema"], document["components"]["schemas"])
        for path, operations in document["paths"].items()
        for method, operation in operations.items()
        if (content := operation.get("requestBody", {}).get("content", {}).get("application/json"))
    ]


def test_every_list_and_dict_of_every_route_is_bounded_and_stops_at_its_first_bad_item(demo, bodies):
    tried = 0
    for method, path, body, schemas in bodies:
        for schema, put in collections(body, schemas):
            most = schema.get("maxItems") or schema.get("maxProperties")
            assert most, f"{path} sets no max_length on {put('this')}"
            items = [WRONG] * min(most, 30)
            value = items if schema["type"] == "array" else {f"k{i}": one for i, one in enumerate(items)}
            reply = demo.request(method, path, json=put(value))
            assert reply.status_code == 422, (path, put("here"))
            places = " ".join(fault["field"] for fault in reply.json()["errors"])
            assert "prefixItems" in schema or not re.search(r"\[1\]|\.k1\b", places), (path, places)
            tried += 1
    assert tried > 50


def test_unknown_fields_by_the_thousand_are_refused_unparsed_on_every_route(demo, bodies):
    body = json.dumps({f"field_{i}": [i, i] for i in range(5000)})
    for method, path, *_ in bodies:
        assert "1,000 fields" in refusal(demo.request(method, path, content=body, headers=JSON), 422)


@pytest.mark.parametrize(
    ("body", "reason"),
    [
        (json.dumps({"cohorts": [{"name": "a", "size": 1}] * 100_000}), r"^cohorts\[0\]\.year"),
        (json.dumps({"cohorts": [{f"k{i}": 1 for i in range(100_000)}]}), "1,000 fields"),
        (
            json.dumps({"\u2200": 1} | dict.fromkeys(range(2000)), ensure_ascii=False).encode("utf-16"),
            "1,000",
        ),
        ('{"cohorts": [' + "{}," * 3_000_000 + "{}]}", "more items"),
        ('{"base_years": [' + "1," * 4_000_000 + "1]}", "more items"),
        ("[" * 40 + "]" * 40, "nested"),
    ],
    ids=["misnamed", "wide", "utf-16", "objects", "numbers", "deep"],
)
def test_a_huge_invalid_body_gets_a_short_refusal(demo, body, reason):
    reply = demo.post(ROUTE, content=body, headers=JSON)
    assert re.search(reason, refusal(reply, 422)) and len(reply.content) < 2000


def test_brackets_commas_and_escapes_within_text_count_for_nothing(demo):
    names = [f'{i}\\"' + "[{," * 60 + "\\" for i in range(40)]
    cohorts = [
        {"year": 1979, "stock": name, "age": "4", "cohort": 10, "exploitation_rate": 0.5} for name in names
    ]
    reply = demo.post(ROUTE, json={"cohorts": cohorts, "base_years": [1979]})
    assert reply.json()["items"] == [{"year": 1979, "catch": 200, "index": 1}]
