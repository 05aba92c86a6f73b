// Notices, warnings and failures, each with its remedies as buttons.

import { button, byId, fill, make } from "./dom.js";
import { ENDPOINT, fetchGrids, missedBy } from "./grids.js";
import type { Grid, Diagnostic } from "./protocol.js";
import { field, set } from "./state.js";

const LABELS = { notice: "Note", warning: "Warning", failure: "Failed", question: "Which system?" };

function remedy([option, value]: Diagnostic["remedies"][number]): HTMLElement | null {
  const input = field(option);
  if (!input) return null;
  const name = option.replaceAll("-", " ");
  if (value !== null)
    return button(value === "true" ? name : `${name}: ${value}`, () => set({ [option]: value }), "remedy");
  const reveal = (): void => {
    if (input.type !== "hidden") byId<HTMLDetailsElement>("options").open = true;
    (input.type === "hidden" ? byId(`${option}-words`) : input).focus();
  };
  return button(`${name}…`, reveal, "remedy");
}

function item(diagnostic: Diagnostic): HTMLElement {
  const remedies = [...new Map(diagnostic.remedies.map((pair) => [pair.join(), pair])).values()];
  const text = make(
    "p",
    {},
    make("b", {}, LABELS[diagnostic.level].replace(/\b$/, ":") + " "),
    diagnostic.text,
  );
  return make("li", { className: diagnostic.level }, text, ...remedies.map(remedy));
}

function offer(wanted: Grid[]): HTMLElement {
  const megabytes = wanted.reduce((sum, [, bytes]) => sum + bytes, 0) / 1e6;
  const faults = make("ul");
  const download = async (): Promise<void> => {
    start.disabled = true;
    const errors = await fetchGrids(ENDPOINT, wanted);
    start.disabled = false;
    if (errors.length) fill(faults, ...errors.map(item));
    else set({});
  };
  const what = wanted.length === 1 ? "the grid" : `${wanted.length} grids`;
  const start = button(
    `Download ${what} from ${new URL(ENDPOINT).host} (${megabytes.toFixed(1)} MB)`,
    download,
    "main",
  );
  return make("li", {}, start, make("p", {}, "Or drop the file here. Your points are not sent."), faults);
}

export function messageList(messages: Diagnostic[]): HTMLElement {
  const wanted = missedBy(messages);
  return make("ul", { className: "messages" }, ...messages.map(item), wanted.length > 0 && offer(wanted));
}
