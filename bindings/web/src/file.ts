// Converting a file, in a worker of its own so that it can be cancelled.

import { button, byId, fill, make } from "./dom.js";
import { Engine } from "./engine.js";
import { askWithGrids } from "./grids.js";
import { showMarks } from "./map.js";
import { messageList } from "./messages.js";
import type { Answer, Diagnostic, Row } from "./protocol.js";
import { get, set, settings } from "./state.js";
import { hideCandidates, showCandidates } from "./unknown.js";

const KEPT = /^(csv|tsv|txt|pts|xyz|geojson[ls]?|jsonl?|ndjson|zip|xlsx|km[lz]|la[sz])$/;
const NEAREST: Record<string, string> = { shp: "zip", xls: "xlsx", xlsm: "xlsx", ods: "xlsx" };

let job: Engine | undefined;
let download = "";

export function ending(name: string): string {
  return name.includes(".") ? name.slice(name.lastIndexOf(".") + 1).toLowerCase() : "";
}

function outputName(name: string): string {
  const extension = ending(name);
  return `${name.replace(/\.[^.]*$/, "")}-converted.${get("ending") || (KEPT.test(extension) ? extension : (NEAREST[extension] ?? "txt"))}`;
}

function preview(rows: Row[]): HTMLElement {
  // A row's names may repeat, and features need not have the same ones.
  const keyed = ({ values }: Row): Map<string, [string, string]> => {
    const seen = new Map<string, number>();
    return new Map(
      values.map((cell) => [
        `${seen.set(cell[0], (seen.get(cell[0]) ?? 0) + 1).get(cell[0])} ${cell[0]}`,
        cell,
      ]),
    );
  };
  const columns = [...new Map(rows.flatMap((row) => [...keyed(row)]))].slice(0, 40);
  const names = [
    "line",
    ...(rows[0]?.results ?? []).map(([name]) => name),
    ...columns.map(([, [name]]) => name),
  ];
  const line = (row: Row): HTMLElement => {
    const values = keyed(row);
    const results =
      row.diagnostic?.level === "failure"
        ? ["failed", ...row.results.slice(1).map(() => "")]
        : row.results.map(([, text]) => text);
    return make(
      "tr",
      { className: row.diagnostic?.level ?? "", title: row.diagnostic?.text ?? "" },
      make("th", { scope: "row" }, String(row.line)),
      ...results.map((text) => make("td", { className: "new" }, text)),
      ...columns.map(([key]) => make("td", {}, values.get(key)?.[1].slice(0, 200))),
    );
  };
  const head = make("thead", {}, make("tr", {}, ...names.map((name) => make("th", { scope: "col" }, name))));
  const table = make("table", {}, head, make("tbody", {}, ...rows.map(line)));
  return make(
    "div",
    { className: "preview", tabIndex: 0, role: "region", ariaLabel: "The first rows" },
    table,
  );
}

function showAnswer({ value, messages, output }: Answer<"convert">, name: string): void {
  if (!value || !output) return fill(byId("report"), messageList(messages));
  const { from, reading, rows, failed } = value;
  download = URL.createObjectURL(output);
  const counts = `${rows.toLocaleString("en-US")} ${rows === 1 ? "row" : "rows"}, ${failed ? failed.toLocaleString("en-US") : "none"} failed. `;
  const summary = [
    make("b", {}, counts),
    `Read as ${[from.title, from.detail].filter(Boolean).join(" · ")}: ${reading}.`,
  ];
  const link = make("a", { className: "main", href: download, download: name }, `Download ${name}`);
  fill(
    byId("report"),
    make("p", { id: "reading" }, ...summary),
    messageList(messages.filter((diagnostic) => diagnostic.level === "warning")),
    link,
    preview(value.preview),
    messageList(messages.filter((diagnostic) => diagnostic.level !== "warning")),
  );
  showMarks(value.positions.map((position) => ({ position, kind: "row" })));
}

export function hideFile(): void {
  job?.end("no longer wanted");
  job = undefined;
  URL.revokeObjectURL(download);
  byId("file").hidden = true;
}

/** The first file is the one to convert, and the rest are its parts. */
export async function showFile(files: [File, ...File[]]): Promise<void> {
  hideFile();
  hideCandidates();
  showMarks([]);
  byId("file").hidden = false;
  byId("file-name").textContent = files.map((file) => file.name).join(", ");
  const [from, to, name] = [get("from"), get("to"), outputName(files[0].name)];
  if (!to) {
    fill(byId("report"), make("p", { className: "hint" }, "Choose the system to convert to."));
    if (!from) await showCandidates(files);
    return;
  }
  const worker = (job = new Engine("full"));
  const bar = make("progress", { ariaLabel: "Converting" });
  worker.onProgress = (share) => (share === null ? bar.removeAttribute("value") : (bar.value = share));
  const cancel = (): void => {
    worker.end("cancelled");
    job = undefined;
    fill(
      byId("report"),
      make(
        "p",
        { className: "work" },
        "Cancelled. ",
        button("Start again", () => set({})),
      ),
    );
  };
  fill(byId("report"), make("p", { className: "work" }, bar, button("Cancel", cancel)));
  const question = { text: name, from, to, settings: settings("shared", "file", "reading") };
  const answer = await askWithGrids(worker, "convert", question, files);
  worker.end("done");
  if (job !== worker) return;
  showAnswer(answer, name);
  const doubtsSystem = ({ level, remedies }: Diagnostic): boolean =>
    level === "question" || remedies.some(([option]) => option === "from");
  if (!answer.value && answer.messages.some(doubtsSystem)) await showCandidates(files);
}
