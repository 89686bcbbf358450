import { readFileSync } from "node:fs";
import { join } from "node:path";
import { CHIP_FACTS, type Chip } from "./chips.js";
import { BUILD, ROOT } from "./paths.js";
import { Problem } from "./problem.js";
import { writeIfChanged } from "./write-if-changed.js";

/** PIN_NOT_WIRED in the C code. */
export const NOT_WIRED = -1;

export const ROLES = {
  shaft: { kind: "sensor", about: "the shaft sensor" },
  endA: { kind: "sensor", about: "the sensor at end A" },
  endB: { kind: "sensor", about: "the sensor at end B" },
  dir: { kind: "optional input", about: "the direction signal or quadrature sensor" },
  button: { kind: "button", about: "the button" },
  ledRed: { kind: "led", about: "the RGB LED's red" },
  ledGreen: { kind: "led", about: "the RGB LED's green" },
  ledBlue: { kind: "led", about: "the RGB LED's blue" },
  ledSingle: { kind: "led", about: "a single-colour LED" },
  relayFault: { kind: "relay", about: "the fault relay" },
  relayMaintenance: { kind: "relay", about: "the maintenance relay" },
} as const;

export type Role = keyof typeof ROLES;
export type Pins = Readonly<Record<Role, number>>;

export const ROLE_NAMES = Object.keys(ROLES) as Role[];

interface TargetManifest {
  readonly defines: { readonly pins: Pins };
}

export function flagOf(role: Role): string {
  return `--${role.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

export function defaultTarget(chip: Chip): string {
  return join(ROOT, "src", "esp32", "targets", chip);
}

function readTarget(chip: Chip): TargetManifest {
  return JSON.parse(readFileSync(join(defaultTarget(chip), "manifest.json"), "utf8")) as TargetManifest;
}

function objection(chip: Chip, role: Role, pin: number): string | undefined {
  const facts = CHIP_FACTS[chip];
  const { kind } = ROLES[role];
  if (!facts.pins.includes(pin)) return "is not a pin that can be wired";
  const group = facts.refused.find(({ pins }) => pins.includes(pin));
  if (group) return group.because;
  if (facts.withoutPullUp.includes(pin) && kind !== "sensor") return "is an input only, and has no pull-up";
  if (facts.highAtBoot.includes(pin) && kind === "relay") return "goes high during boot, which would signal health";
  return undefined;
}

function parsePin(role: Role, text: string): number {
  if (text.toLowerCase() === "none") return NOT_WIRED;
  const digits = /^(?:gpio|io)?\s*(\d+)$/i.exec(text)?.[1];
  if (!digits) throw new Problem(`${flagOf(role)} takes a GPIO number or "none", not "${text}".`);
  return Number(digits);
}

function problemWith(chip: Chip, pins: Pins, role: Role): string | undefined {
  const pin = pins[role];
  const { kind, about } = ROLES[role];
  if (pin === NOT_WIRED) return kind === "sensor" || kind === "button" ? `${about} needs a pin.` : undefined;
  const reason = objection(chip, role, pin);
  if (reason) {
    const usable = CHIP_FACTS[chip].pins.filter((other) => !objection(chip, role, other));
    return `on the ${CHIP_FACTS[chip].title}, GPIO ${pin} ${reason}. Choose from ${usable.join(", ")}.`;
  }
  const rival = ROLE_NAMES.find((other) => other !== role && pins[other] === pin);
  return rival && `GPIO ${pin} is also the pin for ${ROLES[rival].about}. Move that with ${flagOf(rival)}.`;
}

/** The chip's default pins with the user's changes. Throws a Problem that names the first pin that will not do. */
export function choosePins(chip: Chip, changes: Partial<Record<Role, string>> = {}): Pins {
  const pins = { ...readTarget(chip).defines.pins };
  const changed = ROLE_NAMES.filter((role) => changes[role] !== undefined);
  for (const role of changed) pins[role] = parsePin(role, changes[role] ?? "");
  for (const role of [...changed, ...ROLE_NAMES]) {
    const problem = problemWith(chip, pins, role);
    if (problem) throw new Problem(`${flagOf(role)}: ${problem}`);
  }
  return pins;
}

/** Writes the chip's target with these pins, and returns its folder. */
export function writeTarget(chip: Chip, pins: Pins): string {
  const folder = join(BUILD, "targets", chip);
  writeIfChanged(join(folder, "manifest.json"), JSON.stringify({ ...readTarget(chip), defines: { pins } }));
  return folder;
}
