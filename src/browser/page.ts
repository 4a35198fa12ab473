// What a page gains with JavaScript: copy buttons and the light or dark switch.

const root: HTMLElement = document.documentElement;
const { copy = "", copied = "" } = document.body.dataset;

/** From a terminal session, only the commands, ready to paste. */
function textToCopy(figure: Element): string {
  const code = figure.querySelector("code")?.cloneNode(true) as HTMLElement;
  for (const line of code.querySelectorAll("[hidden], .changed.removed")) line.remove();
  if (code.querySelector(".prompt")) {
    for (const part of code.querySelectorAll(".prompt, .printed")) part.remove();
  }
  return (code.textContent ?? "").replace(/\n$/, "");
}

// The clipboard exists only on HTTPS and on localhost.
for (const figure of navigator.clipboard
  ? document.querySelectorAll("figure.code:not(.output)")
  : []) {
  const button = Object.assign(document.createElement("button"), {
    type: "button",
    className: "copy",
    textContent: copy,
    ariaLive: "polite",
  });
  button.addEventListener("click", async () => {
    await navigator.clipboard.writeText(textToCopy(figure));
    button.textContent = copied;
    setTimeout(() => {
      button.textContent = copy;
    }, 1500);
  });
  figure.append(button);
}

const toggle = document.querySelector<HTMLButtonElement>(".scheme");
const system: MediaQueryList = matchMedia("(prefers-color-scheme: dark)");
const isDark = (): boolean =>
  root.dataset.scheme ? root.dataset.scheme === "dark" : system.matches;
const showState = (): void => toggle?.setAttribute("aria-pressed", String(isDark()));

toggle?.addEventListener("click", () => {
  const wanted = isDark() ? "light" : "dark";
  // Choosing what the system has anyway goes back to following it.
  const followsSystem = (wanted === "dark") === system.matches;
  if (followsSystem) delete root.dataset.scheme;
  else root.dataset.scheme = wanted;
  showState();
  if (followsSystem) localStorage.removeItem("scheme");
  else localStorage.setItem("scheme", wanted);
});
system.addEventListener("change", showState);
showState();

// Folded set-up is part of the example on paper.
addEventListener("beforeprint", () => {
  for (const details of document.querySelectorAll<HTMLDetailsElement>(".setup"))
    details.open = true;
});

export {};
