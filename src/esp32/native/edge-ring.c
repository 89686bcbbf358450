#include "edge-ring.h"

/* The interrupt runs during flash writes, when code in flash cannot be fetched. */
#ifdef ESP_PLATFORM
#include "esp_attr.h"
#else
#define IRAM_ATTR
#endif

void IRAM_ATTR edge_ring_record(EdgeRing *ring, int64_t time_us, uint8_t levels) {
  if (ring->overflowed) return;
  ring->sampled_us = time_us;
  const uint32_t waiting = ring->written - ring->taken;
  /* Counting from now whenever the ring is empty lets 28 bits an entry carry 64-bit time through any idle spell. */
  if (waiting == 0) ring->written_us = ring->taken_us = time_us;
  if (ring->has_levels && levels == ring->levels) return;

  const int64_t gap_us = time_us - ring->written_us;
  if (waiting == EDGE_RING_CAPACITY || gap_us > EDGE_LONGEST_GAP_US) {
    ring->overflowed = true;
    return;
  }
  ring->entries[ring->written++ % EDGE_RING_CAPACITY] = (uint32_t)gap_us << EDGE_LEVEL_BITS | levels;
  ring->written_us = time_us;
  ring->levels = levels;
  ring->has_levels = true;
}
