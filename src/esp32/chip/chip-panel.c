/* LEDs and relays are on when their pin is high. The button connects its pin to ground. */
#include "driver/gpio.h"

#include "board.h"
#include "pins.h"

/* In the order of the bits of an `outputs` word. */
static const int8_t output_pins[] = {
  MODDEF_PINS_LEDRED,    MODDEF_PINS_LEDGREEN,   MODDEF_PINS_LEDBLUE,
  MODDEF_PINS_LEDSINGLE, MODDEF_PINS_RELAYFAULT, MODDEF_PINS_RELAYMAINTENANCE,
};

static void configure(int pin, gpio_mode_t mode, gpio_pullup_t pull_up) {
  if (pin == PIN_NOT_WIRED) return;
  const gpio_config_t config = {.pin_bit_mask = 1ULL << pin, .mode = mode, .pull_up_en = pull_up};
  ESP_ERROR_CHECK(gpio_config(&config));
}

void board_write_outputs(uint8_t outputs) {
  for (size_t output = 0; output < sizeof output_pins; output++) {
    if (output_pins[output] != PIN_NOT_WIRED) gpio_set_level(output_pins[output], outputs >> output & 1);
  }
}

bool board_button_down(void) { return gpio_get_level(MODDEF_PINS_BUTTON) == 0; }

void panel_start(void) {
  /* The level is set before the pin starts to drive it. */
  board_write_outputs(0);
  for (size_t output = 0; output < sizeof output_pins; output++) {
    configure(output_pins[output], GPIO_MODE_OUTPUT, GPIO_PULLUP_DISABLE);
  }
  configure(MODDEF_PINS_BUTTON, GPIO_MODE_INPUT, GPIO_PULLUP_ENABLE);
}
