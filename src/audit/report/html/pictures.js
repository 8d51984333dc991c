// A finding's pictures: a glyph as it prints, the whole outline, the segment, and a close-up.

// These rules' sizes say how far a fault shows across the curve, not how long it is.
const BENDING = ["inflection", "double-inflection"];

// Pixels to the em: display size, and two sizes of text.
const PRINT_SIZES = [150, 32, 16];

// A square of the plane that holds the points, with a margin.
function squareAround(points, growth) {
  const finite = points.filter((point) => point.every(Number.isFinite));
  const [low, high] = [Math.min, Math.max].map((pick) =>
    finite.reduce((best, p) => best.map((value, i) => pick(value, p[i])), finite[0] ?? [0, 0]),
  );
  const side = growth * Math.max(high[0] - low[0], high[1] - low[1]);
  return { centre: between(low, high, 0.5), side };
}

function samplesOf(segment) {
  // Under very unequal weights, even steps of the parameter miss most of the curve.
  if (Math.max(...segment.weights) > 100 * Math.min(...segment.weights)) return segment.points;
  const net = netOf(segment);
  return Array.from({ length: 9 }, (_, i) => pointAt(net, i / 8));
}

function pathOf(lines) {
  let [path, reached] = ["", ""];
  for (const line of lines.filter((ends) => ends.flat().every(Number.isFinite))) {
    // Browsers refuse a path with numbers beyond single precision.
    const [p, q] = line.map((end) => end.map((v) => Math.min(Math.max(v, -1e9), 1e9).toFixed(2)).join(" "));
    path += p === reached ? `L${q}` : `M${p}L${q}`;
    reached = q;
  }
  return path;
}

const stamps = (pixels, shape) => pixels.filter(shows).map((p) => `M${p.join(" ")}${shape}`).join("");
const ring = (r) => `m${-r} 0a${r} ${r} 0 0 0 ${2 * r} 0a${r} ${r} 0 0 0 ${-2 * r} 0z`;
const box = (side) => `m${-side / 2} ${-side / 2}h${side}v${side}h${-side}z`;
const layer = (name, d) => d && svg("path", { class: name, d });

// The contours that are filled, each the way round that it is filled.
function inkOf({ mirrored = [] }, segments) {
  const contours = new Map();
  for (const segment of segments) {
    if (!contours.has(segment.contour)) contours.set(segment.contour, []);
    contours.get(segment.contour).push(segment);
  }
  const isClosed = (run) => distance(run[0].points[0], run.at(-1).points.at(-1)) === 0;
  const reversed = (segment) => ({ ...segment, points: segment.points.toReversed() });
  const turned = (run) => (mirrored.includes(run[0].contour) ? run.map(reversed).reverse() : run);
  return [...contours.values()].filter(isClosed).flatMap(turned);
}

const tracer = (place) => (segments) =>
  pathOf(segments.flatMap((segment) => chordsOf(netOf(segment, place)).map(({ p, q }) => [p, q])));

// The glyph in black, with nothing drawn on it, so that the eye can judge whether the fault shows.
function printed({ figure, ink }, { centre, side }) {
  const place = (point) => point.map((v, i) => SIDE * (0.5 + ((i ? -1 : 1) * (v - centre[i])) / side));
  const d = tracer(place)(ink);
  const sample = (size) => {
    const pixels = Math.min((size * side) / figure.em, 4 * size).toFixed(1);
    const box = { viewBox: `0 0 ${SIDE} ${SIDE}`, width: pixels, height: pixels, "aria-hidden": true };
    return svg("svg", box, layer("black", d));
  };
  const caption = html("figcaption", {}, `At ${PRINT_SIZES.join(", ")} pixels to the em`);
  return html("figure", { class: "printed" }, html("div", {}, ...PRINT_SIZES.map(sample)), caption);
}

