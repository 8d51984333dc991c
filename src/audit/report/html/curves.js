// Bézier segments of any degree, each a net of homogeneous points (wx, wy, w).

// In pixels: a picture's side, and how far a chord may stray from its curve.
const SIDE = 240;
const TOLERANCE = 0.08;
// Halvings of one segment. At a pole, no piece ever becomes flat.
const SPLITS = 2000;

const between = (p, q, t) => p.map((value, i) => value * (1 - t) + q[i] * t);
const distance = (p, q) => Math.hypot(q[0] - p[0], q[1] - p[1]);
const project = ([x, y, w]) => [x / w, y / w];
const step = (net, t) => net.slice(1).map((point, i) => between(net[i], point, t));
const reduce = (net, t, count) => (net.length > count ? reduce(step(net, t), t, count) : net);
const pointAt = (net, t) => project(reduce(net, t, 1)[0]);
const shows = (pixel) => pixel.every((value) => value >= 0 && value <= SIDE);

function netOf({ points, weights }, place = (point) => point) {
  const greatest = Math.max(...weights.map(Math.abs));
  return points.map((point, i) => {
    const w = weights.length ? weights[i] / greatest : 1;
    return [...place(point).map((value) => value * w), w];
  });
}

function halves(net) {
  const [left, right] = [[], []];
  for (; net.length; net = step(net, 0.5)) {
    left.push(net[0]);
    right.unshift(net.at(-1));
  }
  return [left, right];
}

// With weights of one sign, a piece lies in the hull of its points. If that is out of view, the
// chord fills the same pixels as the curve.
function isChord(net) {
  if (!net.every((point) => point[2] * Math.sign(net[0][2]) > 0)) return false;
  const points = net.map(project);
  const isBeyond = (i) => points.every((p) => p[i] < -2) || points.every((p) => p[i] > SIDE + 2);
  const [p, q] = [points[0], points.at(-1)];
  const isNear = (r) => {
    const along = ((r[0] - p[0]) * (q[0] - p[0]) + (r[1] - p[1]) * (q[1] - p[1])) / distance(p, q) ** 2;
    return distance(r, between(p, q, Math.min(Math.max(along || 0, 0), 1))) <= TOLERANCE;
  };
  return isBeyond(0) || isBeyond(1) || points.every(isNear);
}

// The straight pieces of a net in pixels, in order.
function chordsOf(net) {
  const [chords, pending] = [[], [[net, 0, 1]]];
  for (let splits = 0; pending.length; ) {
    const [piece, from, to] = pending.pop();
    const middle = (from + to) / 2;
    if (isChord(piece)) {
      const [p, q] = [piece[0], piece.at(-1)].map(project);
      if (Number.isFinite(distance(p, q))) chords.push({ p, q, from, to });
    } else if (from < middle && middle < to && splits++ < SPLITS) {
      const [left, right] = halves(piece);
      pending.push([right, middle, to], [left, from, middle]);
    }
  }
  return chords;
}

// The curvature is positive where the curve bends away from `normal`, and not finite at a cusp.
function toothAt(net, t) {
  const [point] = reduce(net, t, 1);
  const root = project(point);
  // Moved to the origin and given weight 1, the curve has the derivatives of its numerator.
  const [a, b, c] = reduce(net, t, 3).map((p) => root.map((v, i) => (p[i] - v * p[2]) / point[2]));
  const velocity = [0, 1].map((i) => (b[i] - a[i]) * (1 - t) + (c[i] - b[i]) * t);
  const bend = [0, 1].map((i) => a[i] - 2 * b[i] + c[i]);
  const [speed, degree] = [Math.hypot(...velocity), net.length - 1];
  const [dx, dy] = velocity.map((value) => value / speed);
  const curvature = ((1 - 1 / degree) * (dx * bend[1] - dy * bend[0])) / speed ** 2;
  return { root, normal: [dy, -dx], curvature };
}

// Lines for a comb's teeth and rim. Teeth level off, so that a cusp does not dwarf the rest.
function combOf(net) {
  const [spacing, longest, gap, faint] = [1, 24, 24, 1e-4];
  if (net.length < 3) return [];
  const teeth = [];
  let ahead = spacing / 2;
  for (const { p, q, from, to } of chordsOf(net)) {
    const length = Math.min(distance(p, q), 4 * SIDE);
    for (; ahead < length; ahead += spacing) {
      const tooth = toothAt(net, from + ((to - from) * ahead) / length);
      if (shows(tooth.root) && Number.isFinite(tooth.curvature)) teeth.push(tooth);
    }
    ahead -= length;
  }
  const sizes = teeth.map((tooth) => Math.abs(tooth.curvature)).sort((a, b) => a - b);
  const knee = Math.max(1.2 * sizes[Math.floor(0.75 * sizes.length)], faint);
  const lines = teeth.map(({ root, normal, curvature }) => {
    const length = (longest * curvature) / Math.hypot(curvature, knee);
    return [root, root.map((value, i) => value + length * normal[i])];
  });
  const rim = lines.slice(1).map(([, tip], i) => [lines[i][1], tip]);
  return [...lines.filter((_, i) => i % 4 === 0), ...rim.filter(([p, q]) => distance(p, q) < gap)];
}
