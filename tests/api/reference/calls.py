"""The OpenAPI document of this checkout, and the calls that its "Try it out" buttons make."""

from salmoncast.api.app import create_app
from salmoncast.settings import Settings
from salmoncast.store.database import Database
from tests.support import EXAMPLES

DOCUMENT = create_app(Settings(), Database("sqlite:///unused.db")).openapi()
OPERATIONS = [
    (path, method, one) for path, methods in DOCUMENT["paths"].items() for method, one in methods.items()
]
WITH_EXAMPLES = [
    one for one in OPERATIONS if one[1] != "delete" and not one[0].endswith(("cancel", "rename"))
]
"""Routes that destroy have no example, so that trying one out loses nothing."""


def example_calls(path, method, operation):
    """Arguments of `httpx.Client.request`, for each of the operation's example bodies."""
    values = {"path": {}, "query": {}}
    for parameter in operation.get("parameters", []):
        shown = [example["value"] for example in parameter.get("examples", {}).values()]
        if shown or parameter["required"]:
            values[parameter["in"]][parameter["name"]] = (shown or parameter["schema"]["enum"])[0]
    content = operation.get("requestBody", {}).get("content", {})
    file = "seak_troll_index.csv", (EXAMPLES / "seak_troll_index.csv").read_bytes()
    bodies = [{"files": {"file": file}} if content else {}]
    if "application/json" in content:
        bodies = [{"json": example["value"]} for example in content["application/json"]["examples"].values()]
    url = path.format(**values["path"])
    return [{"method": method, "url": url, "params": values["query"], **body} for body in bodies]


def json_replies():
    """Each operation's id and status, with the media type and content of its JSON reply."""
    return [
        (operation["operationId"], status, media_type, content)
        for _, _, operation in OPERATIONS
        for status, response in operation["responses"].items()
        for media_type, content in response.get("content", {}).items()
        if media_type.endswith("json")
    ]
