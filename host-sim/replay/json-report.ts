import type { ReportData } from "./report-data.js";

/** What `--json` prints. Scripts depend on these names: only ever add to them. */
export function jsonReport({ trace, startS, endS, edges, notes, status, strokes, alarms }: ReportData): string {
  const { revolutions, life, axis, directions } = status;
  const summary = { trace, startS, endS, edges, notes, status: status.status, axis };
  return JSON.stringify({ ...summary, revolutions, life, directions, strokes, alarms }, null, 2);
}
