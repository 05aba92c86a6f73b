// The worked form and the book's tables, as the program prints them.

import { readAddress } from "./address.js";
import { byId, fill, make } from "./dom.js";
import { Engine } from "./engine.js";
import { askWithGrids } from "./grids.js";

const STYLE = /<style>(.*)<\/style>/s;

/** The policy allows no inline style, so the book's own is adopted instead. */
function contents(html: string): Node[] {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(STYLE.exec(html)?.[1] ?? "");
  document.adoptedStyleSheets = [sheet];
  return [...new DOMParser().parseFromString(html.replace(STYLE, ""), "text/html").body.childNodes];
}

const given = readAddress();
const [from, to] = [given.get("from") ?? "", given.get("to") ?? ""];
const settings = [...given].filter(([name]) => ["angles", "longitudes", "reverse"].includes(name));
const question = { from, to: to || from, settings };
const engine = new Engine("light");
const worked = await askWithGrids(engine, "book", { ...question, text: from && to && given.get("point") });
const { value, messages } = worked.value ? worked : await engine.ask("book", question);
const why = (value ? worked.messages : messages).map((diagnostic) =>
  make("p", { role: "alert" }, `${value ? "There is no worked form: " : ""}${diagnostic.text}`),
);
fill(
  byId("book"),
  ...why,
  value?.form && make("pre", {}, value.form),
  ...(value?.books.flatMap(contents) ?? []),
);
byId("print").onclick = () => print();
window.onhashchange = () => location.reload();
