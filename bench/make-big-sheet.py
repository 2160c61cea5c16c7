#!/usr/bin/env python3
"""make-big-sheet.py ROWS OUT.ods: a seeded order list of ten columns, saved by LibreOffice.

100000 rows give the usual benchmark input: a million cells, 135 MB of content.xml.
The same data is left beside it as OUT.csv.
"""
import csv
import datetime
import random
import subprocess
import sys
import tempfile
from pathlib import Path

WORDS = "alpha beta gamma delta Zürich São Paulo north south widget gadget order refund 東京 invoice".split()
# Commas between fields, double quotes around text, and UTF-8.
CSV_FILTER = "CSV:44,34,76"


def order(number, pick):
    return [
        number,
        f"{pick.choice(WORDS)} {pick.choice(WORDS)}",
        round(pick.random() * 1e4, 2),
        pick.randint(0, 999),
        datetime.date(2020, 1, 1) + datetime.timedelta(pick.randint(0, 2000)),
        pick.choice(WORDS),
        round(pick.random(), 4),
        f"SKU-{pick.randint(0, 10**6):06d}",
        pick.randint(-(10**6), 10**6),
        f"{pick.choice(WORDS)} & co",
    ]


def write_csv(table, rows):
    pick = random.Random(1)
    with table.open("w", newline="", encoding="utf-8") as out:
        writer = csv.writer(out)
        writer.writerow(f"c{column}" for column in range(10))
        for number in range(1, rows + 1):
            writer.writerow(order(number, pick))


def convert(table):
    """With a profile of its own, so that neither an open LibreOffice nor the user's settings have a say."""
    with tempfile.TemporaryDirectory() as profile:
        options = ["--headless", f"-env:UserInstallation={Path(profile).as_uri()}", f"--infilter={CSV_FILTER}"]
        subprocess.run(["soffice", *options, "--convert-to", "ods", "--outdir", table.parent, table], check=True)


def main():
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    table = Path(sys.argv[2]).with_suffix(".csv")
    write_csv(table, int(sys.argv[1]))
    convert(table)


if __name__ == "__main__":
    main()
