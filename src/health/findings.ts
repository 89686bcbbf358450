import type { Direction, MonitorListener } from "../events.js";
import type { Axis } from "../settings/axis.js";
import type { AlarmBoard } from "./alarm-board.js";
import type { LeadTrack } from "./lead-track.js";
import type { LifeAccount } from "./life-account.js";

/** Where the watchers write what they find. It outlives them: they are made anew whenever the settings change. */
export interface Findings extends Pick<MonitorListener, "onStroke"> {
  readonly alarms: AlarmBoard;
  readonly life: LifeAccount;
  readonly tracks: Readonly<Record<Direction, LeadTrack>>;
}

/** The learned baseline, or the catalogue's lead until there is one or while the direction is not known. */
export function referenceLeadMm(axis: Axis, findings: Findings, direction: Direction | undefined): number {
  return (direction && findings.tracks[direction].baselineMm) ?? axis.leadMm;
}
