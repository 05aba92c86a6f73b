// What the user has chosen. The form's fields hold it, and have the library's names.

import { address, readAddress } from "./address.js";
import { byId } from "./dom.js";
import type { Pair } from "./protocol.js";

type Field = HTMLInputElement | HTMLSelectElement;

const form = byId<HTMLFormElement>("choices");
const fields = [...form.querySelectorAll<Field>("[name]")];
const listeners: (() => unknown)[] = [];

export function field(name: string): Field | undefined {
  return fields.find((own) => own.name === name);
}

export function get(name: string): string {
  const own = field(name);
  return own instanceof HTMLInputElement && own.type === "checkbox"
    ? own.checked
      ? "true"
      : ""
    : (own?.value.trim() ?? "");
}

function put(name: string, value: string): void {
  const own = field(name);
  if (own instanceof HTMLInputElement && own.type === "checkbox") own.checked = value === "true";
  else if (own) own.value = value;
}

/** The options of a point or of a file, each of which has its own and those that they share. */
export function settings(...groups: ("shared" | "file" | "reading")[]): Pair[] {
  const own = fields.filter((one) => groups.some((group) => one.closest(`[data-group=${group}]`)));
  return own.map(({ name }): Pair => [name, get(name)]).filter(([, value]) => value);
}

export function fragment(): string {
  return address([...["from", "to", "point"].map((name): Pair => [name, get(name)]), ...settings("shared")]);
}

function changed(): void {
  history.replaceState(null, "", fragment());
  listeners.forEach((listener) => listener());
}

export function set(values: Record<string, string>): void {
  Object.entries(values).forEach(([name, value]) => put(name, value));
  changed();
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
  fields.forEach((own) => own.addEventListener(own.name === "point" ? "input" : "change", changed));
  read();
}
