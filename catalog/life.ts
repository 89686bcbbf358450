/**
 * The rated (L10) life, which nine screws in ten reach.
 * The bolts press the bearings with a constant force, so `thrustN` is what they are set to, whatever the load.
 */
export function ratedRevolutions(dynamicLoadN: number, thrustN: number): number {
  return (dynamicLoadN / thrustN) ** 3 * 1e6;
}

export function lifeKm(revolutions: number, leadMm: number): number {
  return (revolutions * leadMm) / 1e6;
}

export function lifeHours(revolutions: number, meanRpm: number): number {
  return revolutions / (60 * meanRpm);
}
