// Notices, warnings and failures, each with its remedies as buttons.

import { button, byId, fill, make } from "./dom.js";
import { engine } from "./engine.js";
import { ENDPOINT, fetchGrids, missedBy } from "./grids.js";
import type { Diagnostic, Grid, Remedy } from "./protocol.js";
import { field, get, set } from "./state.js";

const LABELS = { notice: "Note: ", warning: "Warning: ", failure: "Failed: ", question: "" };

/** Changes an end's zone or its heights, and keeps the rest of what was chosen there. */
export async function changeSystem(end: string, text: string): Promise<void> {
  // A file that names its own system needs only its heights, and From stays empty.
  if (text.startsWith("+") && !get(end)) return set({ "file-heights": text });
  const { value } = await engine().ask("change", { current: get(end), text });
  if (value) set({ [end]: value });
}

function reveal(input: HTMLElement | SVGElement): void {
  const details = input.closest("details");
  if (details) details.open = true;
  input.scrollIntoView({ block: "nearest" });
  input.focus();
}

/** `prefix` starts the names of the fields that the message is about, where they are not the usual ones. */
export function remedyButton({ label, option, value }: Remedy, prefix = ""): HTMLElement | null {
  const offered = (action: () => unknown): HTMLElement => button(label, action, "remedy");
  if (!option) return offered(() => set({}));
  if (option === "map") return offered(() => reveal(byId("map")));
  if (option === "from" || option === "to")
    return offered(() => (value === null ? reveal(byId(`${option}-words`)) : changeSystem(option, value)));
  const input = field(prefix + option) ?? field(option);
  if (!input) return null;
  return offered(() => (value === null ? reveal(input) : set({ [input.name]: value })));
}

function item(diagnostic: Diagnostic, prefix = ""): HTMLElement {
  const remedies = [...new Map(diagnostic.remedies.map((remedy) => [remedy.label, remedy])).values()];
  const text = make("p", {}, make("b", {}, LABELS[diagnostic.level]), diagnostic.text);
  return make(
    "li",
    { className: diagnostic.level },
    text,
    ...remedies.map((remedy) => remedyButton(remedy, prefix)),
  );
}

function offer(wanted: Grid[]): HTMLElement {
  const megabytes = wanted.reduce((sum, [, bytes]) => sum + bytes, 0) / 1e6;
  const faults = make("ul");
  const download = async (): Promise<void> => {
    start.disabled = true;
    const errors = await fetchGrids(ENDPOINT, wanted);
    start.disabled = false;
    if (errors.length) fill(faults, ...errors.map((error) => item(error)));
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

export function messageList(messages: Diagnostic[], prefix = ""): HTMLElement {
  const wanted = missedBy(messages);
  return make(
    "ul",
    { className: "messages" },
    ...messages.map((message) => item(message, prefix)),
    wanted.length > 0 && offer(wanted),
  );
}

export function isNotice({ level }: Diagnostic): boolean {
  return level === "notice";
}
