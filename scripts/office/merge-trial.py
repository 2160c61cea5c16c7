#!/usr/bin/python3
"""A seeded trial of `odf merge` on documents that two people edited in LibreOffice. From the project's root:

  merge-trial.py [--seed N] [--count N] [--kind sheet|text|slides] [--one-sided] [--keep DIR] [--verbose]

Tries seeds N, N+1... (1 and 20 by default) of each kind. Each side makes 1 to 3 random edits to a copy of
a base; LibreOffice reads the merged file. Every record, sentence and slide has a key that no edit touches,
so what a side meant is the order of its keys and the facts under each key, wherever they stand.

  right           no conflict was reported, and the result is what both meant
  conflict        one was reported, and the edits clash or can be read in two ways
  needless        one was reported (or the command failed), though the edits are independent
  silently wrong  none was reported, and the result is not what both meant; printed, and the exit status is 1

Where intent is unclear, any reading passes. --one-sided only re-saves one of the copies, so all must be
right. --keep leaves the files in DIR. --verbose also prints the needless conflicts.
"""
import argparse
import contextlib
import itertools
import json
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter, namedtuple
from pathlib import Path

sys.dont_write_bytecode = True
from office import desktop, load, properties, uno

WORDS = """order deliver harbour price season client review budget early late window ladder market supply winter
summer invoice route depot crate timber copper weekly monthly report repair garden bridge signal ticket
cover settle check approve measure north south small large spare public quiet fresh the and for with""".split()
KEYS = ["".join(parts) for parts in itertools.product("BDFGKLMNPRSTV", "aeiou", ["l", "m", "rn", "st"], "aio")]
CENTRED = 3
# `order` lists the keys; `facts` maps (key, field) to a value. What is empty or plain has no entry.
Model = namedtuple("Model", "order facts")


class Editor:
    """A person with a document open. Each name in `edits` is a method that makes one and describes it."""

    def __init__(self, document, dice, keys):
        self.document, self.dice, self.keys = document, dice, keys

    def phrase(self, length):
        return " ".join([self.keys.pop(), *self.dice.sample(WORDS, length)])

    def retype(self, text):
        """Replaces one word of a paragraph or shape, but never a key."""
        word = self.dice.choice(list(re.finditer(r"\b[a-z]+", text.String)))
        new, cursor = self.keys.pop().lower(), text.Text.createTextCursorByRange(text.Start)
        cursor.goRight(word.start(), False)
        cursor.goRight(len(word[0]), True)
        cursor.String = new
        return f"retype '{word[0]}' as '{new}' in {text.String.split()[0]}"


