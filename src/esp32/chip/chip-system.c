#include <stdio.h>

#include "esp_mac.h"
#include "esp_netif.h"
#include "esp_random.h"
#include "esp_timer.h"
#include "sdkconfig.h"

#include "board.h"

int64_t board_uptime_us(void) { return esp_timer_get_time(); }

/* These are true random numbers only while the radio is on. Salts and tokens are made for requests that came by it. */
void board_random_bytes(uint8_t *bytes, size_t count) { esp_fill_random(bytes, count); }

const char *board_platform(void) { return CONFIG_IDF_TARGET; }

uint32_t board_serial(void) {
  uint8_t mac[6];
  ESP_ERROR_CHECK(esp_read_mac(mac, ESP_MAC_WIFI_STA));
  return mac[3] << 16 | mac[4] << 8 | mac[5];
}

void board_start_network(void) { ESP_ERROR_CHECK(esp_netif_init()); }

uint16_t board_http_port(void) { return 80; }

void board_report_error(const char *text) { puts(text); }
