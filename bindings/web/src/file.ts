// Converting a file, in a worker of its own so that it can be cancelled.

import { button, byId, fill, make, now, save } from "./dom.js";
import { showMarks } from "./map.js";
import { isNotice, messageList } from "./messages.js";
import { tablePreview, textPreview } from "./preview.js";
import type { Answer, Choice, Diagnostic, Pair, Question } from "./protocol.js";
import { applyTyping, get, set, settings } from "./state.js";
import { hideCandidates, showCandidates } from "./unknown.js";
import { Work } from "./work.js";

const KEPT = /^(csv|tsv|txt|pts|xyz|geojson[ls]?|jsonl?|ndjson|zip|xlsx|km[lz]|la[sz])$/;
const NEAREST: Record<string, string> = { shp: "zip", xls: "xlsx", xlsm: "xlsx", ods: "xlsx" };

const work = new Work(byId("report"));
/** It stays in its place while the output is made again, so that no click on it is lost. */
const link = byId<HTMLAnchorElement>("download");
/** Whether it was clicked meanwhile. */
let isWanted = false;

link.onclick = () => {
  applyTyping();
  isWanted = !link.download;
  return !isWanted;
};

export function ending(name: string): string {
  return name.includes(".") ? name.slice(name.lastIndexOf(".") + 1).toLowerCase() : "";
}

function outputName(name: string): string {
  const extension = ending(name);
  return `${name.replace(/\.[^.]*$/, "")}-converted.${get("ending") || (KEPT.test(extension) ? extension : (NEAREST[extension] ?? "txt"))}`;
}

function withdrawLink(): void {
  URL.revokeObjectURL(link.href);
  link.removeAttribute("href");
  link.removeAttribute("download");
}

function named({ title, detail }: Choice): string {
  return [title, detail].filter(Boolean).join(" · ");
}

function placeOfResults(isReplaced: boolean): HTMLElement {
  const option = (value: boolean, label: string): HTMLElement => {
    const onchange = (): void => set({ replace: String(value) });
    return make(
      "label",
      {},
      make("input", { type: "radio", checked: value === isReplaced, onchange }),
      ` ${label}`,
    );
  };
  return make(
    "p",
    { className: "bar", role: "radiogroup", ariaLabel: "Where the results go" },
    option(true, "Replace the coordinates, ready for CAD"),
    option(false, "Add new columns"),
  );
}

async function saveRecord(question: Question, files: File[]): Promise<void> {
  const place = byId("record");
  const answer = await new Work(place).ask("record", { ...question, time: now() }, files, () =>
    saveRecord(question, files),
  );
  if (!answer) return;
  fill(place, messageList(answer.messages));
  if (answer.value && answer.output) save(`${question.text}-record.html`, answer.output);
}

async function showAnswer(
  { value, messages, output }: Answer<"convert">,
  question: Question,
  files: File[],
): Promise<void> {
  link.hidden = !value;
  if (!value || !output) {
    isWanted = false;
    return fill(byId("report"), messageList(messages));
  }
  const { from, to, reading, rows, failed, rowMessages, isReplaced } = value;
  const name = question.text ?? "";
  const href = URL.createObjectURL(output);
  Object.assign(link, { href, download: name, textContent: `Download ${name}` });
  const preview = value.isText ? await textPreview(output, value.preview) : tablePreview(value.preview);
  if (link.href !== href) return;
  const counts = `${rows.toLocaleString("en-US")} ${rows === 1 ? "row" : "rows"}, ${failed ? failed.toLocaleString("en-US") : "none"} failed. `;
  const saveList = (): void =>
    save(`${name}-problems.txt`, rowMessages.map(({ text }) => `${text}\n`).join(""));
  const isWarning = ({ level }: Diagnostic): boolean => level === "warning";
  fill(
    byId("report"),
    make(
      "p",
      { id: "reading" },
      make("b", {}, counts),
      `Read as ${named(from)}: ${reading}. Written as ${named(to)}.`,
    ),
    messageList(messages.filter(isWarning)),
    isReplaced !== null && placeOfResults(isReplaced),
    preview,
    make(
      "p",
      { className: "bar" },
      rowMessages.length > 0 && button("Download the list of problems", saveList, "link"),
      button("Download a printable record", () => saveRecord(question, files), "link"),
    ),
    make("div", { id: "record" }),
    messageList(messages.filter((message) => !isWarning(message) && !isNotice(message))),
    messageList(messages.filter(isNotice)),
  );
  showMarks(value.positions.map((position) => ({ position, kind: "row" })));
  // A new warning must be seen before the file is taken.
  if (isWanted && !messages.some(isWarning)) link.click();
  isWanted = false;
}

export function hideFile(): void {
  work.stop();
  withdrawLink();
  link.hidden = byId("file").hidden = true;
  isWanted = false;
}

/** The first file is the one to convert, and the rest are its parts. */
export async function showFile(files: [File, ...File[]]): Promise<void> {
  work.stop();
  withdrawLink();
  hideCandidates();
  showMarks([]);
  byId("file").hidden = false;
  byId("file-name").textContent = files.map((file) => file.name).join(", ");
  const from = get("from");
  if (!get("to")) {
    link.hidden = true;
    fill(byId("report"), make("p", { className: "hint" }, "Choose the system to convert to."));
    if (!from) await showCandidates(files);
    return;
  }
  const heights: Pair[] = get("file-heights") ? [["from", get("file-heights")]] : [];
  const question = {
    text: outputName(files[0].name),
    from,
    to: get("to"),
    settings: [...settings("shared", "file", "reading"), ...heights],
  };
  const answer = await work.ask("convert", question, files, () => set({}));
  if (!answer) return;
  await showAnswer(answer, question, files);
  const doubtsSystem = ({ level, remedies }: Diagnostic): boolean =>
    level === "question" || remedies.some(({ option, value }) => option === "from" && value === null);
  if (!answer.value && answer.messages.some(doubtsSystem)) await showCandidates(files);
}