class Sheet(Editor):
    factory, extension = "scalc", "ods"
    edits = ["set"] * 4 + ["insert", "delete", "append", "move", "sort", "column", "format"]
    edits += ["move_column", "comment", "sort_twice", "move_block"]
    HEADER = ["Key", "Group", "Qty", "Price", "Amount"]
    sheet = property(lambda self: self.document.Sheets.getByIndex(0))
    header = property(lambda self: [name for name in self.area(0, 0).DataArray[0] if name])
    last = property(lambda self: [row[0] for row in self.area(0, 40).DataArray].index("Total") - 1)

    def area(self, top, bottom):
        return self.sheet.getCellRangeByPosition(0, top, 11, bottom)

    def cell(self, row, name):
        return self.sheet.getCellByPosition(self.header.index(name), row)

    def amount(self, row, header):
        return f"={chr(65 + header.index('Qty'))}{row + 1}*{chr(65 + header.index('Price'))}{row + 1}"

    def fill(self, row):
        header, pick = self.header, self.dice.choice
        record = {"Key": self.keys.pop(), "Group": pick(["Tea", "Coffee", "Cocoa"]), "Qty": pick([1, 2, 2, 5, 10, 12]),
                  "Price": pick([3, 4.5, 4.5, 7, 9.25, 16]), "Amount": self.amount(row, header)}
        self.area(row, row).FormulaArray = ([str(record.get(name, "")) for name in (header + [""] * 12)[:12]],)
        self.cover()
        return record["Key"]

    def cover(self):
        """A careful person sees to it that the total covers every record."""
        column = chr(65 + self.header.index("Amount"))
        self.cell(self.last + 1, "Amount").Formula = f"=SUM({column}2:{column}{self.last + 1})"

    def build(self):
        count = self.dice.randint(8, 14)
        self.sheet.getCellRangeByName("A1:E1").DataArray = (self.HEADER,)
        self.cell(count + 1, "Key").String = "Total"
        for row in range(1, count + 1):
            self.fill(row)

    def pick(self):
        row = self.dice.randint(1, self.last)
        return row, self.cell(row, "Key").String

    def set(self):
        (row, key), name = self.pick(), self.dice.choice(["Group", "Qty", "Price"])
        value = self.dice.choice(["Mate", "Spice", "Herbs"]) if name == "Group" else self.dice.randint(20, 99)
        self.cell(row, name).Formula = str(value)
        return f"set {name} of {key} to {value}"

    def insert(self):
        row, key = self.pick()
        self.sheet.Rows.insertByIndex(row, 1)
        return f"insert {self.fill(row)} before {key}"

    def append(self):
        self.sheet.Rows.insertByIndex(self.last + 1, 1)
        return f"append {self.fill(self.last)}"

    def delete(self):
        row, key = self.pick()
        self.sheet.Rows.removeByIndex(row, 1)
        return f"delete {key}"

    def move(self):
        row, key = self.pick()
        to = self.dice.choice([at for at in range(1, self.last + 2) if at not in (row, row + 1)])
        before, row = self.cell(to, "Key").String, row + (to < row)
        self.sheet.Rows.insertByIndex(to, 1)
        self.sheet.moveRange(self.cell(to, "Key").CellAddress, self.area(row, row).RangeAddress)
        self.sheet.Rows.removeByIndex(row, 1)
        self.cover()
        return f"move {key} before {before}"

    def sort(self):
        name, field = self.dice.choice(self.HEADER[:4]), uno.createUnoStruct("com.sun.star.table.TableSortField")
        field.Field, field.IsAscending = self.header.index(name), self.dice.random() < 0.7
        fields = uno.Any("[]com.sun.star.table.TableSortField", (field,))
        self.area(1, self.last).sort(properties(SortFields=fields, ContainsHeader=False, BindFormatsToContent=True))
        return f"sort by {name}"

    def column(self):
        at, name, (row, key) = self.dice.randint(1, len(self.header)), f"Note {self.keys.pop()}", self.pick()
        self.sheet.Columns.insertByIndex(at, 1)
        self.sheet.getCellByPosition(at, 0).String = name
        self.cell(row, name).String = self.dice.choice(WORDS)
        return f"insert column {chr(65 + at)} '{name}' and fill it for {key}"

    def format(self):
        row, key = self.pick()
        self.cell(row, "Group").CharWeight = 150
        return f"make Group of {key} bold"

    def move_column(self):
        """Moves Group, which no formula reads."""
        at = self.header.index("Group")
        to = self.dice.choice([to for to in range(1, len(self.header) + 1) if to not in (at, at + 1)])
        self.sheet.Columns.insertByIndex(to, 1)
        at += to < at
        column = self.sheet.getCellRangeByPosition(at, 0, at, 40)
        self.sheet.moveRange(self.sheet.getCellByPosition(to, 0).CellAddress, column.RangeAddress)
        self.sheet.Columns.removeByIndex(at, 1)
        return f"move column Group to {chr(65 + self.header.index('Group'))}"

    def comment(self):
        row, key = self.pick()
        self.sheet.Annotations.insertNew(self.cell(row, "Key").CellAddress, self.keys.pop())
        return f"comment on {key}"

    def sort_twice(self):
        return f"{self.sort()}, then {self.set()}, then {self.sort()}"

    def move_block(self):
        """Moves the first two records below the fourth."""
        self.sheet.Rows.insertByIndex(5, 2)
        self.sheet.moveRange(self.sheet.getCellByPosition(0, 5).CellAddress, self.area(1, 2).RangeAddress)
        self.sheet.Rows.removeByIndex(1, 2)
        self.cover()
        return "move the first two records below the fourth"

    def read(self):
        self.document.calculateAll()
        values, formulas = self.area(0, 40).DataArray, self.area(0, 40).FormulaArray
        header, model, total = list(values[0]), Model([], {}), 0
        if any(header.count(name) != 1 for name in self.HEADER):
            return Model([f"the header {header}"], {})
        for row, cells in enumerate(values):
            record = {name: value for name, value in zip(header, cells) if value != ""}
            if not record:
                continue
            key = record.pop("Key", f"a row without a key, {record}")
            if key == "Total":
                record["Amount"] = "the sum of all" if record.get("Amount") == total else f"{record.get('Amount')}, not {total}"
            elif row:
                total += record["Amount"] if isinstance(record.get("Amount"), float) else 0
                formula = formulas[row][header.index("Amount")]
                record["Amount"] = "its Qty*Price" if formula == self.amount(row, header) else f"{formula} in row {row + 1}"
                if self.sheet.getCellByPosition(header.index("Group"), row).CharWeight > 100:
                    record["bold"] = True
                if comment := self.sheet.getCellByPosition(header.index("Key"), row).Annotation.String:
                    record["comment"] = comment
            else:
                record["place of Group"] = [name for name in header if name in self.HEADER].index("Group")
            model.order.append(key)
            model.facts.update({(key, name): value for name, value in record.items()})
        return model


