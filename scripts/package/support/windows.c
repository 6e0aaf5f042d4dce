// Finds Node-API in whichever program loads the addon. An import library would name node.exe,
// and so shut out Electron, Bun, Deno and a renamed Node.
#include <windows.h>

#define FUNCTION(name) FARPROC __imp_##name;
#include "functions.inc"
#undef FUNCTION

__attribute__((constructor)) static void find_functions(void) {
  HMODULE host = GetModuleHandleW(NULL);
#define FUNCTION(name) __imp_##name = GetProcAddress(host, #name);
#include "functions.inc"
}
