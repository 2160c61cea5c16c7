#!/usr/bin/python3
"""everyday-edits.py FOLDER: makes a document of each kind in LibreOffice, and a copy of it for each everyday edit.

The files are base.EXT, and NAME.EXT for each edit. It runs from the project's root.
"""
import sys
from pathlib import Path

sys.dont_write_bytecode = True
from office import desktop, load, properties, uno

BOLD = 150
LOGO = Path("examples/data/logo.png").resolve().as_uri()


def struct(name, *values):
    return uno.createUnoStruct(f"com.sun.star.{name}", *values)


def enum(name, value):
    return uno.Enum(f"com.sun.star.{name}", value)


def assign(target, **values):
    for name, value in values.items():
        setattr(target, name, value)
    return target


class Sheet:
    factory, extension = "scalc", "ods"

    def __init__(self, document):
        self.document, self.sheet = document, document.Sheets[0]
        self.at = self.sheet.getCellRangeByName

    def build(self):
        rows = [("Tea", 5, 3), ("Cocoa", 7, 4.5), ("Mate", 2, 9), ("Anise", 9, 2), ("Rice", 4, 1.5), ("Salt", 6, 1)]
        self.at("A1:C7").DataArray = (("Item", "Count", "Price"), *rows)
        self.at("D1").String = "Amount"
        for row in range(2, 8):
            self.at(f"D{row}").Formula = f"=B{row}*C{row}"
        self.at("D8").Formula = "=SUM(D2:D7)"
        self.document.Sheets.insertNewByName("Rates", 1)
        self.document.Sheets[1].getCellRangeByName("A1:B2").DataArray = (("Tax", 0.2), ("Fee", 3))
        self.sheet.Charts.addNewByName("Chart", struct("awt.Rectangle", 12000, 500, 9000, 6000), (self.at("A1:B7").RangeAddress,), True, True)
        self.chart().HasMainTitle = True
        self.chart().Title.String = "Stock"

    def chart(self):
        return self.sheet.Charts[0].EmbeddedObject

    def page(self):
        return self.document.StyleFamilies["PageStyles"][self.sheet.PageStyle]

    def edit_value(self):
        self.at("B3").Value = 70

    def edit_formula(self):
        self.at("E2").Formula = "=D2*$Rates.B1"

    def edit_bold(self):
        assign(self.at("A1:D1"), CharWeight=BOLD, CellBackColor=0xDDDDDD)

    def edit_number_format(self):
        self.at("C2:C7").NumberFormat = self.document.NumberFormats.addNew("0.000", struct("lang.Locale"))

    def edit_width(self):
        self.sheet.Columns[0].Width = 4000

    def edit_insert_row(self):
        self.sheet.Rows.insertByIndex(3, 1)
        self.at("A4:C4").DataArray = (("Oats", 3, 2),)

    def edit_delete_row(self):
        self.sheet.Rows.removeByIndex(3, 1)

    def edit_insert_column(self):
        self.sheet.Columns.insertByIndex(2, 1)

    def edit_sort(self):
        fields = uno.Any("[]com.sun.star.table.TableSortField", (assign(struct("table.TableSortField"), IsAscending=True),))
        uno.invoke(self.at("A2:D7"), "sort", (properties(SortFields=fields),))

    def edit_move_row(self):
        self.sheet.Rows.insertByIndex(5, 1)
        self.sheet.moveRange(self.at("A6").CellAddress, self.at("A3:D3").RangeAddress)
        self.sheet.Rows.removeByIndex(2, 1)

    def edit_cut_and_paste(self):
        rates = self.document.Sheets[1]
        self.sheet.moveRange(self.at("A12").CellAddress, rates.getCellRangeByName("A1:B2").RangeAddress)

    def edit_merge_cells(self):
        self.at("A8:C8").merge(True)

    def edit_rename_sheet(self):
        self.document.Sheets[1].Name = "Taxes"

    def edit_add_sheet(self):
        self.document.Sheets.insertNewByName("Notes", 2)

    def edit_hide_sheet(self):
        self.document.Sheets[1].IsVisible = False

    def edit_name(self):
        self.document.NamedRanges.addNewByName("Counts", "$Sheet1.$B$2:$B$7", self.at("A1").CellAddress, 0)

    def edit_validation(self):
        rule = assign(self.at("B2:B7").Validation, Type=enum("sheet.ValidationType", "WHOLE"))
        rule.setOperator(enum("sheet.ConditionOperator", "LESS"))
        rule.setFormula1("250")
        self.at("B2:B7").Validation = rule

    def edit_conditional_format(self):
        rules = self.at("B2:B7").ConditionalFormat
        rules.addNew(properties(Operator=enum("sheet.ConditionOperator", "GREATER"), Formula1="5", StyleName="Good"))
        self.at("B2:B7").ConditionalFormat = rules

    def edit_filter(self):
        self.document.DatabaseRanges.addNewByName("Items", self.at("A1:D7").RangeAddress)
        self.document.DatabaseRanges["Items"].AutoFilter = True

    def edit_comment(self):
        self.sheet.Annotations.insertNew(self.at("A2").CellAddress, "Order more")

    def edit_link(self):
        link = assign(self.document.createInstance("com.sun.star.text.TextField.URL"), URL="https://example.org/", Representation="Shop")
        cell = self.at("F1")
        cell.insertTextContent(cell.createTextCursor(), link, False)

    def edit_landscape(self):
        assign(self.page(), IsLandscape=True, Width=29700, Height=21000)

    def edit_page_header(self):
        header = self.page().RightPageHeaderContent
        header.CenterText.String = "Approved"
        self.page().RightPageHeaderContent = header

    def edit_chart_title(self):
        self.chart().Title.String = "Counts"

    def edit_chart_type(self):
        self.chart().Diagram = self.chart().createInstance("com.sun.star.chart.LineDiagram")

    def edit_chart_range(self):
        self.sheet.Charts[0].Ranges = (self.at("A1:C7").RangeAddress,)


