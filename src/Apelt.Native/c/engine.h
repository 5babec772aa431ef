/* An engine is the C# code compiled for one CPU level, with its own runtime. Exports.cs is the other side. */
#ifndef APELT_ENGINE_H
#define APELT_ENGINE_H

#pragma GCC visibility push(default)
#include "apelt.h"
#pragma GCC visibility pop

typedef struct {
  const char *verb;
  const char *const *options;
  const apelt_column *columns;
  size_t column_count, rows;
  apelt_status status;
  char *text; /* These two come from malloc. */
  double *numbers;
  size_t number_count;
} apelt_call;

typedef struct {
  void (*run)(apelt_call *);
  void (*stop)(apelt_call *);
  int (*main)(int, char **);
} apelt_engine;

/* The CPU levels from the oldest, as LEVEL(name, symbol, test). build.sh reads them. */
#if defined(__x86_64__)
#define HAS __builtin_cpu_supports
#define APELT_LEVELS                                                                                 \
  LEVEL("x86-64-v2", v2, HAS("sse4.2") && HAS("popcnt"))                                             \
  LEVEL("x86-64-v3", v3, HAS("avx2") && HAS("fma") && HAS("bmi") && HAS("bmi2"))                     \
  LEVEL("x86-64-v4", v4,                                                                             \
        HAS("avx512f") && HAS("avx512bw") && HAS("avx512cd") && HAS("avx512dq") && HAS("avx512vl"))
#elif defined(__aarch64__)
#define APELT_LEVELS LEVEL("armv8-a", v8, 1)
#else
#error "Add this processor's levels."
#endif

/* The highest level that the processor has, up to that in APELT_CPU. Null, with the reason, if there is none. */
const char *apelt_level(const char **problem);

/* This process's engine. Null, with the reason, if it cannot be loaded. */
const apelt_engine *apelt_load(const char **problem);

#endif