// `inner` is the square of the close-up, if it is to be marked.
function picture({ figure, segments, ink, faulty, spot }, { centre, side }, { caption, inner, detailed, hasNoComb }) {
  const signs = [1, figure.yDown ? 1 : -1];
  const place = (point) => point.map((v, i) => SIDE * (0.5 + (signs[i] * (v - centre[i])) / side));
  const traced = tracer(place);
  const shown = detailed ? faulty : [];
  const polygons = shown.map((segment) => segment.points.map(place));
  // A cubic's two handles are not joined, as in a font editor.
  const legs = (points) =>
    points.slice(1).map((q, i) => [points[i], q]).filter((_, i) => points.length !== 4 || i !== 1);
  const layers = [
    layer(`fill ${figure.fillRule}`, traced(ink)),
    !detailed && figure.sketch && layer("sketch", stamps(figure.sketch.map(place), "h0")),
    !hasNoComb && layer("comb", pathOf(shown.flatMap((segment) => combOf(netOf(segment, place))))),
    layer("outline", traced(segments)),
    layer("second", traced(faulty.slice(1))),
    layer("faulty", traced(faulty.slice(0, 1))),
    layer("handles", pathOf(polygons.filter((points) => points.length > 2).flatMap(legs))),
    layer("nodes", stamps(polygons.flatMap((points) => [points[0], points.at(-1)]), box(6))),
    layer("controls", stamps(polygons.flatMap((points) => points.slice(1, -1)), ring(2.5))),
    detailed && layer("spot", stamps([place(spot)], ring(7))),
    inner && layer("frame", stamps([place(inner.centre)], box(Math.max(8, (SIDE * inner.side) / side || 0)))),
  ];
  const image = svg("svg", { viewBox: `0 0 ${SIDE} ${SIDE}`, role: "img", "aria-label": caption }, ...layers);
  return html("figure", {}, image, html("figcaption", {}, caption));
}

// `flatten` takes a stored point to the plane of the pictures.
function sceneOf(focus, stored, flatten = (point) => point) {
  const figure = { ...stored, sketch: stored.sketch?.map(flatten) };
  const segmentOf = ([i, [contour, points, weights]]) => [+i, { contour, points: points.map(flatten), weights }];
  const byIndex = new Map(Object.entries(figure.segments).map(segmentOf));
  const [segments, faulty] = [[...byIndex.values()], focus.segments.map((index) => byIndex.get(index))];
  const spot = pointAt(netOf(faulty[0]), focus.t);
  const ink = figure.fillRule && !figure.sketch ? inkOf(figure, segments) : [];
  return { figure, segments, ink, faulty, spot };
}

// The squares that show the whole outline, the faulty segments and the fault, which may be a whole `contour`.
function framesOf(rule, focus, { figure, segments, faulty, spot }, contour) {
  const samples = [...segments.flatMap(samplesOf), ...(figure.sketch ?? [])];
  const extent = squareAround(samples, 1).side || 1;
  const near = squareAround(faulty.flatMap((segment) => segment.points), 1.35);
  // A tiny segment is shown with some of its surroundings.
  near.side = Math.max(near.side, Math.min(5 * near.side || Infinity, extent / 16));
  const wanted = BENDING.includes(rule) ? Infinity : 4 * focus.size || near.side / 10;
  const close = { centre: spot, side: Math.min(Math.max(wanted, near.side / 1000), near.side / 3) };
  // A region is shown whole, however its segments lie.
  if (focus.side) close.side = Math.min(Math.max(5 * focus.side, extent / 12), extent);
  if (contour) {
    const { centre, side } = squareAround(contour.flatMap(samplesOf), 1.3);
    Object.assign(close, { centre, side: side || extent / 8 });
  }
  const corners = [-0.5, 0.5].map((share) => close.centre.map((value) => value + share * close.side));
  const whole = squareAround([...samples, ...corners], 1.2);
  const times = ({ side }) => (whole.side > 1.5 * side ? ` ×${grouped(+(whole.side / side).toPrecision(2))}` : "");
  return { samples, whole, near, close, times };
}

function noteOnSketch({ figure, segments }) {
  const part = `${grouped(segments.length)} of this outline's ${grouped(figure.count)} segments`;
  return figure.sketch && html("p", { class: "note" }, `Only ${part} are drawn; dots stand for the rest.`);
}

function pictures(rule, focus, figure, isOfWholeContours) {
  const scene = sceneOf(focus, figure);
  const { ink, faulty } = scene;
  const contour = isOfWholeContours && scene.segments.filter((segment) => segment.contour === faulty[0].contour);
  const { samples, whole, near, close, times } = framesOf(rule, focus, scene, contour);
  const isPrinted = figure.isGlyph && ink.length > 0;
  const ofWhole = figure.isGlyph ? "Glyph" : figure.yDown ? "Whole path" : "Whole curve";
  const ofSegments = `${faulty.length > 1 ? "Segments" : "Segment"}${times(near)}`;
  // Around a region, the view may be wider than that of its segment.
  const ofSpot = close.side > near.side && !isPrinted ? "Surroundings" : "Close up";
  const ofClose = contour ? "Contour" : ofSpot;
  if (contour) scene.faulty = [...new Set([faulty[0], ...contour])];
  return html(
    "div",
    { class: "pictures" },
    isPrinted && printed(scene, squareAround(samples, 1.04)),
    picture(scene, whole, { caption: ofWhole, inner: close }),
    !isPrinted && picture(scene, near, { caption: ofSegments, detailed: true }),
    picture(scene, close, { caption: ofClose + times(close), detailed: true, hasNoComb: focus.side > 0 || isOfWholeContours }),
    noteOnSketch(scene),
  );
}
