/** Warnings about settings that are valid but unwise, for the set-up page and for `slipwatch size`. */
import { rpmAtSpeed, speedAtRpm } from "../../catalog/speed.js";
import { type Axis, type AxisSettings, leadErrorPercent, MAX_TARGETS } from "./axis.js";
import { screwFigures } from "./screw.js";

export interface Advice {
  /** The setting to look at, so that a form can mark it. */
  readonly key: keyof AxisSettings;
  readonly message: string;
}

export interface TargetCount {
  /** The most that stay within the sensor's rate; 0 if even one is too many. */
  readonly most: number;
  /** At least 1. */
  readonly recommended: number;
}

/** Leaves room for speed overshoot and for unevenly spaced targets. */
const RECOMMENDED_SHARE_OF_RATE = 0.8;
/** More targets need a large disc and measure little better. */
const MOST_USEFUL_TARGETS = 4;

const STROKE_ERROR_TURNS = 0.05;
/** A stroke this short is mostly acceleration, which makes the angle at its ends harder to tell. */
const SHORT_STROKE_TURNS = 12;
const SHORT_STROKE_ERROR_TURNS = 0.1;
/** A limit has to stand clear of the error of both the stroke and its baseline. */
const LIMIT_OVER_ERROR = 2;

function figure(value: number): number {
  return Number(value.toPrecision(3));
}

export function recommendTargets(leadMm: number, topSpeedMPerMin: number, sensorMaxHz: number): TargetCount {
  const targetsAtLimit = (sensorMaxHz * 60) / rpmAtSpeed(topSpeedMPerMin, leadMm);
  const withMargin = Math.floor(targetsAtLimit * RECOMMENDED_SHARE_OF_RATE);
  return {
    most: Math.min(Math.floor(targetsAtLimit), MAX_TARGETS),
    recommended: Math.max(1, Math.min(withMargin, MOST_USEFUL_TARGETS)),
  };
}

function adviseOnRate({ leadMm, settings }: Axis, topSpeedMPerMin: number): Advice[] {
  const { pulsesPerRev, sensorMaxHz } = settings;
  const { most, recommended } = recommendTargets(leadMm, topSpeedMPerMin, sensorMaxHz);
  if (pulsesPerRev <= most) return [];
  const rateHz = (rpmAtSpeed(topSpeedMPerMin, leadMm) * pulsesPerRev) / 60;
  const seen = `At ${figure(topSpeedMPerMin)} m/min the shaft sensor would see ${figure(rateHz)} pulses a second, and it is rated for ${sensorMaxHz}.`;
  const remedy =
    most === 0
      ? "Even one target is too many: slow the axis or fit a faster sensor."
      : `Fit ${recommended === 1 ? "one target" : `${recommended} targets`}.`;
  return [{ key: "pulsesPerRev", message: `${seen} ${remedy}` }];
}

function adviseOnSpeed({ allowedRpm, leadMm }: Axis, topSpeedMPerMin: number): Advice[] {
  if (allowedRpm === undefined || rpmAtSpeed(topSpeedMPerMin, leadMm) <= allowedRpm) return [];
  const message = `Between these supports the shaft allows ${figure(speedAtRpm(allowedRpm, leadMm))} m/min, so ${figure(topSpeedMPerMin)} m/min will raise the overspeed alarm.`;
  return [{ key: "supportDistanceMm", message }];
}

function adviseOnStroke({ leadMm, settings, driftAlarmPercent }: Axis): Advice[] {
  if (settings.spanMm === undefined) {
    return [{ key: "spanMm", message: "Without a span, life is counted but lead and slip are not measured." }];
  }
  const turns = settings.spanMm / leadMm;
  const errorPercent = ((turns < SHORT_STROKE_TURNS ? SHORT_STROKE_ERROR_TURNS : STROKE_ERROR_TURNS) / turns) * 100;
  const leastLimitPercent = Math.ceil(errorPercent * LIMIT_OVER_ERROR * 10) / 10;
  const check = (key: keyof AxisSettings, limit: string, limitPercent: number): Advice[] => {
    if (limitPercent >= leastLimitPercent) return [];
    const seen = `A stroke of ${figure(turns)} turns is measured to about ${figure(errorPercent)} %, too coarse for a ${limit} limit of ${limitPercent} %.`;
    return [{ key, message: `${seen} Move the end sensors apart, or raise the limit to ${leastLimitPercent} %.` }];
  };
  return [
    ...check("slipAlarmPercent", "slip", settings.slipAlarmPercent),
    ...check("driftAlarmPercent", "drift", driftAlarmPercent),
  ];
}

function adviseOnScrew({ settings, thrustN, driftAlarmPercent }: Axis): Advice[] {
  const screw = screwFigures(settings.screw);
  const advice: Advice[] = [];
  if (screw.maxThrustN !== undefined && thrustN > screw.maxThrustN) {
    const message = `${thrustN} N is over the ${screw.maxThrustN} N maximum of ${screw.name}. Life is counted at ${thrustN} N, but the maker does not rate the screw there: loosen the bolts or fit a larger size.`;
    advice.push({ key: "thrustN", message });
  }
  if (driftAlarmPercent < leadErrorPercent(screw)) {
    const message = `The maker allows ${screw.name} a lead error of ${leadErrorPercent(screw)} %, so a drift limit of ${driftAlarmPercent} % may alarm on a sound screw.`;
    advice.push({ key: "driftAlarmPercent", message });
  }
  return advice;
}

/** Empty when all is well. Without a top speed, the checks that need one are left out. */
export function adviseOnAxis(axis: Axis, topSpeedMPerMin?: number): Advice[] {
  const atSpeed =
    topSpeedMPerMin === undefined
      ? []
      : [...adviseOnRate(axis, topSpeedMPerMin), ...adviseOnSpeed(axis, topSpeedMPerMin)];
  return [...adviseOnScrew(axis), ...atSpeed, ...adviseOnStroke(axis)];
}
