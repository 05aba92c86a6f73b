// Coordinates whose system is not known: each candidate, and its place on the map.

import { button, byId, fill, make, turns } from "./dom.js";
import { fullEngine } from "./engine.js";
import { showMarks } from "./map.js";
import { messageList } from "./messages.js";
import type { Candidate } from "./protocol.js";
import { get, set, settings } from "./state.js";

const turn = turns();

function listed(candidate: Candidate, isFile: boolean): HTMLElement {
  const { choice, county, isNorthingFirst, point, columns } = candidate;
  const use = (): void =>
    set(isFile ? { from: choice.system, columns: columns ?? "" } : { from: choice.system, point });
  const facts = [choice.detail, isNorthingFirst && "northing first", county].filter(Boolean).join(" · ");
  return make("li", {}, button(choice.title, use, "link"), make("small", {}, facts));
}

export function hideCandidates(): void {
  turn();
  byId("unknown").hidden = true;
}

/** Lists the systems that fit the files, or else the typed point. Says whether those are lengths at all. */
export async function showCandidates(files: File[]): Promise<boolean> {
  const isLatest = turn();
  const question = { text: get("point"), place: get("place"), settings: settings("reading") };
  const { value, messages } = await (await fullEngine()).ask("identify", question, files);
  if (!isLatest() || !(value ?? question.place)) return false;
  const candidates = value ?? [];
  const many = `${candidates.length} readings fit, the likeliest first. Only a place or a known point can decide.`;
  const summary = ["No system there holds these numbers.", "One reading fits."][candidates.length] ?? many;
  const list = make("ol", {}, ...candidates.map((candidate) => listed(candidate, files.length > 0)));
  fill(byId("candidates"), value && make("p", {}, summary), list, messageList(messages));
  byId("unknown").hidden = false;
  showMarks(
    candidates.map(({ position }, index) => ({ position, kind: "candidate", label: String(index + 1) })),
  );
  return true;
}
