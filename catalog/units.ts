/** The makers calculate with 9.8, not 9.80665, and convert kgf with the same figure. */
export const GRAVITY_M_PER_S2 = 9.8;

export function kgfToN(forceKgf: number): number {
  // Rounded so that 10.5 kgf is stored and shown as 102.9 N, without a binary tail.
  return Math.round(forceKgf * GRAVITY_M_PER_S2 * 1e9) / 1e9;
}

export function nToKgf(forceN: number): number {
  return forceN / GRAVITY_M_PER_S2;
}
