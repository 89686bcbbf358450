// XS's JSON.stringify throws "read only value" at any object that was preloaded into flash, such as a constant list.
// Built-ins can still be replaced while modules preload, so the application need not know.

const stringify = JSON.stringify;

function copyIfFrozen(_key: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || !Object.isFrozen(value)) return value;
  return Array.isArray(value) ? [...value] : { ...value };
}

/** The plain call comes first, because a replacer costs a script call for every value. */
function stringifyAnywhere(value: unknown, replacer?: never, space?: string | number): string {
  try {
    return stringify(value, replacer, space);
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    if (!replacer) return stringify(value, copyIfFrozen, space);
    return stringify(JSON.parse(stringify(value, copyIfFrozen)), replacer, space);
  }
}

JSON.stringify = stringifyAnywhere as typeof JSON.stringify;
