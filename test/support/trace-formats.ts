/** Writes the model's edges as a logic analyser would. */
import { INPUT_NAMES } from "../../host-sim/model/axis.js";

const CODES = ["!", '"', "#", "$"];
const levelAt = (levels, place) => (levels >> place) & 1;

export const CSV = {
  head: `time_s,${INPUT_NAMES.join(",")}\n`,
  rowWriter: () => (timeUs, levels) =>
    `${(timeUs / 1e6).toFixed(6)},${INPUT_NAMES.map((_, place) => levelAt(levels, place)).join(",")}\n`,
};

export const VCD = {
  head: [
    "$timescale 1 us $end",
    ...INPUT_NAMES.map((name, place) => `$var wire 1 ${CODES[place]} ${name} $end`),
    "$enddefinitions $end\n",
  ].join("\n"),
  rowWriter() {
    let before;
    return (timeUs, levels) => {
      const changed = levels ^ (before ?? ~levels);
      before = levels;
      const changes = CODES.map((code, place) => (levelAt(changed, place) ? ` ${levelAt(levels, place)}${code}` : ""));
      return `#${timeUs}${changes.join("")}\n`;
    };
  },
};
