// Notices, warnings and failures, each with its mends as buttons.

import { button, byId, fill, make } from "./dom.js";
import { ENDPOINT, fetchGrids, missedBy } from "./grids.js";
import type { Grid, Said } from "./protocol.js";
import { field, set } from "./state.js";

const LABELS = { notice: "Note", warning: "Warning", failure: "Failed" };

function mend([option, value]: Said["mends"][number]): HTMLElement | null {
  const own = field(option);
  if (!own) return null;
  const name = option.replaceAll("-", " ");
  if (value !== null)
    return button(value === "true" ? name : `${name}: ${value}`, () => set({ [option]: value }), "mend");
  const reveal = (): void => {
    if (own.type !== "hidden") byId<HTMLDetailsElement>("options").open = true;
    (own.type === "hidden" ? byId(`${option}-words`) : own).focus();
  };
  return button(`${name}…`, reveal, "mend");
}

function item(said: Said): HTMLElement {
  const mends = [...new Map(said.mends.map((own) => [own.join(), own])).values()];
  const text = make("p", {}, make("b", {}, `${LABELS[said.level]}: `), said.text);
  return make("li", { className: said.level }, text, ...mends.map(mend));
}

function offer(wanted: Grid[]): HTMLElement {
  const megabytes = wanted.reduce((sum, [, bytes]) => sum + bytes, 0) / 1e6;
  const faults = make("ul");
  const download = async (): Promise<void> => {
    start.disabled = true;
    const said = await fetchGrids(ENDPOINT, wanted);
    start.disabled = false;
    if (said.length) fill(faults, ...said.map(item));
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

export function messageList(messages: Said[]): HTMLElement {
  const wanted = missedBy(messages);
  return make("ul", { className: "messages" }, ...messages.map(item), wanted.length > 0 && offer(wanted));
}
