// Adds a block of HTML to the page, and runs its scripts in order.
import { runBlock } from "../../javascript/loader.ts";
import {
  addStyle,
  dataAddressOf,
  loadPackages,
  requireFrom,
  savedAt,
  withSavedAddresses,
} from "./files.ts";

const WHOLE = /^(?:\s|<!--[\s\S]*?-->)*<(?:!doctype|html|head|body)[\s>]/i;

/** A whole document takes the place of the body. A fragment goes at its end. */
function insert(html: string): Element[] {
  const template = Object.assign(document.createElement("template"), { innerHTML: html });
  const whole = WHOLE.test(html) ? new DOMParser().parseFromString(html, "text/html") : undefined;
  const elements = [...(whole ?? template.content).querySelectorAll("*")];
  for (const element of elements) {
    const source =
      element.localName !== "script" && dataAddressOf(element.getAttribute("src") ?? "");
    if (source) element.setAttribute("src", source);
    if (element.localName === "style")
      element.textContent = withSavedAddresses(element.textContent ?? "");
    const sheet =
      element.matches("link[rel=stylesheet]") && savedAt(element.getAttribute("href") ?? "");
    if (!sheet) continue;
    element.remove();
    addStyle(sheet.text, sheet.name);
  }
  if (!whole) document.body.append(template.content);
  else {
    for (const { name, value } of whole.documentElement.attributes)
      document.documentElement.setAttribute(name, value);
    document.head.append(...whole.head.childNodes);
    document.body.replaceWith(whole.body);
  }
  return elements;
}

/** A script that was parsed elsewhere does not run, but a copy of it does. */
function runClassic(script: HTMLScriptElement, code: string, name: string): void {
  const copy = document.createElement("script");
  copy.textContent = `${code}\n//# sourceURL=${encodeURI(name)}`;
  script.after(copy);
  copy.remove();
}

export async function addHtml(
  html: string,
  name: string,
  bodies: readonly string[],
): Promise<void> {
  const scripts = insert(html).filter((each) => each instanceof HTMLScriptElement);
  const modules: string[] = [];
  const inline = [...bodies];
  let offset = 0;
  for (const script of scripts) {
    const [source, isModule] = [
      script.getAttribute("src"),
      /^(module|text\/babel)$/i.test(script.type),
    ];
    const file = source === null ? undefined : savedAt(source);
    offset = Math.max(offset, html.indexOf(script.text, offset));
    if (source !== null && !file)
      throw new Error(`Failed to load ${source}: the page has no network`);
    if (isModule)
      modules.push(file ? `require(${JSON.stringify(`./${file.name}`)});` : (inline.shift() ?? ""));
    else if (!/^(text\/javascript|application\/javascript|)$/i.test(script.type)) continue;
    else if (file) runClassic(script, file.text, file.name);
    else runClassic(script, html.slice(0, offset).replace(/[^\n]/g, "") + script.text, name);
  }
  // As in any page, modules wait until the rest has run.
  for (const body of modules) {
    await loadPackages(body);
    await runBlock(body, name, false, requireFrom(""));
  }
}
