// Coordinates whose system is not known: each candidate, and its place on the map.

import { button, byId, fill, make, turns } from "./dom.js";

import { fullEngine } from "./engine.js";
import { showMarks } from "./map.js";
import { messageList } from "./messages.js";
import type { Candidate, Pair } from "./protocol.js";
import { get, set, settings } from "./state.js";
import { Work } from "./work.js";

const turn = turns();
const work = new Work(byId("candidates"));
const DATUMS: Pair[] = [
  ["wgs84", "WGS 84, as from a phone or a web map"],
  ["nad83", "NAD83, as in most surveys and state data"],
  ["nad27", "NAD27, as in old maps and well records"],
];
/** The system that was chosen here for a file. It goes when the file does. */
let chosenForFile = "";

function useForFile(system: string, columns = ""): void {
  chosenForFile = system;
  set({ from: system, columns });
}

/** The fields to clear when a file goes. */
export function foundFromFile(): Record<string, string> {
  const from = get("from") === chosenForFile ? "" : get("from");
  chosenForFile = "";
  return { from, place: "" };
}

/** In metres. A closer fit than this leaves no room for a datum shift. */
const CLOSE = 0.1;

function length(metres: number): string {
  if (metres < 0.01) return `${(1000 * metres).toFixed(1)} mm`;
  return metres < 1000 ? `${metres.toFixed(2)} m` : `${(metres / 1000).toFixed(0)} km`;
}

/** Whether the file's own latitudes and longitudes settle the matter. */
function hasClearWinner([best, next]: Candidate[]): boolean {
  const misfit = best?.misfit ?? Infinity;
  return misfit < CLOSE && (next?.misfit ?? Infinity) > 10 * misfit + 0.01;
}

function summary(candidates: Candidate[]): string {
  const misfit = candidates[0]?.misfit ?? null;
  if (misfit !== null) {
    const evidence = `the file’s own latitudes and longitudes to ${length(misfit)}`;
    if (hasClearWinner(candidates)) return `This system matches ${evidence}, and no other comes close.`;
    return `The first of these matches ${evidence}. That does not settle it: check a known point.`;
  }
  const many = `${candidates.length} systems fit, the likeliest first. Only a place or a known point can decide.`;
  return ["No system there holds these numbers.", "One system fits."][candidates.length] ?? many;
}

function listed(candidate: Candidate, isFile: boolean, isWinner: boolean): HTMLElement {
  const { choice, county, isNorthingFirst, point, columns, misfit } = candidate;
  const use = (): void =>
    isFile ? useForFile(choice.system, columns ?? "") : set({ from: choice.system, point });
  const facts = [
    choice.detail,
    isNorthingFirst && "northing first",
    county,
    misfit !== null && `off by ${length(misfit)}`,
  ];
  const control = isWinner ? button(`Use ${choice.title}`, use, "main") : button(choice.title, use, "link");
  return make("li", {}, control, make("small", {}, facts.filter(Boolean).join(" · ")));
}

export function hideCandidates(): void {
  turn();
  work.stop();
  byId("unknown").hidden = true;
}

/** Lists the systems that fit the files, or else the typed point. Says whether those are lengths at all. */
export async function showCandidates(files: File[]): Promise<boolean> {
  const isLatest = turn();
  const question = {
    text: get("point"),
    from: get("from"),
    place: get("place"),
    settings: settings("reading"),
  };
  if (files.length) byId("unknown").hidden = false;
  const answer = await (files.length
    ? work.ask("identify", question, files, () => set({}))
    : (await fullEngine()).ask("identify", question));
  if (!answer || !isLatest() || !(answer.value ?? (question.place || files.length))) return false;
  const { value, messages } = answer;
  byId("place-label").hidden = Boolean(value?.stated ?? value?.isDegrees);
  if (value?.stated) {
    const { title, detail } = value.stated;
    fill(
      byId("candidates"),
      make(
        "p",
        {},
        "The file says that it is in ",
        make("b", {}, title),
        detail && ` (${detail})`,
        ". From can stay empty.",
      ),
    );
    return true;
  }
  if (value?.isDegrees) {
    const choices = DATUMS.map(([system, label]) =>
      make(
        "li",
        {},
        button(label, () => useForFile(system), "remedy"),
      ),
    );
    fill(
      byId("candidates"),
      make("p", {}, "These are latitudes and longitudes. Which datum are they on?"),
      make("ul", {}, ...choices),
    );
    return true;
  }
  const all = value?.candidates ?? [];
  const isSettled = hasClearWinner(all);
  const candidates = all.slice(0, isSettled ? 1 : undefined);
  const list = make(
    "ol",
    {},
    ...candidates.map((candidate) => listed(candidate, files.length > 0, isSettled)),
  );
  fill(byId("candidates"), value && make("p", {}, summary(all)), list, messageList(messages));
  byId("unknown").hidden = false;
  showMarks(
    candidates.map(({ position }, index) => ({ position, kind: "candidate", label: String(index + 1) })),
  );
  return true;
}
