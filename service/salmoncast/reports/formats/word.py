"""An outline as a Word file. Its look is all in named styles, so that an agency can restyle it."""

import datetime as dt
import io
import re
from collections.abc import Sequence
from typing import Any

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Emu, Inches, Pt, RGBColor

from salmoncast.reports.outline import Block, Bullets, Figure, Heading, Outline, Paragraph, Table
from salmoncast.reports.plots.drawing import short

FONT = "Calibri"
PAGE_WIDTH, PAGE_HEIGHT, MARGIN = Inches(8.5), Inches(11), Inches(0.85)
TEXT_WIDTH = Emu(PAGE_WIDTH - 2 * MARGIN)
INK, NAVY, GREY, RULE, HEADING_FILL, ALERT_FILL = "222B33", "14496D", "55616B", "D5DADE", "EAF1F6", "FDF4EE"
MOST_LINES_KEPT_TOGETHER = 20
NARROW = 0.6
"""A table that fits in this share of the page is spread no further, or the eye would lose its rows."""
CHARACTER_WIDTH = 0.64
"""As a share of the font's size. It is that of a digit in DejaVu Sans, which stands in on many machines
without Calibri and is far wider. A number that wraps reads as another number."""
CROWDED_TYPE = Pt(8.5)
CELL_PADDING = 3
"""The margins of a cell, in characters."""
WRAP_AT = 70
"""A column of words asks for no more characters than this."""

# Name: the style that it is based on, size in points, colour, and points of space before and after.
_STYLES: dict[str, tuple[str | None, float, str, float, float]] = {
    "Normal": (None, 10.5, INK, 0, 5),
    "Title": (None, 20, NAVY, 0, 3),
    "Heading 1": (None, 12.5, NAVY, 10, 3),
    "Caption": (None, 9, GREY, 4, 3),
    "Footer": (None, 8, GREY, 0, 0),
    "List Bullet": (None, 10.5, INK, 0, 4),
    "Byline": ("Normal", 9, GREY, 0, 8),
    "Lead": ("Normal", 12.5, INK, 0, 6),
    "Note": ("Normal", 9, GREY, 3, 5),
    "Alert": ("List Bullet", 10, INK, 0, 4),
    "Picture": ("Normal", 10.5, INK, 8, 0),
    "Table Text": ("Normal", 9.5, INK, 1, 1),
    "Table Number": ("Table Text", 9.5, INK, 1, 1),
}
_PARAGRAPH_STYLES = {"lead": "Lead", "body": "Normal", "note": "Note"}
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def to_word(outline: Outline) -> bytes:
    document = docx.Document()
    _set_styles(document)
    _set_page(document, outline)
    document.add_paragraph(_legal(outline.title), "Title")
    document.add_paragraph(_legal(" · ".join(outline.byline)), "Byline")
    around = [None, *outline.blocks, None]
    for (block, caption), before, after in zip(outline.captioned(), around, around[2:], strict=False):
        _add(document, block, caption, before, after)
    output = io.BytesIO()
    document.save(output)
    return output.getvalue()


def _add(document: Document, block: Block, caption: str, before: Block | None, after: Block | None) -> None:
    match block:
        case Heading():
            document.add_heading(_legal(block.text), 1)
        case Paragraph():
            paragraph = document.add_paragraph(_legal(block.text), _PARAGRAPH_STYLES[block.style])
            if isinstance(before, Table):
                paragraph.paragraph_format.space_before = Pt(6)
            if isinstance(before, Heading) and isinstance(after, Table | Figure):
                paragraph.paragraph_format.keep_with_next = True
        case Bullets():
            for item in block.items:
                document.add_paragraph(_legal(item), "Alert" if block.alert else "List Bullet")
        case Figure():
            run = document.add_paragraph(style="Picture").add_run()
            picture = run.add_picture(io.BytesIO(block.plot.image("png")), width=TEXT_WIDTH)
            picture._inline.docPr.set("descr", _legal(block.plot.title))
            picture._inline.attrib.update(dict.fromkeys(("distT", "distB", "distL", "distR"), "0"))
            document.add_paragraph(_legal(caption), "Caption")
        case Table():
            if caption:
                spacing = document.add_paragraph(_legal(caption), "Caption").paragraph_format
                spacing.keep_with_next, spacing.space_before = True, Pt(7)
            _add_table(document, block)


