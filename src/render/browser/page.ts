// What a page gains with JavaScript: buttons on code, and the light or dark switch.

const root: HTMLElement = document.documentElement;
const { copy = "", copied = "" } = document.body.dataset;

/** From a terminal session, only the commands, ready to paste. */
function textToCopy(figure: Element): string {
  const code = figure.querySelector("code")?.cloneNode(true) as HTMLElement;
  for (const line of code.querySelectorAll("[hidden], .changed.removed, .remark")) line.remove();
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

interface Player {
  act(bar: HTMLElement, action: string): Promise<void>;
}

let player: Promise<Player> | undefined;
let attempts = 0;

function loadPlayer(engine: string): Promise<Player> {
  // A browser remembers an import that has failed, so the next needs another address.
  player ??= import(`./playground/${engine}/page.js${attempts++ ? `?${attempts}` : ""}`).catch(
    (thrown) => {
      player = undefined;
      throw thrown;
    },
  );
  return player;
}

// The playground itself is fetched only when one of these is clicked.
for (const bar of document.querySelectorAll<HTMLElement>(".play[data-post]")) {
  for (const action of ["run", "edit"].filter((each) => bar.dataset[each])) {
    const button = Object.assign(document.createElement("button"), {
      type: "button",
      value: action,
      textContent: bar.dataset[action],
    });
    button.addEventListener("click", async () => {
      bar.querySelector("[role=alert]")?.remove();
      try {
        await (await loadPlayer(bar.dataset.post?.split("/")[0] ?? "")).act(bar, action);
      } catch {
        bar.append(
          Object.assign(document.createElement("span"), {
            role: "alert",
            textContent: bar.dataset.offline,
          }),
        );
      }
    });
    bar.append(button);
  }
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
