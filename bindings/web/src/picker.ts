// Choosing one end's system: by typing, and then its unit, realisation, epoch and heights.

import { byId, fill, make, turns } from "./dom.js";
import { engine, fullEngine } from "./engine.js";
import { remedyButton } from "./messages.js";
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
  private isChoosing = false;
  private shown?: [system: string, description: Promise<Description | null>];

  constructor(private readonly end: "from" | "to") {
    this.words = byId(`${end}-words`);
    this.list = byId(`${end}-list`);
    this.words.oninput = () => (this.searching = this.search(this.words.value));
    this.words.onfocus = () => {
      this.words.select();
      if (!this.words.value) this.searching = this.search("");
    };
    this.words.onblur = () => this.isChoosing || this.leave();
    this.words.onkeydown = (event) => this.press(event);
    // The field keeps the focus, or the list would close before the click.
    this.list.onmousedown = (event) => event.preventDefault();
  }

  private async search(text: string): Promise<void> {
    const isLatest = this.turn();

    const question = {
      text,
      current: get(this.end),
      from: get("from"),
      point: this.end === "to" ? get("point") : "",
    };
    let answer = await engine().ask("suggest", question);
    if (!answer.value || question.point) {
      const better = await (await fullEngine()).ask("suggest", question);
      if (better.value || !answer.value) answer = better;
    }
    if (!isLatest()) return;

    this.choices = answer.value ?? [];
    const options = this.choices.map((choice, index) => {
      const properties = { id: `${this.end}-${index}`, role: "option", onclick: () => this.choose(choice) };
      return make(
        "li",
        properties,
        choice.title,
        choice.matched && make("b", {}, ` ${choice.matched}`),
        make("small", {}, choice.detail),
      );
    });
    const faults = answer.messages.map(({ text, remedies }) =>
      make("li", { role: "alert" }, make("p", {}, text), ...remedies.map((remedy) => remedyButton(remedy))),
    );
    const isByCounty =
      this.choices.some(({ matched }) => matched?.startsWith("for ")) && !/county|parish|borough/i.test(text);
    const caution = make(
      "li",
      { role: "alert" },
      make("p", {}, "These are counties. A town of that name may lie in another zone."),
      remedyButton({ label: "Find it on the map", option: "map", value: null }),
    );
    fill(this.list, ...options, ...faults, isByCounty && caution);
    this.open(true);
    this.activate(0);
  }

  /** Acts once the list is that of the words as they are now. */
  private async whenListed(action: () => unknown): Promise<void> {
    for (let awaited; awaited !== this.searching;) await (awaited = this.searching);
    action();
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
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const isNew = this.words.value.trim() !== "" && this.words.value !== this.title;
    const chooseActive = (): void => this.choose(this.choices[this.active]);
    if (event.key === "Tab" && isNew) {
      // The focus moves on at once, so the words are held until their list has come.
      this.isChoosing = true;
      void this.whenListed(() => {
        this.isChoosing = false;
        chooseActive();
        this.leave();
      });
      return;
    }
    if (event.key === "Escape") this.leave();
    else if (event.key === "Enter") void this.whenListed(chooseActive);
    else if (step) void this.whenListed(() => this.activate(this.active + step));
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
      title: "The date of the coordinates, such as 2026.5 or 7/2/2026",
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
