import { VIEWPORT } from "../step.ts";

/** How high a frame has to be to show all of this page. */
export function contentHeight(): number {
  const root = document.documentElement;
  // What is taken out of the flow, as a dialog or a float is, does not stretch the page.
  const bottoms = [...document.body.querySelectorAll("*")].map((element) => {
    const { position, cssFloat } = getComputedStyle(element);
    const { bottom, height } = element.getBoundingClientRect();
    // It is placed in the window, so it gets the window that it was tested in.
    if (position === "fixed") return height > 0 ? VIEWPORT.height : 0;
    return position === "absolute" || cssFloat !== "none" ? bottom + scrollY + 8 : 0;
  });
  const overflowing = root.scrollHeight > root.clientHeight ? root.scrollHeight : 0;
  const scrollbar = innerHeight - root.clientHeight;
  const whole = bottoms.reduce(
    (a, b) => Math.max(a, b),
    Math.max(root.getBoundingClientRect().height, overflowing),
  );
  return Math.ceil(whole + scrollbar);
}
