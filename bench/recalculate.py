"""recalculate.py FILE: prints how long LibreOffice takes to calculate an open spreadsheet anew, and the sum of the last
column of its first sheet."""
import json
import sys
import time

from office import desktop, load

with desktop() as office:
    document = load(office, sys.argv[1])
    start = time.perf_counter()
    document.calculateAll()
    seconds = time.perf_counter() - start

    sheet = document.Sheets[0]
    cursor = sheet.createCursor()
    cursor.gotoEndOfUsedArea(False)
    end = cursor.getRangeAddress()
    values = sheet.getCellRangeByPosition(end.EndColumn, 0, end.EndColumn, end.EndRow).getDataArray()
    print(json.dumps({"seconds": seconds, "total": sum(value for (value,) in values)}))
    document.close(True)
