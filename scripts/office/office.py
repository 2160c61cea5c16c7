#!/usr/bin/python3
"""Asks LibreOffice what it sees in ODF files: a reader that shares no code with the product.

  office.py values  OUTDIR FILE...   OUTDIR/<file>.json.gz: every non-empty cell of a spreadsheet
  office.py flatten OUTDIR FILE...   OUTDIR/<file>.xml: the document as flat XML, without what
                                     differs from save to save, so equal documents give equal text

Needs Debian's libreoffice-calc, -writer, -impress, -draw and python3-uno. ODF_PASSWORD opens
encrypted files. A file that does not open gets no output, a line on stderr and exit status 1.

A cell is [row, column, kind, value], counted from 0. Kind "n" is a number (booleans as 0 and 1,
dates and times as days since nullDate), "s" is text, and "f" is a formula, with its formula text
as the value and LibreOffice's result after it.
"""
import contextlib
import gzip
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException
from com.sun.star.sheet.CellFlags import DATETIME, FORMULA, STRING, VALUE

# How long LibreOffice may take to start or to end. A busy machine needs more than a minute.
PATIENCE_SECONDS = 300
FLAT_FILTERS = {
    "com.sun.star.sheet.SpreadsheetDocument": "OpenDocument Spreadsheet Flat XML",
    "com.sun.star.text.TextDocument": "OpenDocument Text Flat XML",
    "com.sun.star.presentation.PresentationDocument": "OpenDocument Presentation Flat XML",
    "com.sun.star.drawing.DrawingDocument": "OpenDocument Drawing Flat XML",
}
# What LibreOffice writes anew with every save: statistics, made-up ids, the time and the file's name.
VOLATILE = re.compile(
    r"<office:(meta|settings|font-face-decls)>.*?</office:\1>"
    r'| (?:xml:id|text:continue-list|text:id|text:change-id|text:time-value)="[^"]*"'
    r"|(?<=>)[^<]*(?=</text:(?:time|file-name)>)",
    re.S,
)
# It tells declarations of one font apart by a number, as in "Arial1".
NUMBERED_FONT = re.compile(r'(style:font-name[a-z-]*="[^"]*?)\d+"')


def properties(**values):
    """Keyword arguments in the form that UNO takes them."""
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


def offline_prefix():
    """The words that cut a command off from the network, or none where that is not allowed."""
    if not shutil.which("unshare"):
        return []
    trial = subprocess.run(["unshare", "-n", "true"], capture_output=True)
    return ["unshare", "-n"] if trial.returncode == 0 else []


def connect(process, address):
    """The context of the LibreOffice that is starting at an address, or None if it ends or takes too long."""
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
    deadline = time.monotonic() + PATIENCE_SECONDS
    while process.poll() is None and time.monotonic() < deadline:
        with contextlib.suppress(NoConnectException):
            return resolver.resolve(f"uno:{address}StarOffice.ComponentContext")
        time.sleep(0.2)
    return None


@contextlib.contextmanager
def desktop():
    """A private LibreOffice. It is offline where that is allowed, because documents link to pictures on the web."""
    with tempfile.TemporaryDirectory() as profile:
        address = f"pipe,name=office{os.getpid()};urp;"
        options = ["--headless", "--norestore", f"-env:UserInstallation={Path(profile).as_uri()}"]
        command = [*offline_prefix(), "soffice", *options, f"--accept={address}"]
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)

        context = connect(process, address)
        if context is None:
            # The process is only a launcher. Killing it would leave LibreOffice itself running.
            process.terminate()
            sys.exit("LibreOffice did not start")

        office = context.ServiceManager.createInstanceWithContext("com.sun.star.frame.Desktop", context)
        try:
            yield office
        finally:
            # The connection may break before the call returns.
            with contextlib.suppress(Exception):
                office.terminate()
            process.wait(PATIENCE_SECONDS)


def load(office, path):
    """Opens a document without running its macros or updating its links. Raises if it does not open."""
    options = {"Hidden": True, "MacroExecutionMode": 0, "UpdateDocMode": 0}
    if "ODF_PASSWORD" in os.environ:
        options["Password"] = os.environ["ODF_PASSWORD"]
    document = office.loadComponentFromURL(Path(path).resolve().as_uri(), "_blank", 0, properties(**options))
    if document is None:
        raise ValueError("not opened")
    return document


def range_at(sheet, address):
    """The cells at a CellRangeAddress."""
    return sheet.getCellRangeByPosition(address.StartColumn, address.StartRow, address.EndColumn, address.EndRow)


def constants(sheet):
    """Each cell that has a value and no formula. Whole blocks are fetched, because every call is slow."""
    for address in sheet.queryContentCells(VALUE | DATETIME | STRING).getRangeAddresses():
        for row, values in enumerate(range_at(sheet, address).getDataArray(), address.StartRow):
            for column, value in enumerate(values, address.StartColumn):
                if value != "":
                    yield [row, column, "s" if isinstance(value, str) else "n", value]


def formulas(sheet):
    """Each cell that has a formula, with its result."""
    for address in sheet.queryContentCells(FORMULA).getRangeAddresses():
        block = range_at(sheet, address)
        rows = zip(block.getFormulaArray(), block.getDataArray())
        for row, (texts, results) in enumerate(rows, address.StartRow):
            for column, (text, result) in enumerate(zip(texts, results), address.StartColumn):
                yield [row, column, "f", text, result]


def cells(sheet):
    """The non-empty cells in reading order. A cell that is listed as both kinds counts as a formula."""
    by_position = {(cell[0], cell[1]): cell for cell in [*constants(sheet), *formulas(sheet)]}
    return [by_position[position] for position in sorted(by_position)]


def is_link_cache(sheet):
    """Whether a sheet is only the hidden copy of one in another file."""
    return sheet.getLinkMode().value != "NONE" and not sheet.IsVisible


def read_values(document):
    """A spreadsheet as { nullDate, sheets: [{ name, cells }] }."""
    null = document.NullDate
    sheets = [{"name": sheet.Name, "cells": cells(sheet)} for sheet in document.Sheets if not is_link_cache(sheet)]
    return {"nullDate": f"{null.Year:04}-{null.Month:02}-{null.Day:02}", "sheets": sheets}


def write_values(document, stem):
    text = json.dumps(read_values(document), ensure_ascii=False, separators=(",", ":"))
    Path(f"{stem}.json.gz").write_bytes(gzip.compress(text.encode(), mtime=0))


def write_flat(document, stem):
    out = Path(f"{stem}.xml").resolve()
    name = next(name for service, name in FLAT_FILTERS.items() if document.supportsService(service))
    document.storeToURL(out.as_uri(), properties(FilterName=name))

    xml = VOLATILE.sub("", out.read_text(encoding="utf-8"))
    out.write_text(NUMBERED_FONT.sub(r'\1"', xml), encoding="utf-8")


JOBS = {"values": write_values, "flatten": write_flat}


def main():
    if len(sys.argv) < 4 or sys.argv[1] not in JOBS:
        sys.exit(__doc__)
    job = JOBS[sys.argv[1]]
    folder = Path(sys.argv[2])
    folder.mkdir(parents=True, exist_ok=True)

    failed = False
    with desktop() as office:
        for path in sys.argv[3:]:
            try:
                document = load(office, path)
                try:
                    job(document, folder / Path(path).name)
                finally:
                    document.close(True)
            except Exception as error:
                print(f"{path}: {error}", file=sys.stderr)
                failed = True
    sys.exit(1 if failed else 0)


if __name__ == "__main__":
    main()
