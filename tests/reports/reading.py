"""Reads a memo as a person would."""

import io

import docx
from docx.table import Table as WordTable

from salmoncast.reports.outline import Bullets, Figure, Table


def write_csv(folder, heading, rows, name="river.csv"):
    path = folder / name
    path.write_text("\n".join([heading, *(",".join(map(str, row)) for row in rows)]), encoding="utf-8")
    return path


def outline_of(result):
    return result._report().outline()


def text_of(outline):
    """Without drawing the plots."""
    lines = [outline.title, *outline.byline]
    for block, caption in outline.captioned():
        if isinstance(block, Table):
            lines += [caption, *(" | ".join(row) for row in [block.headings, *block.rows])]
        elif isinstance(block, Bullets):
            lines += block.items
        else:
            lines.append(caption if isinstance(block, Figure) else block.text)
    return "\n".join(lines)


def word_lines(content):
    lines = []
    for part in docx.Document(io.BytesIO(content)).iter_inner_content():
        if isinstance(part, WordTable):
            lines += [cell.text for row in part.rows for cell in row.cells]
        else:
            lines.append(part.text)
    return [line for line in lines if line]


def number(text):
    return float(text.replace(",", ""))