class Text:
    factory, extension = "swriter", "odt"

    def __init__(self, document):
        self.document, self.text = document, document.Text

    def build(self):
        self.text.String = "Terms of sale"
        for words in ["Prices hold until March. Ask us after that.", "We deliver within the harbour.", "Warm the pot", "Add some leaves", "Payment is due on receipt.", "Returns are free for a week."]:
            self.text.insertControlCharacter(self.text.End, 0, False)
            self.text.insertString(self.text.End, words, False)
        self.find("Terms").ParaStyleName = "Heading 1"
        for words in ["Warm", "Add some"]:
            self.find(words).NumberingStyleName = "List 1"
        table = self.document.createInstance("com.sun.star.text.TextTable")
        table.initialize(2, 2)
        self.text.insertTextContent(self.text.End, table, False)
        table.DataArray = (("Kind", "Minutes"), ("Assam", "four"))

    def find(self, words):
        return self.document.findFirst(assign(self.document.createSearchDescriptor(), SearchString=words))

    def add_after(self, anchor, words):
        cursor = self.text.createTextCursorByRange(self.find(anchor).End)
        self.text.insertControlCharacter(cursor, 0, False)
        cursor.String = words

    def edit_word(self):
        self.find("March").String = "early May"

    def edit_bold(self):
        self.find("harbour").CharWeight = BOLD

    def edit_centre(self):
        self.find("Payment").ParaAdjust = 3

    def edit_heading(self):
        self.find("Payment").ParaStyleName = "Heading 1"

    def edit_add_paragraph(self):
        self.add_after("harbour.", "Freight is extra.")

    def edit_add_item(self):
        self.add_after("pot", "Boil the water")

    def edit_delete_paragraph(self):
        list(self.text)[2].dispose()

    def edit_move_paragraph(self):
        self.add_after("receipt.", "We deliver within the harbour.")
        list(self.text)[2].dispose()

    def edit_split(self):
        self.text.insertControlCharacter(self.find("Ask").Start, 0, False)

    def edit_link(self):
        self.find("Returns").HyperLinkURL = "https://example.org/returns"

    def edit_table_cell(self):
        self.find("four").String = "five"

    def edit_table_row(self):
        table = self.document.TextTables[0]
        table.Rows.insertByIndex(2, 1)
        table.getCellByName("A3").String = "Sencha"

    def edit_comment(self):
        comment = assign(self.document.createInstance("com.sun.star.text.textfield.Annotation"), Author="Sales", Content="Sure?")
        self.text.insertTextContent(self.find("March").End, comment, False)

    def edit_footnote(self):
        note = self.document.createInstance("com.sun.star.text.Footnote")
        self.text.insertTextContent(self.find("March").End, note, False)
        note.String = "Without tax."

    def edit_margin(self):
        self.document.StyleFamilies["PageStyles"]["Standard"].LeftMargin = 4000

    def edit_style(self):
        self.document.StyleFamilies["ParagraphStyles"]["Heading 1"].CharColor = 0xAA0000