class Blocks(Editor):
    """Paragraphs or slides. A subclass has `blocks`, and `content`, `put` and `remove` for one of them."""

    def pick(self):
        at = self.dice.randrange(len(self.blocks))
        return at, self.content(at)[0].split()[0]

    def insert(self):
        at, key = self.pick()
        self.put(at + 1, *self.invent(at))
        return f"insert {self.content(at + 1)[0].split()[0]} after {key}"

    def delete(self):
        at, key = self.pick()
        self.remove(at)
        return f"delete {key}"

    def move(self):
        at, key = self.pick()
        to = self.dice.choice([to for to in range(1, len(self.blocks) + 1) if to not in (at, at + 1)])
        after = self.content(to - 1)[0].split()[0]
        self.put(to, *self.content(at))
        self.remove(at + (to < at))
        return f"move {key} after {after}"

    def read(self):
        model = Model([], {})
        for at in range(len(self.blocks)):
            for text, facts in self.items(*self.content(at)):
                key, *words = text.split()
                facts.update(self.more_facts(at))
                model.order.append(key)
                facts.update({f"word {n}": word for n, word in enumerate(words, 2)})
                model.facts.update({(key, name): value for name, value in facts.items() if value})
        return model


class Text(Blocks):
    factory, extension = "swriter", "odt"
    edits = ["edit"] * 3 + ["insert", "delete", "move", "split", "join", "centre"]
    STYLES = {"heading": "Heading 1", "body": "Text body", "item": "List"}
    blocks = property(lambda self: list(self.document.Text))

    def build(self):
        for at, kind in enumerate("heading body body body heading body item item item body heading body body".split(), 1):
            self.put(at, self.wording(kind), kind)
        self.remove(0)

    def wording(self, kind):
        sentences = (f"{self.phrase(self.dice.randint(5, 10))}." for _ in range(self.dice.randint(2, 3)))
        return " ".join(sentences) if kind == "body" else self.phrase(3)

    def invent(self, at):
        kind = "item" if self.content(at)[1] == "item" else "body"
        return self.wording(kind), kind

    def content(self, at):
        block = self.blocks[at]
        return block.String, "item" if block.NumberingStyleName == "List 1" else "heading" if block.OutlineLevel else "body"

    def put(self, at, text, kind):
        cursor = self.document.Text.createTextCursorByRange(self.blocks[at - 1].End)
        self.document.Text.insertControlCharacter(cursor, 0, False)
        cursor.ParaStyleName = self.STYLES[kind]
        if (self.content(at)[1] == "item") != (kind == "item"):
            cursor.NumberingStyleName = "List 1" if kind == "item" else ""
        cursor.String = text

    def remove(self, at):
        self.blocks[at].dispose()

    def edit(self):
        return self.retype(self.dice.choice(self.blocks))

    def split(self):
        block, gap = self.dice.choice([(block, gap) for block in self.blocks for gap in re.finditer(r"(?<=\.) (\w+)", block.String)])
        cursor = self.document.Text.createTextCursorByRange(block.Start)
        cursor.goRight(gap.start(1), False)
        self.document.Text.insertControlCharacter(cursor, 0, False)
        return f"split before {gap[1]}"

    def join(self):
        blocks = self.blocks
        pairs = [at for at in range(1, len(blocks)) if self.content(at - 1)[1] == self.content(at)[1] == "body"]
        pairs = [at for at in pairs if blocks[at - 1].ParaAdjust == blocks[at].ParaAdjust]
        if not pairs:
            return self.edit()
        at = self.dice.choice(pairs)
        key, cursor = self.content(at)[0].split()[0], self.document.Text.createTextCursorByRange(blocks[at - 1].End)
        cursor.goRight(1, True)
        cursor.String = " "
        return f"join {key} to the paragraph before it"

    def centre(self):
        at = self.dice.choice([at for at in range(len(self.blocks)) if self.content(at)[1] == "heading"] or [None])
        if at is None:
            return self.edit()
        self.blocks[at].ParaAdjust = CENTRED
        return f"centre {self.content(at)[0].split()[0]}"

    def more_facts(self, at):
        return {"centred": self.blocks[at].ParaAdjust == CENTRED and self.content(at)[1] == "heading"}

    def items(self, text, kind):
        sentences = [sentence for sentence in text.split(".") if sentence.strip()]
        return [(sentence, {"kind": kind, "starts a paragraph": n == 0}) for n, sentence in enumerate(sentences)]


