"""Writes .xlsx workbooks, with nothing but the standard library."""

import io
import zipfile
from datetime import datetime, time
from xml.sax.saxutils import escape, quoteattr

MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
# A plain number, a date in a format of the workbook's own, a built-in time, and a measure.
STYLES = (f'<styleSheet {MAIN}><numFmts><numFmt numFmtId="164" formatCode="[$-407]dd/mm/yyyy\\ hh:mm"/>'
          '<numFmt numFmtId="165" formatCode="[Red]0.00&quot; degrees&quot;"/></numFmts>'
          '<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf numFmtId="0"/>'
          '<xf numFmtId="164"/><xf numFmtId="21"/><xf numFmtId="165"/></cellXfs></styleSheet>')


def cell(reference, value, strings, epoch):
    if isinstance(value, datetime):
        return f'<c r="{reference}" s="1"><v>{(value - epoch).total_seconds() / 86400}</v></c>'
    if isinstance(value, time):
        return f'<c r="{reference}" s="2"><v>{(value.hour * 60 + value.minute) / 1440}</v></c>'
    if not isinstance(value, str):
        return f'<c r="{reference}" s="3"><v>{value:.17g}</v></c>'
    if strings is None:
        return f'<c r="{reference}" t="inlineStr"><is><t>{escape(value)}</t></is></c>'
    return f'<c r="{reference}" t="s"><v>{strings.setdefault(value, len(strings))}</v></c>'


def write_workbook(file, sheets, inline=False, from_1904=False, hidden=()):
    """`sheets` has the rows of each sheet by its name. A cell of None is left out."""
    strings = None if inline else {}
    epoch = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)
    links = [("styles", "styles.xml"), ("sharedStrings", "/xl/sharedStrings.xml")]
    listed = ""
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, rows in sheets.items():
            state = "hidden" if name in hidden else "visible"
            listed += f'<sheet name={quoteattr(name)} state="{state}" r:id="r{len(links)}"/>'
            links.append(("worksheet", f"worksheets/{len(links)}.xml"))
            with archive.open(f"xl/{links[-1][1]}", "w", force_zip64=inline) as part:
                part.write(f'<?xml version="1.0"?><worksheet {MAIN}><cols><col/></cols><sheetData>'.encode())
                for number, row in enumerate(rows, 1):
                    cells = "".join(cell(f"{chr(65 + i)}{number}", value, strings, epoch)
                                    for i, value in enumerate(row) if value is not None)
                    part.write(f'<row r="{number}">{cells}</row>'.encode() if cells else b"")
                part.write(b"</sheetData></worksheet>")
        # Each string is in two runs, with a phonetic reading that is no part of it.
        items = "".join(f"<si><r><t>{escape(text[:1])}</t></r><r><t>{escape(text[1:])}</t></r>"
                        "<rPh><t>x</t></rPh></si>" for text in strings or ())
        archive.writestr("xl/sharedStrings.xml", f"<sst {MAIN}>{items}</sst>")
        archive.writestr("xl/styles.xml", STYLES)
        archive.writestr("xl/workbook.xml", f'<workbook {MAIN} xmlns:r="{LINKS}"><workbookPr '
                         f'date1904="{int(from_1904)}"/><sheets>{listed}</sheets></workbook>')
        archive.writestr("xl/_rels/workbook.xml.rels", "<Relationships>" + "".join(
            f'<Relationship Id="r{i}" Type="{LINKS}/{kind}" Target="{target}"/>'
            for i, (kind, target) in enumerate(links)) + "</Relationships>")


def workbook(sheets, **options):
    file = io.BytesIO()
    write_workbook(file, sheets, **options)
    return file.getvalue()


def zipped(files, method=zipfile.ZIP_DEFLATED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return file.getvalue()
