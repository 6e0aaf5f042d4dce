// Runs every test, or those whose names start with one of the arguments.
#define _POSIX_C_SOURCE 200809L
#include <sys/wait.h>
#include <unistd.h>

#include "support.h"

enum { SECONDS_ALLOWED = 120 };

static struct {
  const char *name;
  void (*run)(void);
} tests[256];
static size_t test_count;

void register_test(const char *name, void (*run)(void)) {
  CHECK(test_count < UAG_COUNT(tests));
  tests[test_count].name = name;
  tests[test_count++].run = run;
}

static bool passes(void (*run)(void)) {
  fflush(stdout);
  pid_t child = fork();
  CHECK(child >= 0);
  if (child == 0) {
    alarm(SECONDS_ALLOWED);
    run();
    exit(0);
  }
  int status;
  return waitpid(child, &status, 0) == child && status == 0;
}

int main(int argc, char **argv) {
  int passed = 0, failed = 0;
  for (size_t t = 0; t < test_count; t++) {
    bool wanted = argc == 1;
    for (int i = 1; i < argc; i++) {
      wanted |= uag_starts_with(uag_span_of(tests[t].name), uag_span_of(argv[i]));
    }
    if (!wanted) continue;
    bool ok = passes(tests[t].run);
    printf("%s %s\n", ok ? "ok" : "not ok", tests[t].name);
    *(ok ? &passed : &failed) += 1;
  }
  printf("%d passed, %d failed\n", passed, failed);
  return failed > 0 || passed == 0;
}
