/* global document, DOMPoint */
// Shows the values of the mark nearest the pointer, or of the one reached with the arrow keys.
// They come from the SVG's own metadata, which ../hover.ts describes.
{
  /** How near the pointer must come, in the figure's points. */
  const REACH = 15;
  /** Within this, a mark counts as under the pointer. */
  const GRIP = 2;
  const STEPS = { ArrowRight: 1, ArrowLeft: -1 };

  const element = (tag, text = "") =>
    Object.assign(document.createElement(tag), { textContent: text });

  const readTargets = (metadata) =>
    JSON.parse(metadata.textContent).flatMap(({ labels, targets }) =>
      targets.map(([left, top, right, bottom, ...values]) => {
        const entries = labels.map((label, i) => [label, values[i]]);
        return { left, top, right, bottom, entries: entries.filter(([, value]) => value !== null) };
      }),
    );

  const nearest = (targets, { x, y }) => {
    let best;
    let least = REACH;
    for (const target of targets) {
      const { left, top, right, bottom } = target;
      const toEdge = Math.hypot(Math.max(left - x, 0, x - right), Math.max(top - y, 0, y - bottom));
      // Among marks that all lie under the pointer, such as a point on a rule, the nearest centre wins.
      const distance =
        Math.max(0, toEdge - GRIP) +
        Math.hypot((left + right) / 2 - x, (top + bottom) / 2 - y) / 1000;
      if (distance < least) [best, least] = [target, distance];
    }
    return best;
  };

  const attach = (metadata) => {
    const drawing = metadata.closest(".chart-drawing");
    const svg = drawing.querySelector("svg");
    const box = Object.assign(element("dl"), { className: "chart-values", ariaLive: "polite" });
    const ring = document.createElementNS(svg.namespaceURI, "rect");
    ring.classList.add("chart-focus");
    drawing.append(box);
    drawing.tabIndex = 0;
    let targets, shown;
    const allTargets = () => (targets ??= readTargets(metadata));

    const show = (target, pointer) => {
      shown = target;
      const entries = target?.entries ?? [];
      box.replaceChildren(
        ...entries.flatMap(([label, value]) => [element("dt", label), element("dd", value)]),
      );
      if (!target) return ring.remove();
      const { left, top, right, bottom } = target;
      const frame = {
        x: left - 2,
        y: top - 2,
        width: right - left + 4,
        height: bottom - top + 4,
        rx: 2,
      };
      for (const [name, value] of Object.entries(frame)) ring.setAttribute(name, value);
      svg.append(ring);
      const { x, y } = pointer ?? new DOMPoint(right, bottom).matrixTransform(svg.getScreenCTM());
      const area = drawing.getBoundingClientRect();
      const beside = (at, size, room) => (at + 14 + size <= room ? at + 14 : at - 14 - size);
      box.style.left = `${Math.max(0, beside(x - area.left, box.offsetWidth, area.width))}px`;
      box.style.top = `${beside(y - area.top, box.offsetHeight, area.height)}px`;
    };

    const follow = ({ clientX, clientY }) => {
      const pointer = new DOMPoint(clientX, clientY);
      show(nearest(allTargets(), pointer.matrixTransform(svg.getScreenCTM().inverse())), pointer);
    };
    drawing.addEventListener("pointermove", follow);
    drawing.addEventListener("pointerdown", follow);
    // A finger leaves as it lifts, just when its owner wants to read.
    drawing.addEventListener("pointerleave", (event) => event.pointerType === "touch" || show());
    drawing.addEventListener("blur", () => show());
    drawing.addEventListener("keydown", (event) => {
      if (event.key === "Escape") show();
      if (!(event.key in STEPS) || event.altKey || event.metaKey) return;
      event.preventDefault();
      const next = shown ? allTargets().indexOf(shown) + STEPS[event.key] : 0;
      show(allTargets().at(next % allTargets().length));
    });
  };

  const start = () => document.querySelectorAll(".chart metadata.hover-values").forEach(attach);
  if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", start);
  else start();
}
