/** What is doubtful about a duty, or contradicts itself. It is sized all the same. */
import { type Duty, mostCyclesPerMin, neededSpeedMPerMin, SPEED_ROUNDING } from "../../catalog/duty.js";
import { figure } from "../../catalog/figures.js";

function cycleWarning(duty: Duty): string | undefined {
  const { strokeMm, cyclesPerMin, speedMPerMin, accelerationS } = duty;
  if (strokeMm === undefined || cyclesPerMin === undefined) return undefined;
  const most = mostCyclesPerMin(strokeMm, speedMPerMin, accelerationS);
  if (cyclesPerMin <= most * SPEED_ROUNDING) return undefined;
  const allowed = `${speedMPerMin} m/min allows ${figure(most, 3)} cycles a minute`;
  const neededMPerMin = neededSpeedMPerMin(duty);
  if (neededMPerMin === speedMPerMin) {
    return (
      `With ${accelerationS} s to start and to stop, ${allowed}, not ${cyclesPerMin}. ` +
      "Raise speedMPerMin or shorten accelerationS."
    );
  }
  return (
    `The duty contradicts itself: ${cyclesPerMin} cycles a minute, out and back over ${strokeMm} mm, need at least ` +
    `${figure(neededMPerMin)} m/min, but ${allowed}. Only screws that allow the higher speed are taken to fit. ` +
    "Correct speedMPerMin or cyclesPerMin."
  );
}

function strokeWarning({ strokeMm, supportDistanceMm }: Duty): string | undefined {
  if (strokeMm === undefined || strokeMm < supportDistanceMm) return undefined;
  return (
    `A stroke of ${strokeMm} mm does not fit between supports ${supportDistanceMm} mm apart. ` +
    "Check strokeMm and supportDistanceMm."
  );
}

function hangingLoadWarning({ orientation }: Duty): string | undefined {
  if (orientation !== "vertical") return undefined;
  return "A friction drive slips when overloaded, so a vertical load needs its own brake or catch.";
}

export function dutyWarnings(duty: Duty): string[] {
  return [cycleWarning(duty), strokeWarning(duty), hangingLoadWarning(duty)].filter((warning) => warning !== undefined);
}
