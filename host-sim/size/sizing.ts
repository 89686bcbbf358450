/** From a duty to one chosen screw and the settings to monitor it with. This is the shape of `size --json`. */
import { type Duty, neededSpeedMPerMin, requiredThrust, type Thrust } from "../../catalog/duty.js";
import type { Screw } from "../../catalog/screws.js";
import { assessScrew, type Life, lifeAtThrust, type Selection, selectScrews } from "../../catalog/selection.js";
import { APM_D3 } from "../../catalog/sensors.js";
import { adviseOnAxis, recommendTargets, type TargetCount } from "../../src/settings/advice.js";
import { type AxisSettings, axisSection, resolveAxis } from "../../src/settings/axis.js";
import { withoutUndefined } from "../../src/settings/fields.js";
import { requireScrew } from "../../src/settings/screw.js";
import { dutyWarnings } from "./duty-warnings.js";

export interface Tightening extends Life {
  readonly thrustN: number;
  /** Of the life at the thrust that the duty needs. */
  readonly lifeShare: number;
}

export interface Choice {
  readonly screw: string;
  /** From just enough thrust up to the size's maximum. */
  readonly tightening: readonly Tightening[];
  readonly targets: TargetCount;
  /** The contents of axis.json. */
  readonly axis: Partial<AxisSettings>;
}

export interface Sizing extends Selection {
  readonly thrust: Thrust;
  /** Null if no screw fits, or the one asked for does not. */
  readonly chosen: Choice | null;
  readonly warnings: readonly string[];
}

const TIGHTENING_STEPS = [1, 1.1, 1.25, 1.5, 2];

function tightenings(duty: Duty, screw: Screw, neededN: number): Tightening[] {
  const belowMaximum = TIGHTENING_STEPS.map((step) => step * neededN).filter((thrustN) => thrustN < screw.maxThrustN);
  const fullLife = lifeAtThrust(duty, screw, neededN).ratedRevolutions;
  return [...belowMaximum, screw.maxThrustN].map((thrustN) => {
    const life = lifeAtThrust(duty, screw, thrustN);
    return { thrustN, ...life, lifeShare: life.ratedRevolutions / fullLife };
  });
}

/** Up to the next 0.1 N, but not past the size's maximum. */
function thrustToSet(neededN: number, screw: Screw): number {
  return Math.min(Math.ceil(neededN * 10 - 1e-9) / 10, screw.maxThrustN);
}

function choose(duty: Duty, screw: Screw, neededN: number): Choice {
  const targets = recommendTargets(screw.leadMm, neededSpeedMPerMin(duty), APM_D3.maxHz);
  return {
    screw: screw.partNumber,
    tightening: tightenings(duty, screw, neededN),
    targets,
    axis: withoutUndefined({
      screw: screw.partNumber,
      thrustN: thrustToSet(neededN, screw),
      spanMm: duty.strokeMm,
      pulsesPerRev: targets.recommended,
      support: duty.support,
      supportDistanceMm: duty.supportDistanceMm,
    }),
  };
}

function choiceWarnings(duty: Duty, chosen: Choice): string[] {
  const axis = resolveAxis(axisSection.parse(chosen.axis));
  return adviseOnAxis(axis, neededSpeedMPerMin(duty)).map((advice) => advice.message);
}

/** Chooses `wanted`, or else the smallest screw that fits. */
export function sizeAxis(duty: Duty, wanted?: Screw): Sizing {
  const { thrustN, candidates } = selectScrews(duty);
  const candidate = wanted ? assessScrew(duty, wanted) : candidates.find((each) => each.fits);
  const chosen = candidate?.fits ? choose(duty, requireScrew(candidate.screw), thrustN) : null;
  const warnings = [...dutyWarnings(duty), ...(chosen ? choiceWarnings(duty, chosen) : [])];
  return { thrustN, thrust: requiredThrust(duty), candidates, chosen, warnings };
}

/** Why `sizeAxis` chose nothing, in a sentence. */
export function explainNoChoice(duty: Duty, wanted?: Screw): string {
  if (wanted) return `${wanted.partNumber} is ${assessScrew(duty, wanted).reasons.join(", and ")}.`;
  return "No screw in the catalogue fits. Lower the thrust or the speed, or hold the shaft closer or more stiffly.";
}
