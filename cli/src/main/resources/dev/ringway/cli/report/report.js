// Draws the maps, and highlights a node wherever it appears while it is pointed at.
const { names, colours, ring, maps = [] } = JSON.parse(document.getElementById("data").textContent);

const TURN = 2 * Math.PI;
// Radii, as parts of half the canvas: the band of owners, and the marks on ranges that move.
const BAND = maps.length > 1 ? [0.6, 0.84] : [0.64, 0.98];
const MARKS = [0.87, 0.99];
// Thousands of arcs would blur to grey, so each sliver takes the owner at its middle instead.
const MOST_ARCS = 2000;
const SLIVERS = 360;

const owned = maps.map(toRuns);
const size = owned[0]?.at(-1).end;
const columns = Math.ceil(Math.sqrt(size));
const moving = owned.length > 1 ? differences(...owned) : null;
const figures = [...document.querySelectorAll("figure")];
let pointed = -1;

function toRuns(lengthsAndOwners) {
  const runs = [];
  for (let i = 0, start = 0; i < lengthsAndOwners.length; i += 2) {
    const end = start + lengthsAndOwners[i];
    runs.push({ start, end, node: lengthsAndOwners[i + 1] });
    start = end;
  }
  return runs;
}

// Returns the runs that change owner: once with their old owners, once with their new.
function differences(before, after) {
  const found = [[], []];
  for (let i = 0, j = 0, start = 0; i < before.length && j < after.length; ) {
    const end = Math.min(before[i].end, after[j].end);
    if (before[i].node !== after[j].node) {
      found[0].push({ start, end, node: before[i].node });
      found[1].push({ start, end, node: after[j].node });
    }
    start = end;
    if (before[i].end === end) i++;
    if (after[j].end === end) j++;
  }
  return found;
}

function ownerAt(runs, position) {
  let low = 0;
  for (let high = runs.length - 1; low < high; ) {
    const middle = (low + high) >> 1;
    if (runs[middle].end > position) high = middle;
    else low = middle + 1;
  }
  return runs[low].node;
}

function slivers(runs) {
  const step = size / SLIVERS;
  return Array.from({ length: SLIVERS }, (_, i) => ({
    start: i * step,
    end: (i + 1) * step,
    node: ownerAt(runs, (i + 0.5) * step),
  }));
}

// A thin arc is widened until it shows, but never so far that a few seem to be many.
function paintArcs(pen, runs, [inner, outer]) {
  const half = pen.canvas.width / 2;
  const thinnest = Math.min(TURN / 700, (0.15 * TURN) / runs.length);
  pen.lineWidth = (outer - inner) * half;
  for (const { start, end, node } of runs) {
    const from = (start / size) * TURN - TURN / 4;
    pen.strokeStyle = colours[node];
    pen.beginPath();
    pen.arc(half, half, ((inner + outer) / 2) * half, from, from + Math.max(thinnest, ((end - start) / size) * TURN));
    pen.stroke();
  }
}

function paintCells(pen, runs) {
  const edge = (cell) => Math.round((cell * pen.canvas.width) / columns);
  for (const { start, end, node } of runs) {
    pen.fillStyle = colours[node];
    for (let cell = start; cell < end; ) {
      const [row, column] = [Math.floor(cell / columns), cell % columns];
      const cells = Math.min(end - cell, columns - column);
      pen.fillRect(edge(column), edge(row), edge(column + cells) - edge(column), edge(row + 1) - edge(row));
      cell += cells;
    }
  }
}

function draw(figure, which) {
  const canvas = figure.querySelector("canvas");
  canvas.width = canvas.height = Math.round(canvas.clientWidth * Math.max(2, devicePixelRatio));
  const pen = canvas.getContext("2d");
  const paint = ring ? paintArcs : paintCells;
  const all = owned[which];
  const own = all.filter((run) => run.node === pointed);
  const marks = moving?.[which] ?? [];

  pen.globalAlpha = pointed >= 0 ? 0.12 : moving?.[0].length && !ring ? 0.26 : 1;
  paint(pen, ring && all.length > MOST_ARCS ? slivers(all) : all, BAND);
  pen.globalAlpha = 1;
  paint(pen, own, BAND);
  if (pointed < 0) paint(pen, marks, MARKS);
  else if (ring) paint(pen, marks.filter((_, i) => moving.some((side) => side[i].node === pointed)), MARKS);

  const count = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
  figure.querySelector(".clip").textContent =
    pointed < 0
      ? count(new Set(all.map((run) => run.node)).size, "node")
      : `${names[pointed]}: ${count(own.length, "range")}`;
}

function nodeUnder(event) {
  const which = figures.indexOf(event.target.closest("canvas")?.parentElement);
  if (which < 0) return Number(event.target.closest("[data-node]")?.dataset.node ?? -1);
  const [x, y] = [event.offsetX, event.offsetY].map((pixels) => pixels / event.target.clientWidth);
  if (!ring) {
    const cell = Math.floor(y * columns) * columns + Math.floor(x * columns);
    return cell < size ? ownerAt(owned[which], cell) : -1;
  }
  const radius = 2 * Math.hypot(x - 0.5, y - 0.5);
  const turns = (Math.atan2(x - 0.5, 0.5 - y) / TURN + 1) % 1;
  return radius < BAND[0] || radius > MARKS[1] ? -1 : ownerAt(owned[which], turns * size);
}

function point(node) {
  if (node === pointed) return;
  pointed = node;
  document.body.classList.toggle("pointing", node >= 0);
  for (const element of document.querySelectorAll(".on")) element.classList.remove("on");
  for (const element of document.querySelectorAll(`[data-node="${node}"], [data-to="${node}"]`)) {
    element.classList.add("on");
  }
  figures.forEach(draw);
}

for (const type of ["pointermove", "pointerdown", "focusin"]) {
  document.body.addEventListener(type, (event) => point(nodeUnder(event)));
}
// A finger leaves after every tap, and what it chose should stay.
document.body.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && point(-1));
addEventListener("resize", () => figures.forEach(draw));
figures.forEach(draw);
