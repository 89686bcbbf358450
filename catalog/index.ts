/** What the package exports. The firmware imports the few files it needs directly, and never this one. */
export * from "./dimensions.js";
export * from "./duty.js";
export * from "./grease.js";
export * from "./life.js";
export * from "./screws.js";
export * from "./selection.js";
export * from "./sensors.js";
export * from "./shaft.js";
export * from "./speed.js";
export * from "./torque.js";
export * from "./units.js";
