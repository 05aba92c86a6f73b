// The present conversion as code for another program.

import { button, byId, fill, make, save } from "./dom.js";
import { messageList } from "./messages.js";
import type { Pair } from "./protocol.js";
import { get, settings } from "./state.js";
import { Work } from "./work.js";

const section = byId<HTMLDetailsElement>("emit");
const work = new Work(byId("code"));

export async function showCode(): Promise<void> {
  work.stop();
  section.hidden = !get("from") || !get("to");
  if (section.hidden || !section.open) return fill(byId("code"));
  const ofRoute = settings("shared").filter(([name]) => ["method", "reverse", "velocity"].includes(name));
  const chosen: Pair[] = [["lang", get("lang") || "excel"], ...settings("emit"), ...ofRoute];
  const answer = await work.ask("emit", { from: get("from"), to: get("to"), settings: chosen }, [], showCode);
  if (!answer) return;
  const { value: ending, output, messages } = answer;
  if (!ending || !output) return fill(byId("code"), messageList(messages));
  const name = `${get("name") || "job"}.${ending}`;
  const start = ending !== "xlsx" && (await output.slice(0, 4000).text());
  fill(
    byId("code"),
    messageList(messages),
    button(`Download ${name}`, () => save(name, output), "main"),
    start && make("pre", { className: "preview", tabIndex: 0 }, start + (output.size > 4000 ? "…" : "")),
  );
}

section.ontoggle = showCode;
