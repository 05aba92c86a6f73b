// Choosing one end's system: by typing, and then its unit, realisation, epoch and heights.

import { byId, fill, make, turns } from "./dom.js";
import { engine, fullEngine } from "./engine.js";
import type { Choice, Description, Variant } from "./protocol.js";
import { get, set } from "./state.js";

export class Picker {
  private readonly words: HTMLInputElement;
  private readonly list: HTMLElement;
  private readonly turn = turns();
  private choices: Choice[] = [];
  private active = 0;
  private searching: Promise<void> = Promise.resolve();
  private title = "";
  private shown?: [system: string, description: Promise<Description | null>];

  constructor(private readonly end: "from" | "to") {
    this.words = byId(`${end}-words`);
    this.list = byId(`${end}-list`);
    this.words.oninput = () => (this.searching = this.search(this.words.value));
    this.words.onfocus = () => {
      this.words.select();
      if (!this.words.value) this.searching = this.search("");
    };
    this.words.onblur = () => this.leave();
    this.words.onkeydown = (event) => this.press(event);
    // The field keeps the focus, or the list would close before the click.
    this.list.onmousedown = (event) => event.preventDefault();
  }

  private async search(text: string): Promise<void> {
    const isLatest = this.turn();
    let answer = await engine().ask("suggest", { text });
    if (!answer.value) answer = await (await fullEngine()).ask("suggest", { text });
    if (!isLatest()) return;
    this.choices = answer.value ?? [];
    const options = this.choices.map((choice, index) => {
      const properties = { id: `${this.end}-${index}`, role: "option", onclick: () => this.choose(choice) };
      return make("li", properties, choice.title, make("small", {}, choice.detail));
    });
    fill(this.list, ...options, ...answer.messages.map(({ text }) => make("li", { role: "alert" }, text)));
    this.open(true);
    this.activate(0);
  }

  private open(isOpen: boolean): void {
    this.list.hidden = !isOpen;
    this.words.ariaExpanded = String(isOpen);
  }

  private activate(index: number): void {
    this.active = Math.max(0, Math.min(index, this.choices.length - 1));
    [...this.list.children].forEach((option, at) => (option.ariaSelected = String(at === this.active)));
    this.list.children[this.active]?.scrollIntoView({ block: "nearest" });
    this.words.setAttribute("aria-activedescendant", `${this.end}-${this.active}`);
  }

  private press(event: KeyboardEvent): void {
    if (event.key === "Escape") this.leave();
    else if (event.key === "Enter") void this.searching.then(() => this.choose(this.choices[this.active]));
    else if (event.key === "ArrowDown") this.activate(this.active + 1);
    else if (event.key === "ArrowUp") this.activate(this.active - 1);
    else return;
    event.preventDefault();
  }

  private choose(choice?: Choice): void {
    if (!choice || this.list.hidden) return;
    this.words.value = this.title = choice.title;
    this.leave();
    set({ [this.end]: choice.system });
  }

  /** Words that were not chosen must not stand beside results in another system. */
  private leave(): void {
    this.turn();
    this.open(false);
    if (this.words.value.trim()) this.words.value = this.title;
    else if (get(this.end)) set({ [this.end]: "" });
  }

  private variants(name: string, variants: Variant[]): HTMLElement | false {
    const options = variants.map(([label, value, selected]) => make("option", { value, selected }, label));
    const onchange = (): void => set({ [this.end]: select.value });
    const select = make(
      "select",
      { id: `${this.end}-${name}`, ariaLabel: `${this.end} ${name}`, onchange },
      ...options,
    );
    return variants.length > 1 && variants.some(([, , isChosen]) => isChosen) && select;
  }

  private epochField(epoch: number | null): HTMLElement {
    const onchange = async (): Promise<void> => {
      const { value, messages } = await engine().ask("epoch", {
        from: get(this.end),
        text: input.value.trim(),
      });
      // An epoch that was refused must not stand beside results at another.
      if (value === null) input.value = input.defaultValue;
      fill(fault, messages[0]?.text);
      if (value !== null) set({ [this.end]: value });
    };
    const input = make("input", {
      id: `${this.end}-epoch`,
      className: "epoch",
      ariaLabel: `${this.end} epoch`,
      placeholder: "Epoch or date",
      title: "The date of the coordinates, such as 2026.5 or 2026-07-02",
      defaultValue: String(epoch ?? ""),
      onchange,
    });
    const fault = make("span", { className: "failure", role: "alert" });
    return make("span", {}, input, fault);
  }

  private async describe(text: string): Promise<Description | null> {
    const { value, messages } = text
      ? await engine().ask("describe", { text })
      : { value: null, messages: [] };
    if (get(this.end) !== text) return null;
    const title = value?.choice.title ?? text;
    // What the user has begun to type meanwhile is left alone.
    if (this.list.hidden && (document.activeElement !== this.words || this.words.value === this.title))
      this.words.value = title;
    this.title = title;
    const unit = this.variants("unit", value?.units ?? []);
    const focused = document.activeElement?.id;
    fill(
      byId(`${this.end}-about`),
      unit,
      this.variants("realisation", value?.realisations ?? []),
      value?.takesEpoch && this.epochField(value.epoch),
      this.variants("heights", value?.heights ?? []),
      this.variants("height-unit", value?.heightUnits ?? []),
      make("small", {}, value?.choice.detail.replace(unit ? /^[^·]*·? ?/ : /^/, "")),
      ...messages.map((diagnostic) => make("p", { className: "failure", role: "alert" }, diagnostic.text)),
    );
    if (focused?.startsWith(`${this.end}-`)) byId<HTMLElement | HTMLSelectElement>(focused)?.focus();
    return value;
  }

  /** Shows the chosen system, and gives what is known of it. */
  show(): Promise<Description | null> {
    const system = get(this.end);
    if (this.shown?.[0] !== system) this.shown = [system, this.describe(system)];
    return this.shown[1];
  }
}