def _add_table(document: Document, block: Table) -> None:
    lines = [block.headings, *block.rows] if block.headings else list(block.rows)
    first_row = len(lines) - len(block.rows)
    table = document.add_table(0, len(lines[0]), "Memo Table")
    table.autofit = False
    widths, crowded = _layout(block)
    for column, width in zip(table.columns, widths, strict=True):
        column.width = width
    # Looking a style up by name for each cell takes most of the time of a long table.
    text_style, number_style = (document.styles[name].style_id for name in ("Table Text", "Table Number"))
    printed_lines = sum(_longest(line) // WRAP_AT + 1 for line in lines)
    kept_whole = printed_lines <= MOST_LINES_KEPT_TOGETHER
    for position, line in enumerate(lines):
        row, is_heading = table.add_row(), position < first_row
        properties = row._tr.get_or_add_trPr()
        properties.append(_element("cantSplit"))
        if is_heading:
            properties.append(_element("tblHeader"))
        keep = is_heading or (kept_whole and position + 1 < len(lines))
        strong = is_heading or position - first_row in block.strong_rows
        for index, (cell, text) in enumerate(zip(row.cells, line, strict=True)):
            paragraph = cell.paragraphs[0]
            paragraph._p.style = text_style if index < block.text_columns else number_style
            paragraph.paragraph_format.keep_with_next = keep or None
            run = paragraph.add_run(_legal(text))
            run.bold = strong or None
            if crowded:
                run.font.size = CROWDED_TYPE
            if is_heading:
                cell._tc.get_or_add_tcPr().extend([_fill(HEADING_FILL), _element("vAlign", val="bottom")])


def _layout(table: Table) -> tuple[list[Emu], bool]:
    """The columns' widths, and whether the table is so crowded that it needs smaller type.

    Numbers and single words never wrap. Columns share the rest by how much more they could use.
    """
    least, wanted = [], []
    for index, cells in enumerate(zip(*table.rows, strict=True)):
        heading = table.headings[index] if table.headings else ""
        unbroken = " ".join(cells).split() if index < table.text_columns else cells
        least.append(min(_longest([*unbroken, *heading.split()]), WRAP_AT) + CELL_PADDING)
        wanted.append(max(min(_longest(cells), WRAP_AT) + CELL_PADDING, least[-1]))
    room = TEXT_WIDTH / Pt(_STYLES["Table Text"][1] * CHARACTER_WIDTH)
    spare = min(max(room - sum(least), 0) / max(sum(wanted) - sum(least), 1), 1)
    sizes = [low + spare * (high - low) for low, high in zip(least, wanted, strict=True)]
    width = TEXT_WIDTH * (NARROW if sum(sizes) < NARROW * room else 1)
    return [Emu(int(width * size / sum(sizes))) for size in sizes], sum(least) > room


def _longest(texts: Sequence[str]) -> int:
    return max(map(len, texts), default=0)


def _set_styles(document: Document) -> None:
    styles = document.styles
    for name, (base, size, colour, before, after) in _STYLES.items():
        style = styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH) if base else styles[name]
        if base:
            style.base_style = styles[base]
        # A theme's font would win over the named one.
        for fonts in style.element.xpath("w:rPr/w:rFonts"):
            fonts.getparent().remove(fonts)
        style.font.name, style.font.size, style.font.color.rgb = FONT, Pt(size), RGBColor.from_string(colour)
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1
    styles["Title"].font.bold, styles["Caption"].font.bold = True, False
    styles["Picture"].paragraph_format.keep_with_next = True
    styles["Table Number"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    styles["Alert"].element.pPr.insert(0, _fill(ALERT_FILL))
    borders = _element("tblBorders")
    borders.extend(_element(side, val="single", sz="4", color=RULE) for side in ("top", "bottom", "insideH"))
    properties = _element("tblPr")
    properties.append(borders)
    table = styles.add_style("Memo Table", WD_STYLE_TYPE.TABLE)
    table.base_style = styles["Normal Table"]
    table.element.append(properties)


def _set_page(document: Document, outline: Outline) -> None:
    section = document.sections[0]
    section.page_width, section.page_height = PAGE_WIDTH, PAGE_HEIGHT
    section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = MARGIN
    tabs = document.styles["Footer"].paragraph_format.tab_stops
    tabs.clear_all()
    tabs.add_tab_stop(TEXT_WIDTH, WD_TAB_ALIGNMENT.RIGHT)
    footer = section.footer.paragraphs[0]
    footer.add_run(_legal(f"{short(outline.title, 80)} · {outline.byline[0]}"))
    for text, field in (("\tPage ", "PAGE"), (" of ", "NUMPAGES")):
        footer.add_run(text)
        instruction = _element("instrText")
        instruction.text = field
        marks = [_element("fldChar", fldCharType=kind) for kind in ("begin", "separate", "end")]
        for part in (marks[0], instruction, *marks[1:]):
            footer.add_run()._r.append(part)
    about = document.core_properties
    about.title, about.author, about.comments = short(_legal(outline.title), 255), "Salmoncast", ""
    about.created = about.modified = dt.datetime.now(dt.UTC)
    # The library's blank document would open in Word's compatibility mode.
    for mode in document.settings.element.xpath("//w:compatSetting[@w:name='compatibilityMode']"):
        mode.set(qn("w:val"), "15")


def _element(tag: str, **attributes: str) -> Any:
    return OxmlElement(f"w:{tag}", {qn(f"w:{name}"): value for name, value in attributes.items()})


def _fill(colour: str) -> Any:
    return _element("shd", val="clear", color="auto", fill=colour)


def _legal(text: str) -> str:
    return _NOT_IN_XML.sub("", text)
