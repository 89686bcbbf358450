import { Presets, SingleBar } from "cli-progress";

/** A bar on a terminal, and a line every 20 s in a log. */
export function startProgress(unit: string, total: number) {
  const format = `{bar} {percentage} % | {value} of {total} ${unit} | {duration_formatted}`;
  const bar = new SingleBar(
    { format, linewrap: true, noTTYOutput: true, notTTYSchedule: 20_000 },
    Presets.shades_classic,
  );
  bar.start(total, 0);
  return bar;
}

/** Lets the bar's timer fire, which it cannot while a benchmark keeps the thread. */
export { setImmediate as letBarDraw } from "node:timers/promises";
