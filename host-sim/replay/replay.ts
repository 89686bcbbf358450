import { basename } from "node:path";
import type { AlarmEvent, Stroke } from "../../src/events.js";
import { describeAlarm } from "../../src/health/alarm-text.js";
import { Monitor } from "../../src/monitor.js";
import { type AxisSettings, resolveAxis } from "../../src/settings/axis.js";
import { LineReader } from "../files/line-reader.js";
import { TextFile } from "../files/text-file.js";
import { fitSettings } from "./fit-settings.js";
import type { ReportData } from "./report-data.js";
import { openTrace } from "./trace/open.js";
import { US_PER_S } from "./trace/time-units.js";
import { Timeline, type UnknownMeaning } from "./trace/timeline.js";
import type { Trace, TraceOptions } from "./trace/trace.js";
import { WiringCheck } from "./wiring-check.js";

export interface ReplayOptions extends TraceOptions {
  readonly settings: AxisSettings;
  readonly unknownMeaning?: UnknownMeaning;
  /** `sizeBytes` is 0 for a pipe. */
  readonly onProgress?: (readBytes: number, sizeBytes: number) => void;
}

/**
 * A file of changes stops at its last edge, often an end sensor's. The last levels are taken to hold for long enough
 * to confirm that edge and report its stroke, but not for long enough to make a lasting fault of them.
 */
const LAST_EDGE_HOLD_US = 30_000;

function replayTrace(trace: Trace, options: ReplayOptions): Omit<ReportData, "trace"> {
  const { settings, notes } = fitSettings(options.settings, trace);
  const strokes: Stroke[] = [];
  const alarms: AlarmEvent[] = [];
  const monitor = new Monitor({ onStroke: (stroke) => strokes.push(stroke), onAlarm: (event) => alarms.push(event) });
  monitor.configure(settings);

  const wiring = new WiringCheck(monitor, settings);
  const timeline = new Timeline(wiring, options.unknownMeaning);
  trace.play(timeline);
  timeline.finish();
  monitor.advance(Math.max(timeline.endUs, timeline.lastEdgeUs + LAST_EDGE_HOLD_US));

  const axis = resolveAxis(settings);
  const traceS = (uptimeUs: number): number => Math.round(timeline.startUs + uptimeUs) / US_PER_S;
  return {
    startS: traceS(0),
    endS: traceS(timeline.endUs),
    edges: timeline.edges,
    notes: [...notes, ...wiring.notes(monitor.revolutions)],
    // A recording says nothing of how many hours a day the axis runs, so no life is given in days.
    status: monitor.status(null),
    strokes: strokes.map(({ endUs, ...rest }) => ({ endS: traceS(endUs), ...rest })),
    alarms: alarms.map((event) => ({
      atS: traceS(event.atUs),
      alarm: event.alarm,
      state: event.state,
      ...describeAlarm(event.alarm, event, axis),
    })),
  };
}

/** Runs the device's monitor over a recorded trace. Throws an InputError that names the file. */
export function replayFile(path: string, options: ReplayOptions): ReportData {
  return TextFile.read(path, (file) => {
    const lines = new LineReader(file, () => options.onProgress?.(file.readBytes, file.sizeBytes));
    return { trace: basename(path), ...replayTrace(openTrace(lines, options), options) };
  });
}
