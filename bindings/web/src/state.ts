// What the user has chosen. The form's fields hold it, and have the library's names.

import { address, readAddress } from "./address.js";
import { byId } from "./dom.js";
import type { Pair } from "./protocol.js";

type Field = HTMLInputElement | HTMLSelectElement;

const form = byId<HTMLFormElement>("choices");
const fields = [...form.querySelectorAll<Field>("[name]")];
/** In milliseconds: the pause in typing after which an option applies. */
const PAUSE = 400;

type Group = "shared" | "file" | "reading" | "emit" | "calibration";

const listeners: (() => unknown)[] = [];
let typing: number | undefined;

export function field(name: string): Field | undefined {
  return fields.find((input) => input.name === name);
}

export function get(name: string): string {
  const input = field(name);
  if (input instanceof HTMLInputElement && input.type === "checkbox") return input.checked ? "true" : "";
  return input?.value.trim() ?? "";
}

function put(name: string, value: string): void {
  const input = field(name);
  if (input instanceof HTMLInputElement && input.type === "checkbox") input.checked = value === "true";
  else if (input) input.value = value;
}

/** The options of a point or of a file, each of which has its own and those that they share. */
export function settings(...groups: Group[]): Pair[] {
  const grouped = fields.filter((one) => groups.some((group) => one.closest(`[data-group=${group}]`)));
  return grouped.map(({ name }): Pair => [name, get(name)]).filter(([, value]) => value);
}

export function fragment(): string {
  return address([...["from", "to", "point"].map((name): Pair => [name, get(name)]), ...settings("shared")]);
}

function changed(): void {
  clearTimeout(typing);
  typing = undefined;
  history.replaceState(null, "", fragment());
  listeners.forEach((listener) => listener());
}

export function set(values: Record<string, string>): void {
  Object.entries(values).forEach(([name, value]) => put(name, value));
  changed();
}

/** Applies what is being typed now, and not after the pause. */
export function applyTyping(): void {
  if (typing !== undefined) changed();
}

export function onChange(listener: () => unknown): void {
  listeners.push(listener);
}

export function followAddress(): void {
  const read = (): void => {
    const given = readAddress();
    fields.forEach(({ name }) => put(name, given.get(name) ?? ""));
    if (settings("shared").length) byId<HTMLDetailsElement>("options").open = true;
    listeners.forEach((listener) => listener());
  };
  window.onhashchange = read;
  form.onsubmit = (event) => event.preventDefault();
  for (const input of fields) {
    if (input.name === "point" || input.type !== "text") {
      input.addEventListener(input.name === "point" ? "input" : "change", changed);
      continue;
    }
    input.addEventListener("input", () => {
      clearTimeout(typing);
      typing = setTimeout(changed, PAUSE);
    });
    input.addEventListener("change", applyTyping);
  }
  read();
}
