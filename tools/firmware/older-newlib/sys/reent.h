/* Debian's newlib 3 declares this pointer const, and ESP-IDF, written for newlib 4, declares it again without. */
#define _global_impure_ptr newlib_3_global_impure_ptr
#include_next <sys/reent.h>
#undef _global_impure_ptr
