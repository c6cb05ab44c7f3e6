// Draws the hit rate over time with uPlot, and marks class loads on the same axis.

const LABEL_ROWS = 3;
const LONGEST_LABEL = 32;
const dark = matchMedia("(prefers-color-scheme: dark)");
const clock = (options) => new Intl.DateTimeFormat(undefined, { hourCycle: "h23", ...options });
const seconds = clock({ hour: "2-digit", minute: "2-digit", second: "2-digit" });
const minutes = clock({ hour: "2-digit", minute: "2-digit" });
const days = clock({ month: "short", day: "numeric", hour: "2-digit", minute: "2-digit" });
const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
const font = (scale = 1) => `${12 * scale}px ${getComputedStyle(document.body).fontFamily}`;
const isTime = (time) => time > 0 && time < 8e15;
let plot;

/** A span is a step. A point with no rate ends it where no other span follows at once. */
function steps(spans) {
  return spans.flatMap((span, n) => {
    const end = span.start + span.length;
    const own = { time: span.start, span };
    if (spans[n + 1]?.start === end) return [own];
    return [own, { time: end, span }, ...(spans[n + 1] ? [{ time: end + 1 }] : [])];
  });
}

function describe(span) {
  if (!span || span.hit_rate === null) return "";
  const counts = `${span.misses.toLocaleString()} of ${(span.hits + span.misses).toLocaleString()} missed`;
  return `${seconds.format(span.start)} · ${Math.floor(1000 * span.hit_rate) / 10}% · ${counts}`;
}

function drawLoads(chart, loads, culprits) {
  const { ctx, bbox } = chart;
  const scale = devicePixelRatio;
  const bottom = bbox.top + bbox.height;
  const isShown = (time) => time >= chart.scales.x.min && time <= chart.scales.x.max;
  const line = (time, top) => {
    const x = Math.round(chart.valToPos(time, "x", true));
    ctx.beginPath();
    ctx.moveTo(x, top);
    ctx.lineTo(x, bottom);
    ctx.stroke();
    return x;
  };
  ctx.save();
  Object.assign(ctx, { strokeStyle: colour("muted"), lineWidth: 1.5 * scale });
  ctx.setLineDash([]);
  loads.filter(isShown).forEach((time) => line(time, bottom - 8 * scale));
  Object.assign(ctx, { strokeStyle: colour("bad"), fillStyle: colour("bad"), font: font(scale) });
  Object.assign(ctx, { textAlign: "left", textBaseline: "middle" });
  ctx.setLineDash([4 * scale, 3 * scale]);
  const marked = culprits.filter((each) => isShown(each.loaded));
  marked.forEach((culprit, row) => {
    const x = line(culprit.loaded, bbox.top);
    if (row >= LABEL_ROWS) return;
    const name = culprit.class.replace(/^[^$(]*\./, "");
    const label = `${name.slice(0, LONGEST_LABEL)}${name.length > LONGEST_LABEL ? "…" : ""} loaded`;
    const width = ctx.measureText(label).width + 6 * scale;
    const left = x + width > bbox.left + bbox.width ? Math.max(bbox.left, x - width) : x + 6 * scale;
    ctx.fillText(label, left, bottom - (22 + 17 * row) * scale);
  });
  ctx.restore();
  chart.root.dataset.marks = JSON.stringify(marked.map((each) => each.class));
}

function axis(options) {
  const grid = { stroke: colour("line"), width: 1 };
  return { stroke: colour("muted"), font: font(), grid, ticks: { show: false }, ...options };
}

function draw() {
  plot?.destroy();
  plot = undefined;
  const box = document.querySelector("#chart");
  if (!box) return;
  const data = JSON.parse(box.dataset.chart);
  const points = steps(data.spans.filter((span) => isTime(span.start + span.length)));
  if (!points.length) return;
  const culprits = data.culprits.filter((each) => isTime(each.loaded));
  const [first, last] = [points[0].time, points.at(-1).time];
  // The axis stretches to a load that came before the first test, unless that was long before.
  const reach = Math.max(last - first, 5000);
  const times = culprits.map((each) => each.loaded).filter((time) => time > first - reach && time < last + reach);
  const range = [Math.min(first, ...times), Math.max(last, ...times)];
  const format = (step) => (last - first > 864e5 ? days : step < 6e4 ? seconds : minutes);
  const incrs = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21600, 43200]
    .concat([1, 2, 7, 30, 365, 3650].map((count) => count * 86400))
    .map((count) => count * 1000);
  const reading = document.querySelector("#reading");
  const options = {
    width: box.clientWidth,
    height: box.clientHeight,
    padding: [10, 26, 0, 0],
    legend: { show: false },
    cursor: { y: false, drag: { x: false, y: false }, points: { show: false } },
    scales: { x: { time: false, range }, y: { range: [0, 100] } },
    axes: [
      axis({ size: 30, space: 100, incrs, values: (_, ticks, _a, _s, step) => ticks.map(format(step).format) }),
      axis({ size: 48, splits: [0, 25, 50, 75, 100], values: (_, rates) => rates.map((rate) => `${rate}%`) }),
    ],
    series: [{}, {
      stroke: colour("accent"), fill: `${colour("accent")}1f`, width: 2,
      paths: uPlot.paths.stepped({ align: 1 }), points: { show: false },
    }, {
      stroke: colour("good"), width: 2, dash: [3, 5], points: { show: false },
    }],
    hooks: {
      draw: [(chart) => drawLoads(chart, data.loads, culprits)],
      setCursor: [({ cursor }) => (reading.value = cursor.left < 0 ? "" : describe(points[stepAt(plot)]?.span))],
    },
  };
  function stepAt(chart) {
    const time = chart?.posToVal(chart.cursor.left, "x");
    return Math.max(0, points.findLastIndex((point) => point.time <= time));
  }
  const rates = points.map(({ span }) => (span?.hit_rate == null ? null : 100 * span.hit_rate));
  const planned = points.map(() => 100 * data.planned);
  plot = new uPlot(options, [points.map((point) => point.time), rates, planned], box);

  let at = data.spans.length;
  box.onkeydown = (event) => {
    const next = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: Infinity }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    at = Math.max(0, Math.min(data.spans.length - 1, next));
    const span = data.spans[at];
    plot.setCursor({ left: plot.valToPos(span.start + span.length / 2, "x"), top: 0 });
  };
}

document.addEventListener("jextant:updated", draw);
dark.addEventListener("change", draw);
addEventListener("resize", draw);
draw();
