/** The values of form controls, and of the fields that offer a list. */
import type { OdfElement } from "@odfsmith/dom";
import { OdfError, shown } from "@odfsmith/xml";
import { checkFlag, refuseOption } from "../../core/options.js";
import type { CellValue } from "../../core/value.js";
import { defaultText } from "../../styles/default-formats.js";

/** Reads and writes one thing that people fill in. */
export interface FieldAccess {
  readonly name: string;
  readonly kind: "user" | "variable" | "input" | "control";
  /** What a list, or a group of radio buttons, offers. */
  readonly choices?: readonly string[];
  read(): CellValue;
  write(value: CellValue): void;
}

const CURRENT = "form:current-value";
const isTrue = (text: string | undefined): boolean => text === "true";

/** The index of a choice by its label, or else by its value. Null chooses none. */
export function chosenIndex(
  name: string,
  value: CellValue,
  labels: readonly string[],
  values: readonly (string | undefined)[] = [],
): number {
  const text = defaultText(value);
  const index = labels.includes(text) ? labels.indexOf(text) : values.indexOf(text);
  if (value === null) return -1;
  if (index >= 0) return index;
  throw new OdfError(
    "invalid-value",
    `${shown(name)} has no choice ${shown(text)}; it offers ${labels.map(shown).join(", ")}`,
  );
}

/** A list box, or radio buttons that share a name. */
function choice(name: string, options: readonly OdfElement[]): FieldAccess {
  const values = options.map((option) => option.getRaw("form:value"));
  const choices = options.map((option, index) => option.getRaw("form:label") ?? values[index] ?? "");
  return {
    name,
    kind: "control",
    choices,
    read: () => choices[options.findIndex((option) => isTrue(option.getRaw("form:current-selected")))] ?? null,
    write(value) {
      const chosen = chosenIndex(name, value, choices, values);
      // LibreOffice shows the default where no current state is stored, so both are set.
      for (const [index, option] of options.entries())
        for (const key of ["form:current-selected", "form:selected"])
          option.setRaw(key, index === chosen ? "true" : undefined);
    },
  };
}

function checkBox(name: string, box: OdfElement): FieldAccess {
  return {
    name,
    kind: "control",
    read() {
      const state = box.getRaw("form:current-state") ?? box.getRaw("form:state");
      return state === "unknown" ? null : state === "checked";
    },
    write: (value) => void box.setRaw("form:current-state", checkFlag(name, value) ? "checked" : "unchecked"),
  };
}

/** What a box of some kind reads as, and what it takes. */
const TYPED: Readonly<
  Record<string, { wanted: string; read(text: string): CellValue; fits(value: CellValue): boolean }>
> = {
  "form:number": { wanted: "a number", read: Number, fits: (value) => typeof value === "number" },
  "form:date": {
    wanted: "a date",
    read: (text) => ({ type: "date", value: text.replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3") }),
    fits: (value) => typeof value === "object" && value?.type === "date" && !value.value.includes("T"),
  },
  "form:time": {
    wanted: "a time",
    read: (value) => ({ type: "time", value }),
    fits: (value) => typeof value === "object" && value?.type === "time",
  },
};

function box(name: string, control: OdfElement): FieldAccess {
  const typed = TYPED[control.name];
  const key = /hidden|value-range/.test(control.name) ? "form:value" : CURRENT;
  return {
    name,
    kind: "control",
    read() {
      const lines = control.children("text:p").map((line) => line.text);
      const text = control.getRaw(key) ?? (lines.length > 0 ? lines.join("\n") : control.getRaw("form:value"));
      if (text === undefined) return typed ? null : "";
      return typed ? typed.read(text) : text;
    },
    write(value) {
      if (typed && value !== null && !typed.fits(value)) refuseOption(name, typed.wanted, value);
      const text = typed && typeof value === "object" ? value?.value : defaultText(value);
      for (const line of control.children("text:p")) line.remove();
      control.setRaw(key, text === undefined ? text : String(text));
      // An empty box would show its default.
      if (!text && key === CURRENT) control.setRaw("form:value", undefined);
    },
  };
}

/** The controls of a form that hold a value, with those of the forms in it. */
export function controlsIn(form: OdfElement): FieldAccess[] {
  const children = form.children();
  return children.flatMap((control) => {
    const name = control.getRaw("form:name") ?? "";
    if (control.name === "form:form") return controlsIn(control);
    if (control.name === "form:checkbox") return checkBox(name, control);
    if (control.name === "form:listbox") return choice(name, control.children("form:option"));
    if (control.name === "form:radio") {
      const groupOf = (each: OdfElement): string | undefined =>
        each.getRaw("formx:group-name") ?? each.getRaw("form:name");
      const group = children.filter((each) => each.name === "form:radio" && groupOf(each) === groupOf(control));
      return group[0] === control ? choice(groupOf(control) ?? name, group) : [];
    }
    return /^form:(text|textarea|formatted-text|combobox|number|date|time|file|hidden|value-range)$/.test(control.name)
      ? box(name, control)
      : [];
  });
}