class Slides:
    factory, extension = "simpress", "odp"

    def __init__(self, document):
        self.document, self.pages = document, document.DrawPages

    def build(self):
        for at, (title, body) in enumerate([("Plan", "Open in March\nHire two cooks"), ("Costs", "Rent and wages"), ("Risks", "A wet summer")]):
            self.fill(self.pages[0] if at == 0 else self.pages.insertNewByIndex(at - 1), title, body)

    def fill(self, page, title, body):
        page.Layout = 1
        page[0].String, page[1].String = title, body

    def add(self, kind):
        shape = self.document.createInstance(f"com.sun.star.drawing.{kind}")
        self.pages[1].add(shape)
        return assign(shape, Position=struct("awt.Point", 2000, 9000), Size=struct("awt.Size", 4000, 3000))

    def edit_title(self):
        self.pages[1][0].String = "Running costs"

    def edit_add_point(self):
        self.pages[0][1].String = "Open in March\nHire two cooks\nPrint the menu"

    def edit_notes(self):
        self.pages[0].NotesPage[1].String = "Be brief."

    def edit_add_slide(self):
        self.fill(self.pages.insertNewByIndex(0), "Team", "Six people")

    def edit_remove_slide(self):
        self.pages.remove(self.pages[1])

    def edit_move_slide(self):
        self.fill(self.pages.insertNewByIndex(2), "Costs", "Rent and wages")
        self.pages.remove(self.pages[1])

    def edit_hide_slide(self):
        self.pages[2].Visible = False

    def edit_add_shape(self):
        self.add("EllipseShape")

    def edit_add_picture(self):
        self.add("GraphicObjectShape").GraphicURL = LOGO

    def edit_move_shape(self):
        self.pages[0][1].Position = struct("awt.Point", 5000, 6000)

    def edit_remove_shape(self):
        self.pages[2].remove(self.pages[2][1])


def main():
    folder = Path(sys.argv[1]).resolve()
    with desktop() as office:
        for kind in (Sheet, Text, Slides):
            base = folder / f"base.{kind.extension}"
            document = office.loadComponentFromURL(f"private:factory/{kind.factory}", "_blank", 0, properties(Hidden=True))
            kind(document).build()
            document.storeToURL(base.as_uri(), ())
            document.close(True)
            # The second save of a new document still adds to its styles.
            for name in ["base", *(name for name in dir(kind) if name.startswith("edit_"))]:
                document = load(office, base)
                if name == "base":
                    document.store()
                else:
                    getattr(kind(document), name)()
                    document.storeToURL((folder / f"{name.removeprefix('edit_')}.{kind.extension}").as_uri(), ())
                document.close(True)


if __name__ == "__main__":
    main()
