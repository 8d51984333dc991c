// A variable glyph through a fault's range: a row of frames, and a larger one that a slider moves.

const FRAMES_IN_ROW = 5;

// One box for all the frames, so that the glyph does not jump.
function boxAround(frames) {
  const pairs = frames.flatMap(({ path }) => [...path.matchAll(/(-?[\d.]+) (-?[\d.]+) /g)]);
  return squareAround(pairs.map(([, x, y]) => [+x, -y]), 1.25);
}

// Each contour has its number at its first node.
function frameOf({ label, path, starts, isInRange }, { centre, side }, textSize) {
  const viewBox = [centre[0] - side / 2, centre[1] - side / 2, side, side].join(" ");
  const size = side * textSize;
  const marks = starts.flatMap(([x, y], number) => [
    svg("circle", { class: "start", cx: x, cy: -y, r: size / 4, "stroke-width": size / 12 }),
    svg("text", { x: x + size / 3, y: -y - size / 3, "font-size": size, "stroke-width": size / 4 }, `${number}`),
  ]);
  const ink = svg("path", { class: "black", d: path, transform: "scale(1 -1)" });
  const image = svg("svg", { viewBox, role: "img", "aria-label": label }, ink, ...marks);
  return html("figure", { class: isInRange ? "in-range" : "" }, image, html("figcaption", {}, label));
}

function strip(frames) {
  const [box, last] = [boxAround(frames), frames.length - 1];
  const worst = Math.max(0, frames.findIndex((frame) => frame.isWorst));
  const step = last / (FRAMES_IN_ROW - 1);
  const chosen = Array.from({ length: FRAMES_IN_ROW }, (_, i) => (i === Math.round(worst / step) ? worst : Math.round(i * step)));
  const slider = html("input", { type: "range", min: 0, max: last, value: worst, "aria-label": "Location" });
  const stage = html("div", { class: "stage" });
  slider.oninput = () => stage.replaceChildren(frameOf(frames[+slider.value], box, 0.055));
  slider.oninput();
  const row = html("div", { class: "row" }, ...chosen.map((index) => frameOf(frames[index], box, 0.09)));
  const note = html("p", { class: "note" }, "Each contour is numbered at its start. Frames in the fault's range have a red edge.");
  return html("div", { class: "strip" }, stage, html("div", {}, row, slider, note));
}
