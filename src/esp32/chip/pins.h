/* The pins come from a manifest in ../targets. */
#pragma once

#include "mc.defines.h"

#ifndef MODDEF_PINS_SHAFT
#error "No pins are set. Build with npm run firmware, or with mcconfig -p esp32:src/esp32/targets/CHIP."
#endif

#define PIN_NOT_WIRED (-1)

/* Drives every output low: LEDs dark, relays released. */
void panel_start(void);
