"""Does in LibreOffice what the tests do in odfsmith.

Reads a JSON list of tasks, each with a "job" of JOBS and a "file", and prints the list of their results.
scripts/office must be on Python's path.
"""
import contextlib
import json
import os
import sys

import office
import uno

BOLD = 150


def edit(document, task):
    """Makes row and column edits, and gives the formulas and named ranges."""
    sheet = document.Sheets[task["sheet"]]
    for method, at, count in task["edits"]:
        band = sheet.Rows if method.endswith("Rows") else sheet.Columns
        if method.startswith("insert"):
            band.insertByIndex(at, count)
        else:
            band.removeByIndex(at, count)
    return formulas(document, task)


def formulas(document, _):
    """Gives each formula by "sheet row column", and each named range by its name."""
    found = {}
    for sheet in office.read_values(document)["sheets"]:
        for row, column, kind, value, *_result in sheet["cells"]:
            if kind == "f":
                found[f"{sheet['name']} {row} {column}"] = value
    for name in document.NamedRanges:
        found[name.Name] = name.Content
    return found


def sort(sheet, step):
    fields = [uno.createUnoStruct("com.sun.star.table.TableSortField") for _ in step["keys"]]
    for field, key in zip(fields, step["keys"]):
        field.Field = key["index"]
        field.IsAscending = not key["descending"]
    keys = uno.Any("[]com.sun.star.table.TableSortField", tuple(fields))
    descriptor = office.properties(SortFields=keys, ContainsHeader=False, BindFormatsToContent=True)
    uno.invoke(sheet.getCellRangeByName(step["range"]), "sort", (descriptor,))


def rearrange(document, task):
    """Sorts and moves, and gives the cells."""
    for step in task["steps"]:
        sheet = document.Sheets[step["sheet"]]
        if "keys" in step:
            sort(sheet, step)
        else:
            target = document.Sheets[step["toSheet"]].getCellRangeByName(step["to"]).CellAddress
            sheet.moveRange(target, sheet.getCellRangeByName(step["range"]).RangeAddress)
    return cells(document, task)


def cells(document, _):
    """Gives each formula, and each other cell's value, by "sheet row column", and each named range by its name."""
    found = {name.Name: name.Content for name in document.NamedRanges}
    for sheet in office.read_values(document)["sheets"]:
        for row, column, _kind, value, *_result in sheet["cells"]:
            found[f"{sheet['name']} {row} {column}"] = value
    return found


def refresh(document, _):
    """Refreshes the pivot tables, and gives the cells of each."""
    tables = {}
    for sheet in document.Sheets:
        for table in sheet.DataPilotTables:
            table.refresh()
            tables[table.Name] = office.range_at(sheet, table.OutputRange).getDataArray()
    return tables


def unprotect(document, task):
    """Says for each password whether the first sheet is still protected after trying it."""
    sheet = document.Sheets[0]
    states = []
    for password in task["passwords"]:
        # A wrong password raises.
        with contextlib.suppress(Exception):
            sheet.unprotect(password)
        states.append(sheet.isProtected())
    return states


def view(document, _):
    controller = document.CurrentController
    return {
        "sheet": controller.ActiveSheet.Name,
        "frozen": [controller.SplitRow, controller.SplitColumn],
        "zoom": controller.ZoomValue,
    }


def encrypt(document, task):
    """Saves a spreadsheet as FILE.locked, with the password in ODF_PASSWORD."""
    options = office.properties(FilterName="calc8", Password=os.environ["ODF_PASSWORD"])
    document.storeToURL(f"file://{task['file']}.locked", options)


def revise(document, task):
    """Edits as a user would, and saves."""
    for method, at in task.get("rows", []):
        getattr(document.Sheets[0].Rows, method)(at, 1)
    for address, content in task.get("cells", {}).items():
        document.Sheets[0].getCellRangeByName(address).Formula = content
    for address in task.get("boldCells", []):
        document.Sheets[0].getCellRangeByName(address).CharWeight = BOLD
    for old, new in task.get("words", {}).items():
        find(document, old).String = new
    for words in task.get("boldWords", []):
        find(document, words).CharWeight = BOLD
    document.store()


def settle(document, task):
    """Accepts or rejects all tracked changes, if a "verb" says so. Gives the text, and how many changes are left."""
    if "verb" in task:
        context = uno.getComponentContext()
        url = uno.createUnoStruct("com.sun.star.util.URL")
        url.Complete = f".uno:{task['verb'].title()}AllTrackedChanges"
        _, url = context.ServiceManager.createInstance("com.sun.star.util.URLTransformer").parseStrict(url)
        document.CurrentController.Frame.queryDispatch(url, "", 0).dispatch(url, office.properties(SynchronMode=True))
    return {"lines": document.Text.String.splitlines(), "changes": len(list(document.Redlines.createEnumeration()))}


def find(document, words):
    search = document.createSearchDescriptor()
    search.SearchString = words
    return document.findFirst(search)


JOBS = {
    job.__name__: job
    for job in [edit, formulas, rearrange, cells, refresh, unprotect, view, encrypt, revise, settle]
}


def main():
    results = []
    with office.desktop() as desktop:
        for task in json.load(sys.stdin):
            document = office.load(desktop, task["file"])
            results.append(JOBS[task["job"]](document, task))
            document.close(True)
    json.dump(results, sys.stdout)


if __name__ == "__main__":
    main()
