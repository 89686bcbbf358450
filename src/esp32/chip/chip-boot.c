/* Starting up, and knowing why. */
#include "esp_attr.h"
#include "esp_partition.h"
#include "esp_system.h"
#include "nvs_flash/include/nvs_flash.h"

#include "board.h"
#include "pins.h"

#define SCRIPT_ERROR_MARK 0x51195e44u

/* Keeps its value through a restart, and holds noise after power-on. */
static __NOINIT_ATTR uint32_t restart_mark;
static const char *reset_cause;

static const char *name_reset_cause(void) {
  switch (esp_reset_reason()) {
    case ESP_RST_POWERON: return "power-on";
    case ESP_RST_EXT: return "reset-pin";
    /* The SDK restarts without a word when the script runs out of memory or stack. Our own restart leaves a mark. */
    case ESP_RST_SW: return restart_mark == SCRIPT_ERROR_MARK ? "script-error" : "script-abort";
    case ESP_RST_PANIC:
    case ESP_RST_CPU_LOCKUP: return "panic";
    case ESP_RST_INT_WDT:
    case ESP_RST_TASK_WDT:
    case ESP_RST_WDT: return "watchdog";
    case ESP_RST_BROWNOUT:
    case ESP_RST_PWR_GLITCH: return "brownout";
    case ESP_RST_USB:
    case ESP_RST_JTAG: return "usb";
    default: return "unknown";
  }
}

static const esp_partition_t *find_partition(const char *label) {
  return esp_partition_find_first(ESP_PARTITION_TYPE_ANY, ESP_PARTITION_SUBTYPE_ANY, label);
}

/* The firmware is flashed into the first app slot, so the second is free. */
static bool copy_storage_to_second_slot(void) {
  const esp_partition_t *from = find_partition("nvs");
  const esp_partition_t *to = find_partition("ota_1");
  if (!from || !to || esp_partition_erase_range(to, 0, from->size) != ESP_OK) return false;
  uint8_t block[256];
  for (size_t offset = 0; offset < from->size; offset += sizeof block) {
    if (esp_partition_read(from, offset, block, sizeof block) != ESP_OK) return false;
    if (esp_partition_write(to, offset, block, sizeof block) != ESP_OK) return false;
  }
  return true;
}

/*
 * The SDK panics if NVS will not start. That is right for a fault that a reboot may cure, but these two never pass
 * and would loop for ever. What was stored is set aside first, so the counters can still be dug out.
 */
static void recover_storage(void) {
  const esp_err_t result = nvs_flash_init();
  if (result != ESP_ERR_NVS_NO_FREE_PAGES && result != ESP_ERR_NVS_NEW_VERSION_FOUND) return;
  if (copy_storage_to_second_slot() && nvs_flash_erase() == ESP_OK) reset_cause = "storage-erased";
}

/*
 * The manifest makes this the SDK's start-up delay, which is the only code of ours that can run before the SDK opens
 * NVS. It returns the delay: none.
 */
int slipwatch_before_launch(void) {
  panel_start();
  reset_cause = name_reset_cause();
  restart_mark = 0;
  recover_storage();
  return 0;
}

const char *board_reset_cause(void) { return reset_cause; }

void board_restart_after_error(void) {
  board_write_outputs(0);
  restart_mark = SCRIPT_ERROR_MARK;
  esp_restart();
}
