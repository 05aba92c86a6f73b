// The county and zones of a place on the map.

import { button, byId, fill, make } from "./dom.js";
import { fullEngine } from "./engine.js";
import type { Choice, Position } from "./protocol.js";
import { set } from "./state.js";

function zone({ system, title }: Choice): HTMLElement {
  const ends = ["from", "to"].map((end) => {
    return Object.assign(
      button(end, () => set({ [end]: system }), "remedy"),
      { ariaLabel: `${end} ${title}` },
    );
  });
  return make("li", {}, make("span", {}, title), ...ends);
}

export async function showPlace(position: Position): Promise<void> {
  const { value } = await (await fullEngine()).ask("locate", { position });
  const figures = make("small", {}, ` ${position.map((degrees) => degrees.toFixed(3)).join(", ")}`);
  fill(
    byId("place"),
    make("p", {}, make("b", {}, value?.county ?? "No county is near"), figures),
    value?.isOffShore && make("p", {}, "This is off shore, and that is the nearest county."),
    value?.isNearLine && make("p", {}, "A zone line is within 500 m, so either side’s zone may apply."),
    make("ul", {}, ...(value?.zones.map(zone) ?? [])),
  );
}
