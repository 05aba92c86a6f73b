// The first rows of an output.

import { make } from "./dom.js";
import type { Pair, Row } from "./protocol.js";

const MOST_COLUMNS = 40;
const MOST_CHARACTERS = 200;

function framed(...parts: HTMLElement[]): HTMLElement {
  return make(
    "div",
    { className: "preview", tabIndex: 0, role: "region", ariaLabel: "The first rows" },
    make("table", {}, ...parts),
  );
}

function tableRow(row: Row | undefined, ...cells: HTMLElement[]): HTMLElement {
  return make(
    "tr",
    { className: row?.diagnostic?.level ?? "", title: row?.diagnostic?.text ?? "" },
    ...cells,
  );
}

/** The output's own first lines, so that they are exactly what will be downloaded. */
export async function textPreview(output: Blob, rows: Row[]): Promise<HTMLElement> {
  const start = output.slice(0, 1 << 16);
  const lines = (await start.text()).split(/\r\n|\r|\n/);
  // The last line is either empty or cut short.
  if (lines.at(-1) === "" || (start.size < output.size && lines.length > 1)) lines.pop();
  const line = (text: string, index: number): HTMLElement =>
    tableRow(
      rows.find((row) => row.line === index + 1),
      make("td", {}, text.slice(0, 10 * MOST_CHARACTERS)),
    );
  return framed(make("tbody", {}, ...lines.slice(0, 50).map(line)));
}

/** Cells by keys of their own, since a row's names may repeat. */
function keyed(cells: Pair[]): Map<string, Pair> {
  const seen = new Map<string, number>();
  return new Map(
    cells.map((cell) => {
      const count = (seen.get(cell[0]) ?? 0) + 1;
      seen.set(cell[0], count);
      return [`${count} ${cell[0]}`, cell];
    }),
  );
}

/** Each row's new coordinates, and then the values that it keeps. */
export function tablePreview(rows: Row[]): HTMLElement {
  // Features need not have the same names.
  const [results = [], values = []] = (["results", "values"] as const).map((kind) =>
    [...new Map(rows.flatMap((row) => [...keyed(row[kind])]))].slice(0, MOST_COLUMNS),
  );
  const line = (row: Row): HTMLElement => {
    const isFailed = row.diagnostic?.level === "failure";
    const cells = (columns: [string, Pair][], own: Pair[], className: string): HTMLElement[] =>
      columns.map(([key]) => make("td", { className }, keyed(own).get(key)?.[1].slice(0, MOST_CHARACTERS)));
    const failed = results.map((_, index) => make("td", { className: "new" }, index ? "" : "failed"));
    const number = make("th", { scope: "row" }, String(row.line));
    return tableRow(
      row,
      number,
      ...(isFailed ? failed : cells(results, row.results, "new")),
      ...cells(values, row.values, ""),
    );
  };
  const names = ["line", ...[...results, ...values].map(([, [name]]) => name)];
  const head = make("thead", {}, make("tr", {}, ...names.map((name) => make("th", { scope: "col" }, name))));
  return framed(head, make("tbody", {}, ...rows.map(line)));
}
