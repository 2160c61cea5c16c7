"""Does in LibreOffice what the tests do in odfsmith. Reads a JSON list of tasks, and prints their results; office.py must be on the path."""
import json
import os
import sys

import office


def edit(document, task):
    """Makes row and column edits, and gives the formulas and named ranges."""
    sheet = document.Sheets[task["sheet"]]
    for method, at, count in task["edits"]:
        band = sheet.Rows if method.endswith("Rows") else sheet.Columns
        (band.insertByIndex if method.startswith("insert") else band.removeByIndex)(at, count)
    return formulas(document, task)


def formulas(document, _):
    found = {}
    for sheet in office.read_values(document)["sheets"]:
        found.update({f"{sheet['name']} {row} {column}": value[0] for row, column, kind, *value in sheet["cells"] if kind == "f"})
    found.update({name.Name: name.Content for name in document.NamedRanges})
    return found


def refresh(document, _):
    """Refreshes the pivot tables, and gives the cells of each."""
    tables = {}
    for sheet in document.Sheets:
        for table in sheet.DataPilotTables:
            table.refresh()
            at = table.OutputRange
            tables[table.Name] = sheet.getCellRangeByPosition(at.StartColumn, at.StartRow, at.EndColumn, at.EndRow).getDataArray()
    return tables


def unprotect(document, task):
    """Says for each password whether the first sheet is still protected after trying it."""
    sheet, states = document.Sheets[0], []
    for password in task["passwords"]:
        try:
            sheet.unprotect(password)
        except Exception:
            pass
        states.append(sheet.isProtected())
    return states


def view(document, _):
    controller = document.CurrentController
    return {"sheet": controller.ActiveSheet.Name, "frozen": [controller.SplitRow, controller.SplitColumn], "zoom": controller.ZoomValue}


def encrypt(document, task):
    document.storeToURL(f"file://{task['file']}.locked", office.properties(FilterName="calc8", Password=os.environ["ODF_PASSWORD"]))


def revise(document, task):
    """Edits as a user would, and saves."""
    for method, at in task.get("rows", []):
        getattr(document.Sheets[0].Rows, method)(at, 1)
    for address, content in task.get("cells", {}).items():
        document.Sheets[0].getCellRangeByName(address).Formula = content
    for address in task.get("boldCells", []):
        document.Sheets[0].getCellRangeByName(address).CharWeight = 150
    for old, new in task.get("words", {}).items():
        find(document, old).String = new
    for words in task.get("boldWords", []):
        find(document, words).CharWeight = 150
    document.store()


def find(document, words):
    search = document.createSearchDescriptor()
    search.SearchString = words
    return document.findFirst(search)


results = []
with office.desktop() as desktop:
    for task in json.load(sys.stdin):
        document = office.load(desktop, task["file"])
        results.append(globals()[task["job"]](document, task))
        document.close(True)
json.dump(results, sys.stdout)
