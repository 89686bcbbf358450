/* A board whose clock and pins are worked from outside. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct {
  int64_t uptime_us;
  uint8_t inputs;
  uint8_t outputs;
  bool button_down;
  uint16_t http_port;
  uint16_t dns_port;
  uint16_t ntp_port;
} LinuxBoard;

extern LinuxBoard linux_board;
