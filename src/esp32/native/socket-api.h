/* The BSD socket calls. The SDK's include path has lwIP's own names, but not ESP-IDF's aliases for them. */
#pragma once

#include <stdbool.h>

#ifdef ESP_PLATFORM
#include "lwip/netdb.h"
#include "lwip/sockets.h"
#define BSD(call) lwip_##call
#define LOOPBACK_ONLY false
#else
#include <arpa/inet.h>
#include <fcntl.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>
#define BSD(call) call
/* The Linux build is for checks, and must not show itself on a network. */
#define LOOPBACK_ONLY true
#endif