class Slides(Blocks):
    factory, extension = "simpress", "odp"
    edits = ["edit"] * 3 + ["insert", "delete", "move", "hide", "shift", "notes"]
    blocks = property(lambda self: list(self.document.DrawPages))

    def build(self):
        for at in range(1, self.dice.randint(6, 9)):
            self.put(at, *self.invent(at))
        self.remove(0)

    def invent(self, _):
        return self.phrase(2), "\n".join(" ".join(self.dice.sample(WORDS, 4)) for _ in range(self.dice.randint(2, 4)))

    def content(self, at):
        title, *others = [shape.String for shape in self.blocks[at]] or [""]
        return title, "\n".join(others)

    def put(self, at, title, body):
        page = self.document.DrawPages.insertNewByIndex(at - 1)
        page.Layout = 1
        page.getByIndex(0).String, page.getByIndex(1).String = title, body

    def remove(self, at):
        self.document.DrawPages.remove(self.blocks[at])

    def edit(self):
        at, key = self.pick()
        return f"{self.retype(self.blocks[at].getByIndex(int(self.dice.random() < 0.7))).split(' in ')[0]} on {key}"

    def hide(self):
        at, key = self.pick()
        self.blocks[at].Visible = False
        return f"hide {key}"

    def shift(self):
        at, key = self.pick()
        shape = self.blocks[at].getByIndex(1)
        shape.Position = uno.createUnoStruct("com.sun.star.awt.Point", 5000, shape.Position.Y)
        return f"shift the outline of {key}"

    def notes_of(self, at):
        return next(shape for shape in self.blocks[at].NotesPage if shape.ShapeType.endswith("NotesShape"))

    def notes(self):
        at, key = self.pick()
        self.notes_of(at).String = self.keys.pop()
        return f"write notes on {key}"

    def more_facts(self, at):
        page = self.blocks[at]
        is_shifted = page.Count > 1 and page.getByIndex(1).Position.X > 4000
        return {"hidden": not page.Visible, "shifted": is_shifted, "notes": self.notes_of(at).String}

    def items(self, title, body):
        return [(title.strip() or "(untitled)", {f"body word {n}": word for n, word in enumerate(body.split(), 1)})]


class Intent:
    """What one side did to the base, by key."""

    def __init__(self, base, side):
        self.order, self.facts = side
        self.added, self.deleted = set(side.order) - set(base.order), set(base.order) - set(side.order)
        kept = [key for key in side.order if key in base.order]
        self.moved = {key for pair in itertools.combinations(kept, 2) for key in pair if not precedes(base.order, *pair)}
        self.changed = {fact for fact in {*base.facts, *side.facts} if fact[0] in kept and base.facts.get(fact) != side.facts.get(fact)}
        self.touched = self.moved | {key for key, _ in self.changed}
        # The base's keys on either side of each insertion, with those that were deleted there.
        self.beside = set()
        for at in map(side.order.index, self.added):
            left = next((base.order.index(key) for key in side.order[at::-1] if key in kept), 0)
            right = next((base.order.index(key) for key in side.order[at:] if key in kept), len(base.order))
            self.beside.update(base.order[min(left, right):max(left, right) + 1])


def precedes(order, first, second):
    return first in order and second in order and order.index(first) < order.index(second)


def may_conflict(ours, theirs):
    return any(
        any(one.facts.get(fact) != other.facts.get(fact) for fact in one.changed & other.changed)
        or one.deleted & (other.touched | other.beside) or one.beside & other.beside
        or (one.moved and (other.moved or other.added))
        or all(any(key == "Key" for key, _ in side.changed) for side in (one, other))  # both added a column
        or any(field == "starts a paragraph" and key in other.beside | other.deleted | other.moved for key, field in one.changed)
        for one, other in [(ours, theirs), (theirs, ours)])


