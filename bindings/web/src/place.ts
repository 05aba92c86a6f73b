// The county and zones of a place on the map.

import { button, byId, fill, make } from "./dom.js";
import { fullEngine } from "./engine.js";
import { drawCounties } from "./map.js";
import { changeSystem, messageList } from "./messages.js";
import type { Choice, Position } from "./protocol.js";

/** In metres above the ellipsoid, once the user has given one. */
let height: number | undefined;

function zone({ system, title }: Choice, note = ""): HTMLElement {
  const ends = ["from", "to"].map((end) =>
    Object.assign(
      button(end, () => changeSystem(end, system), "remedy"),
      { ariaLabel: `${end} ${title}` },
    ),
  );
  return make("li", {}, make("span", {}, title, make("small", {}, note)), ...ends);
}

function zonesOf2022(zones: [Choice, number | null][], position: Position): HTMLElement {
  const onchange = (): Promise<void> => {
    height = input.valueAsNumber || 0;
    return showPlace(position);
  };
  const input = make("input", { id: "site-height", type: "number", value: String(height ?? 0), onchange });
  const rows = zones.map(([choice, distortion]) =>
    zone(choice, distortion === null ? "" : ` ${distortion.toFixed(0)} ppm`),
  );
  return make(
    "details",
    { open: height !== undefined },
    make("summary", {}, "Zones of 2022 that may hold this place"),
    make("label", {}, "Distortion at ", input, " m above the ellipsoid"),
    make("ul", {}, ...rows),
  );
}

export async function showPlace(position: Position): Promise<void> {
  const { value, messages } = await (await fullEngine()).ask("locate", { position, height });
  if (messages.length) return fill(byId("place"), messageList(messages));
  const figures = make("small", {}, ` ${position.map((degrees) => degrees.toFixed(3)).join(", ")}`);
  fill(
    byId("place"),
    make("p", {}, make("b", {}, value?.county ?? "No county is near"), figures),
    value?.isOffShore && make("p", {}, "This is off shore, and that is the nearest county."),
    value?.isNearLine && make("p", {}, "A zone line is within 500 m, so either side’s zone may apply."),
    make("ul", {}, ...(value?.zones.map((choice) => zone(choice)) ?? [])),
    value && zonesOf2022(value.zones2022, position),
  );
  // The outlines may have failed to load before.
  await drawCounties();
}
