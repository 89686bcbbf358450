/* Only root may use the ports of DNS and NTP, and the laptop may have them in use, so others stand in for them. */
#include "bsd-socket.h"
#include "linux-board.h"

#define DNS_PORT 53
#define NTP_PORT 123

int __real_udp_open(uint16_t port);
int __real_udp_receive(int fd, void *bytes, size_t count, Endpoint *sender);
bool __real_udp_send_to(int fd, const void *bytes, size_t count, Endpoint receiver);

int __wrap_udp_open(uint16_t port) { return __real_udp_open(port == DNS_PORT ? linux_board.dns_port : port); }

int __wrap_udp_receive(int fd, void *bytes, size_t count, Endpoint *sender) {
  const int length = __real_udp_receive(fd, bytes, count, sender);
  if (sender->port == linux_board.ntp_port) sender->port = NTP_PORT;
  return length;
}

bool __wrap_udp_send_to(int fd, const void *bytes, size_t count, Endpoint receiver) {
  if (receiver.port == NTP_PORT) receiver.port = linux_board.ntp_port;
  return __real_udp_send_to(fd, bytes, count, receiver);
}
