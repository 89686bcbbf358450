#include "linux-board.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/random.h>

#include "board.h"

LinuxBoard linux_board;
static EdgeRing *watched_ring;

int64_t board_uptime_us(void) { return linux_board.uptime_us; }

bool board_watch_inputs(EdgeRing *ring) {
  watched_ring = ring;
  board_sample_inputs();
  return true;
}

/* Edges arrive between passes of the main loop, on its own thread. */
void board_lock_inputs(void) {}
void board_unlock_inputs(void) {}

void board_sample_inputs(void) { edge_ring_record(watched_ring, linux_board.uptime_us, linux_board.inputs); }

void board_write_outputs(uint8_t outputs) { linux_board.outputs = outputs; }

bool board_button_down(void) { return linux_board.button_down; }

void board_random_bytes(uint8_t *bytes, size_t count) {
  if (getrandom(bytes, count, 0) != (ssize_t)count) abort();
}

const char *board_platform(void) { return "linux"; }

uint32_t board_serial(void) { return 1; }

const char *board_reset_cause(void) { return "power-on"; }

void board_start_network(void) {}

uint16_t board_http_port(void) { return linux_board.http_port; }

/* A board would carry on, but a check must not pass with an error behind it. */
void board_report_error(const char *text) {
  fprintf(stderr, "%s\n", text);
  exit(EXIT_FAILURE);
}

void board_restart_after_error(void) { exit(EXIT_FAILURE); }
