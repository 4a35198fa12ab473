// Runs in a reader's page. It gives each demo a frame once that comes into view.
import type { Order, Report } from "../../snippets/runners/browser/page/frame.ts";
import {
  blankPage,
  DEMO_SANDBOX,
  type DemoData,
  RUN_SCRIPT,
  TALLEST,
} from "../../snippets/runners/browser/step.ts";
import type { Edit } from "./edit.ts";

/** A frame with no origin can load nothing without a special header, so it is sent all that it needs. */
const RECEIVER = `addEventListener("message",({source,data})=>{if(source===parent){data.scripts.forEach(${RUN_SCRIPT});__octoproofShow(data)}},{once:true});document.currentScript.remove()`;

const texts = new Map<string, Promise<string>>();

function textOf(name: string): Promise<string> {
  const text =
    texts.get(name) ??
    fetch(new URL(name, import.meta.url)).then((response) => {
      if (!response.ok) throw new Error(String(response.status));
      return response.text();
    });
  texts.set(name, text);
  return text;
}

async function show(demo: HTMLElement, edit: Edit, signal: AbortSignal): Promise<void> {
  const { page = "", bundle: packages, script: own = "", title = "" } = demo.dataset;
  const [json, script, bundle] = await Promise.all([
    textOf(page),
    textOf(own),
    packages ? textOf(packages) : "",
  ]);
  const data: DemoData = JSON.parse(json);
  const status = demo.querySelector("p") as HTMLElement;
  const steps = await (edit?.(data) ?? Promise.resolve(data.steps)).catch((thrown: Error) => {
    status.textContent = thrown.message;
  });
  if (!steps || signal.aborted) return;

  status.textContent = "";
  const frame = Object.assign(document.createElement("iframe"), {
    title,
    srcdoc: blankPage(RECEIVER),
  });
  frame.setAttribute("sandbox", DEMO_SANDBOX);
  const order: Order = { steps, isEdited: edit !== undefined };
  frame.addEventListener(
    "load",
    () => frame.contentWindow?.postMessage({ scripts: [script, bundle], ...order }, "*"),
    { once: true },
  );
  const listen = ({ source, data: report }: MessageEvent<Report>): void => {
    if (source !== frame.contentWindow) return;
    if ("height" in report)
      demo.style.setProperty("--height", `${Math.min(Number(report.height), TALLEST)}px`);
    else if ("error" in report) status.textContent ||= String(report.error);
    else frame.dataset.ready = "";
  };
  addEventListener("message", listen, { signal });
  demo.querySelector("iframe")?.remove();
  status.before(frame);
}

const starters = new Map<Element, () => void>();
const watcher = new IntersectionObserver((entries) => {
  for (const { target, isIntersecting } of entries) if (isIntersecting) starters.get(target)?.();
});

for (const demo of document.querySelectorAll<HTMLElement>(".demo[data-page]")) {
  let control: AbortController | undefined;
  const start = (edit?: Edit): void => {
    watcher.unobserve(demo);
    control?.abort();
    control = new AbortController();
    // If it cannot be loaded, its picture stands in.
    show(demo, edit, control.signal).catch(() => demo.classList.add("still"));
  };
  starters.set(demo, start);
  watcher.observe(demo);
  demo.addEventListener("edit", (event) => start((event as CustomEvent<Edit>).detail ?? undefined));
}

addEventListener("beforeprint", () => {
  for (const picture of document.querySelectorAll<HTMLImageElement>(".demo img"))
    picture.loading = "eager";
});
