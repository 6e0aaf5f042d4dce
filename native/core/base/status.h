#ifndef UAG_STATUS_H
#define UAG_STATUS_H

#include "uagraph.h"

// Both fill in the error and return false, for `return uag_fail(...)`.
bool uag_fail(uag_error *error, uag_status status);
#ifdef __GNUC__
__attribute__((format(printf, 4, 5)))
#endif
bool uag_fail_with(uag_error *error, uag_status status, const char *part, const char *format, ...);

#endif
