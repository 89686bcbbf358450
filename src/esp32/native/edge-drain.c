#include "edge-drain.h"

#include "board.h"

static uint32_t entry_at(const EdgeRing *ring, uint32_t index) { return ring->entries[index % EDGE_RING_CAPACITY]; }
static uint32_t gap_us_at(const EdgeRing *ring, uint32_t index) { return entry_at(ring, index) >> EDGE_LEVEL_BITS; }
static uint8_t levels_at(const EdgeRing *ring, uint32_t index) { return entry_at(ring, index) & EDGE_LEVEL_MASK; }

/*
 * Whether the entries `first` to `first + 2` only toggle back, forth and back between `levels` and `before`.
 * Leaving out the first two then changes neither where a burst begins and ends nor its outcome.
 */
static bool bounces(const EdgeRing *ring, uint32_t first, uint8_t levels, uint8_t before) {
  return levels_at(ring, first) == before && levels_at(ring, first + 1) == levels &&
         levels_at(ring, first + 2) == before;
}

int64_t edge_drain(EdgeRing *ring, uint32_t settle_us, const EdgeSink *sink) {
  board_lock_inputs();
  /* Reading the inputs here makes good an interrupt that never came. */
  board_sample_inputs();
  const uint32_t end = ring->written;
  const int64_t sampled_us = ring->sampled_us;
  const bool overflowed = ring->overflowed;
  uint32_t next = ring->taken;
  const int64_t start_us = ring->taken_us;
  board_unlock_inputs();

  /* The interrupt writes only beyond `end`, so the sink runs with it enabled. */
  int64_t time_us = start_us;
  int previous = -1;
  for (int handed = 0; next != end && handed < EDGES_PER_DRAIN; handed++) {
    const uint8_t levels = levels_at(ring, next);
    time_us += gap_us_at(ring, next++);
    sink->edge(sink->context, time_us, levels);

    /* Interpreted script could not keep up with every toggle of a badly bouncing sensor. */
    uint32_t skipped_us = 0;
    while (previous >= 0 && end - next >= 3 && bounces(ring, next, levels, previous)) {
      const uint32_t pair_us = gap_us_at(ring, next) + gap_us_at(ring, next + 1);
      if (skipped_us + pair_us + gap_us_at(ring, next + 2) >= settle_us) break;
      skipped_us += pair_us;
      next += 2;
    }
    time_us += skipped_us;
    previous = levels;
  }

  const bool caught_up = next == end;
  board_lock_inputs();
  ring->taken = next;
  /* Added, not set: if the ring was empty, the interrupt may have moved it on since. */
  ring->taken_us += time_us - start_us;
  if (caught_up && overflowed) {
    ring->overflowed = ring->has_levels = false;
    board_sample_inputs();
  }
  board_unlock_inputs();

  if (caught_up && overflowed) sink->lost(sink->context);
  return caught_up && !overflowed ? sampled_us : time_us;
}
