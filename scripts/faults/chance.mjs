/** Seeded choices, by Park and Miller's generator. */
export function chance(seed) {
  let generator = (seed * 7919 + 104_729) % 2_147_483_647;
  const random = () => (generator = (generator * 48_271) % 2_147_483_647) / 2_147_483_647;
  const pick = (list, fraction = random()) => list[Math.floor(fraction * list.length)];
  return { random, pick };
}
