// The little of the C++ runtime that napi.h refers to, so that no C++ library is linked.
#include <stdlib.h>

#pragma GCC visibility push(hidden)
extern "C" void __cxa_pure_virtual() { abort(); }
#pragma GCC visibility pop
void operator delete(void *block) noexcept { free(block); }
void operator delete(void *block, size_t) noexcept { free(block); }
