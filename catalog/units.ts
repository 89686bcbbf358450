/** The makers' equations for friction and weight use this round figure. */
export const GRAVITY_M_PER_S2 = 9.8;

/** By definition. Life goes with the cube of a rating, so 9.8 here would cost 0.2 % of it. */
export const N_PER_KGF = 9.80665;

export function kgfToN(forceKgf: number): number {
  // Rounded so that a rating is shown without a binary tail.
  return Math.round(forceKgf * N_PER_KGF * 1e9) / 1e9;
}

export function nToKgf(forceN: number): number {
  return forceN / N_PER_KGF;
}
