"""Prints docs/notices.md, from the kinds of notice that the code declares."""

import importlib
import pkgutil

import salmoncast
from salmoncast.domain.wording.notices import Kind

INTRODUCTION = """# Notices

A result's `warnings` are sentences. Its `notices` are the same warnings in the same order, each with a code
that a program can branch on.

| Field | What it holds |
|---|---|
| `code` | One of those below. A code never changes its meaning, and new ones may be added. |
| `message` | The sentence in `warnings`. It may name fields of the API, and its wording may change. |
| `plain` | The same for a person, as the workbench and the memo show it. |
| `age` | The age that it is about, or null. |
| `fields` | The options that its advice names. |
| `stock` | In a total, the stock that it is about. Otherwise it is absent. |

A warning about a member of an ensemble, or a stock of a total, keeps its own code. Results that version
0.1.0 stored have `warnings` alone, and so has each past year of a hindcast.

| Code | Meaning |
|---|---|
"""


def kinds():
    names = (module.name for module in pkgutil.walk_packages(salmoncast.__path__, "salmoncast."))
    modules = [importlib.import_module(name) for name in names if not name.endswith("__main__")]
    return {value for module in modules for value in vars(module).values() if isinstance(value, Kind)}


def page():
    rows = sorted({(kind.code, kind.meaning) for kind in kinds() if kind.code})
    return INTRODUCTION + "".join(f"| `{code}` | {meaning} |\n" for code, meaning in rows)


if __name__ == "__main__":
    print(page(), end="")
