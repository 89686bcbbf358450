/** How uPlot draws lead against its baseline and limits. */
import uPlot from "uplot";
import { fixed } from "../ui/format.js";
import { leadAtSlip, type LeadPoint, type Limits } from "./lead-points.js";

const HEIGHT_PX = 220;
const FONT = "12px system-ui, sans-serif";
/** The limits stay this far inside the frame, as a share of its height. */
const MARGIN = 0.08;
/** Ticks closer than this need a third decimal. */
const FINE_TICK_MM = 0.04;

export interface XAxis {
  /** The x of a point is seconds since 1970. */
  readonly time?: boolean;
  /** The usual distance between two points. */
  readonly step: number;
  tick(x: number): string;
  /** Names a point in the line above the chart. */
  describe(x: number): string;
}

export function plotData(points: readonly LeadPoint[], limits: Limits, { step }: XAxis): uPlot.AlignedData {
  // A line needs two ends, so a lone point gets its baseline and limits drawn from one step before it.
  const columns: readonly (Partial<LeadPoint> & Pick<LeadPoint, "x" | "baselineMm">)[] =
    points.length === 1 ? [{ x: points[0].x - step, baselineMm: points[0].baselineMm }, ...points] : points;
  const atSlip = (percent: number): number[] => columns.map((point) => leadAtSlip(point.baselineMm, percent));
  return [
    columns.map((point) => point.x),
    atSlip(-limits.slipAlarmPercent),
    atSlip(limits.slipAlarmPercent),
    atSlip(limits.driftAlarmPercent),
    atSlip(0),
    columns.map((point) => (point.leadMm === null ? point.baselineMm : null)),
    columns.map((point) => point.worstLeadMm ?? null),
    columns.map((point) => point.leadMm ?? null),
  ];
}

function leadTicks(ticksMm: readonly number[]): string[] {
  const decimals = ticksMm[1] - ticksMm[0] < FINE_TICK_MM ? 3 : 2;
  return ticksMm.map((mm) => fixed(mm, decimals));
}

/** Looked up at each draw, so that the chart follows a change between light and dark. */
function colour(name: string): () => string {
  return () => getComputedStyle(document.body).getPropertyValue(`--${name}`);
}

function guide(name: string, dash: number[]): uPlot.Series {
  return { stroke: colour(name), width: 1.5, dash: dash.map((px) => px * devicePixelRatio), points: { show: false } };
}

function dots(size: number, fill: string): uPlot.Series {
  return { stroke: colour("muted"), paths: () => null, points: { show: true, size, width: 1, fill: colour(fill) } };
}

export function createPlot(
  parent: HTMLElement,
  xAxis: () => XAxis,
  onCursor: (index: number | undefined) => void,
): uPlot {
  const axis = { stroke: colour("muted"), font: FONT, ticks: { show: false }, gap: 6 };
  const options: uPlot.Options = {
    width: parent.clientWidth,
    height: HEIGHT_PX,
    padding: [4, 18, 0, 0],
    legend: { show: false },
    cursor: { y: false, points: { show: false }, drag: { x: false, y: false } },
    scales: {
      x: { time: xAxis().time ?? false },
      y: { range: (_, min, max) => [min - (max - min) * MARGIN, max + (max - min) * MARGIN] },
    },
    axes: [
      { ...axis, size: 26, space: 72, grid: { show: false }, values: (_, ticks) => ticks.map(xAxis().tick) },
      {
        ...axis,
        size: 50,
        grid: { stroke: colour("line"), width: 1 },
        values: (_, ticks) => leadTicks(ticks),
      },
    ],
    series: [
      {},
      guide("limit", []),
      guide("limit", []),
      guide("maintenance", [6, 4]),
      guide("muted", [2, 3]),
      dots(9, "card"),
      dots(4, "muted"),
      { stroke: colour("trace"), width: 2, spanGaps: true, points: { size: 5, space: 9, fill: colour("trace") } },
    ],
    hooks: { setCursor: [({ cursor }) => onCursor(cursor.idx ?? undefined)] },
  };
  return new uPlot(options, [], parent);
}

/** Keeps `plot` as wide as `parent` and in the right colours until the returned function is called. */
export function followPage(plot: uPlot, parent: HTMLElement): () => void {
  const observer = new ResizeObserver(() => plot.setSize({ width: parent.clientWidth, height: HEIGHT_PX }));
  const scheme = matchMedia("(prefers-color-scheme: dark)");
  observer.observe(parent);
  scheme.onchange = () => plot.redraw();
  return () => {
    observer.disconnect();
    scheme.onchange = null;
  };
}
