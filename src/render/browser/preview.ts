// Only the preview's pages have this: the overlay's buttons, and a check for a missed reload.

const CLOSED = "octoproof-closed";
const version: string = new URL(import.meta.url).search.slice(1);
const panel: HTMLElement | null = document.querySelector(".octoproof-panel");
const reopen: HTMLElement | null = document.getElementById("octoproof-reopen");

// A build may end after the page was sent, and before live reload has connected.
setInterval(async () => {
  const reply = await fetch(new URL("version", import.meta.url)).catch(() => undefined);
  if (reply && (await reply.text()) !== version) location.reload();
}, 2000);

for (const folded of document.querySelectorAll("details"))
  if (folded.querySelector('.octoproof-note[data-kind="error"]')) folded.open = true;

/** It stays closed through reloads, until the page has other errors. */
function setUp(panel: HTMLElement, reopen: HTMLElement, memory: string): void {
  const close = panel.querySelector("button") as HTMLElement;
  function show(isOpen: boolean): void {
    const hadFocus = document.activeElement === reopen || panel.contains(document.activeElement);
    [panel.hidden, reopen.hidden] = [!isOpen, isOpen];
    if (hadFocus) (isOpen ? close : reopen).focus();
    if (isOpen) sessionStorage.removeItem(memory);
    else sessionStorage.setItem(memory, panel.dataset.key ?? "");
  }
  show(sessionStorage.getItem(memory) !== panel.dataset.key);
  close.addEventListener("click", () => show(false));
  reopen.addEventListener("click", () => show(true));
  addEventListener("keydown", ({ key, defaultPrevented }) => {
    if (key === "Escape" && !defaultPrevented) show(false);
  });
  // So that the end of the page can be scrolled into view above it.
  new ResizeObserver(() => {
    document.documentElement.style.paddingBottom = `${panel.offsetHeight}px`;
  }).observe(panel);
}

const memory = `${CLOSED} ${location.pathname}`;
if (panel && reopen) setUp(panel, reopen, memory);
else sessionStorage.removeItem(memory);

export {};
