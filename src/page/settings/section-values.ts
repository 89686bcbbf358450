import type { Values } from "../ui/form.js";

/** A saved section as a form's fields hold it. */
export function valuesOf(section: object, prefix = ""): Values {
  const entries = Object.entries(section) as [string, unknown][];
  return Object.fromEntries(
    entries.map(([key, value]) => [prefix + key, typeof value === "boolean" ? value : String(value)]),
  );
}
