import { setTimeout as sleep } from "node:timers/promises";

/** Waits for `probe` to give something truthy and returns it, so that no test depends on how busy the machine is. */
export async function until<T>(what: string, probe: () => T | Promise<T>, timeoutMs = 30_000) {
  const deadline = Date.now() + timeoutMs;
  for (;;) {
    const result = await probe();
    if (result) return result;
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${what}.`);
    await sleep(5);
  }
}