def faults(base, ours, theirs, result):
    """Yields each way in which the result is not what both meant."""
    pairs = [(ours, theirs), (theirs, ours)]
    known, deleted = {*base.order, *ours.added, *theirs.added}, ours.deleted | theirs.deleted
    disputed = (ours.deleted & theirs.touched) | (theirs.deleted & ours.touched)
    for key in sorted({*known, *result.order}):
        allowed = (0, 1) if key in disputed else (1,) if key in known - deleted else (0,)
        if result.order.count(key) not in allowed:
            yield f"{key} is there {result.order.count(key)} times"
    single = {key for key in known if result.order.count(key) == 1}
    for fact in sorted({*base.facts, *ours.facts, *theirs.facts, *result.facts}):
        key, field = fact
        if key not in single or (field == "bold" and key not in base.order):  # a new row may take a neighbour's format
            continue
        found = result.facts.get(fact)
        meant = {side.facts.get(fact) for side in (ours, theirs) if fact in side.changed or key in side.added} or {base.facts.get(fact)}
        # A deletion and an insertion can look like typing over, so the other's edit of the old may reach the new.
        overtyped = any(key in one.added and (old, field) in other.changed and other.facts.get((old, field)) == found
                        for one, other in pairs for old in one.deleted & one.beside)
        if meant != {found} and not overtyped:
            yield f"{field} of {key} is {found!r}, meant {' and '.join(sorted(map(repr, meant)))}"
    for one, other in pairs:
        for first, second in itertools.combinations([key for key in one.order if key in single - deleted], 2):
            if (not other.moved or precedes(other.order, first, second)) and precedes(result.order, second, first):
                yield f"{second} stands before {first}"
                return


@contextlib.contextmanager
def editing(kind, document, seed=None, keys=None):
    try:
        yield kind(document, random.Random(seed), keys)
    finally:
        document.close(True)


def trial(office, kind, seed, folder, one_sided):
    """Gives the verdict, and the lines that explain it."""
    files = {name: folder / f"{kind.extension}-{seed}-{name}.{kind.extension}" for name in ("base", "ours", "theirs", "merged")}
    keys, lines, sides = random.Random(seed).sample(KEYS, 100), [], []
    blank = office.loadComponentFromURL(f"private:factory/{kind.factory}", "_blank", 0, properties(Hidden=True))
    with editing(kind, blank, seed, keys) as editor:
        editor.build()
        editor.document.storeToURL(files["base"].as_uri(), ())
        base = editor.read()
    for n, name in enumerate(["ours", "theirs"]):
        with editing(kind, load(office, files["base"]), f"{seed} {name}", keys) as editor:
            count = 0 if one_sided and seed % 2 == n else editor.dice.randint(1, 3)
            lines.append(f"{name}: " + "; ".join(getattr(editor, editor.dice.choice(kind.edits))() for _ in range(count)))
            editor.document.storeToURL(files[name].as_uri(), ())
            sides.append(Intent(base, editor.read()))
    command = ["node", json.loads(Path("package.json").read_text())["bin"]["odf"], "merge"]
    run = subprocess.run([*command, files["base"], files["ours"], files["theirs"], "-o", files["merged"]], capture_output=True, text=True)
    if run.returncode:
        verdict = "failed" if run.returncode != 1 else "conflicts" if may_conflict(*sides) else "needless"
        return verdict, lines + (run.stdout + run.stderr).splitlines()[:3]
    with editing(kind, load(office, files["merged"])) as editor:
        found = list(faults(base, *sides, editor.read()))
    return "silently wrong" if found else "right", lines + [f"but {fault}" for fault in found[:4]]


def main():
    kinds = {"sheet": Sheet, "text": Text, "slides": Slides}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=20)
    parser.add_argument("--kind", choices=kinds)
    parser.add_argument("--one-sided", action="store_true")
    parser.add_argument("--keep", metavar="DIR")
    parser.add_argument("--verbose", action="store_true")
    options, tally = parser.parse_args(), Counter()
    with tempfile.TemporaryDirectory() as scratch, desktop() as office:
        folder = Path(options.keep or scratch).resolve()
        folder.mkdir(parents=True, exist_ok=True)
        for name in [options.kind] if options.kind else kinds:
            for seed in range(options.seed, options.seed + options.count):
                verdict, lines = trial(office, kinds[name], seed, folder, options.one_sided)
                tally["needless" if verdict == "failed" else verdict] += 1
                if verdict in ("silently wrong", "failed") or (options.verbose and verdict == "needless"):
                    print(f"{verdict.upper()}: --kind {name} --seed {seed} --count 1", *lines, sep="\n  ", flush=True)
    print(", ".join(f"{tally[verdict]} {verdict}" for verdict in ("right", "conflicts", "needless", "silently wrong")))
    sys.exit(1 if tally["silently wrong"] else 0)


if __name__ == "__main__":
    main()
