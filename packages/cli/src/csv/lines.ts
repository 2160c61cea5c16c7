/** The lines of a CSV file, under a given delimiter. */
import { parse } from "csv-parse/sync";

/** One record, which quoted line breaks may spread over several lines of the file. */
export interface Line {
  /** Where it ends in the file, counted from 1. */
  readonly number: number;
  readonly fields: string[];
}

/** A field of nothing but spaces counts as empty. */
export const isFilled = (field: string): boolean => field.trim() !== "";

/** Passes over `skip` lines, and reads at most `limit` records. Throws csv-parse's error for an unclosed quote. */
export function parseLines(text: string, delimiter: string, skip: number, limit?: number): Line[] {
  const lines: Line[] = [];
  parse(text, {
    delimiter,
    record_delimiter: ["\r\n", "\n", "\r"],
    relax_column_count: true,
    relax_quotes: true,
    from_line: skip + 1,
    to: limit,
    on_record(fields: string[], { lines: number }) {
      lines.push({ number, fields });
      return fields;
    },
  });
  return lines;
}

/** The commonest number of fields, the greater where two are as common, and the share of filled lines that have it. */
export function usualWidth(lines: readonly Line[]): { width: number; share: number } {
  const filled = lines.filter(({ fields }) => fields.some(isFilled));
  const counts = new Map<number, number>();
  for (const { fields } of filled) counts.set(fields.length, (counts.get(fields.length) ?? 0) + 1);

  const widths = [...counts].map(([width, count]) => ({ width, share: count / filled.length }));
  widths.sort((a, b) => b.share - a.share || b.width - a.width);
  return widths[0] ?? { width: 1, share: 0 };
}
