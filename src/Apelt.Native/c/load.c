/* Loads the engine that lies beside this library.
 *
 * A runtime's threads do not survive fork, and its locks stay as they were. So a forked child never enters the engine
 * of its parent, and loads one of its own. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sendfile.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "engine.h"

#if !defined(SYS_memfd_create) && defined(__x86_64__)
#define SYS_memfd_create 319 /* Old headers lack it. */
#endif

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static apelt_engine engine;
static int loads; /* By this process and its ancestors. */
static char folder[PATH_MAX], failure[2 * PATH_MAX];
static struct sigaction before_runtime; /* Of the signal with which a runtime suspends its threads. */

static void before_fork(void) { pthread_mutex_lock(&lock); }

static void in_parent(void) { pthread_mutex_unlock(&lock); }

static void in_child(void) {
  if (engine.run != NULL) sigaction(SIGRTMIN, &before_runtime, NULL);
  engine.run = NULL;
  failure[0] = '\0';
  pthread_mutex_unlock(&lock);
}

/* The folder is found now, since the path may be relative to a working directory that changes. */
__attribute__((constructor)) static void prepare(void) {
  Dl_info self;
  if (dladdr(&engine, &self) != 0 && realpath(self.dli_fname, folder) != NULL) *strrchr(folder, '/') = '\0';
  pthread_atfork(before_fork, in_parent, in_child);
}

/* A file in memory, else a nameless temporary one. */
static int scratch_file(void) {
  const int close_on_exec = 1;
  int file = (int)syscall(SYS_memfd_create, "apelt", close_on_exec);
  FILE *temporary = file < 0 ? tmpfile() : NULL;
  if (temporary != NULL) {
    file = dup(fileno(temporary));
    fclose(temporary);
  }
  return file;
}

/* The loader gives back a library whose file or name it knows, so this has another of both. */
static void *open_copy(const char *path) {
  void *library = NULL;
  int source = open(path, O_RDONLY | O_CLOEXEC), copy = source < 0 ? -1 : scratch_file();
  ssize_t sent = -1;
  while (copy >= 0 && (sent = sendfile(copy, source, NULL, INT_MAX / 2)) > 0) continue;
  if (sent == 0) {
    char name[PATH_MAX] = "/proc/self/fd";
    size_t length = strlen(name);
    for (int i = 0; i < loads && length < sizeof name - 16; i++) name[length++] = '/';
    sprintf(name + length, "%d", copy);
    library = dlopen(name, RTLD_NOW | RTLD_LOCAL);
  }
  int cause = errno;
  if (source >= 0) close(source);
  if (copy >= 0) close(copy);
  errno = cause;
  return library;
}

static void load(const char *level) {
  char path[PATH_MAX + 64];
  snprintf(path, sizeof path, "%s/engine-%s.so", folder, level);
  void *library = loads == 0 ? dlopen(path, RTLD_NOW | RTLD_LOCAL) : open_copy(path);
  if (library == NULL) {
    const char *cause = dlerror();
    snprintf(failure, sizeof failure, "cannot load %s%s: %s.", path,
             loads == 0 ? "" : " again after a fork; start the workers without forking",
             cause != NULL ? cause : strerror(errno));
    return;
  }
  loads++;
  *(void **)&engine.main = dlsym(library, "apelt_engine_main");
  *(void **)&engine.stop = dlsym(library, "apelt_engine_stop");
  *(void **)&engine.run = dlsym(library, "apelt_engine_run");

  /* The first call starts the runtime, which no fork may cut short. It ignores SIGPIPE, which is not ours to do. */
  struct sigaction on_pipe;
  sigaction(SIGPIPE, NULL, &on_pipe);
  sigaction(SIGRTMIN, NULL, &before_runtime);
  engine.stop(NULL);
  sigaction(SIGPIPE, &on_pipe, NULL);
}

const apelt_engine *apelt_load(const char **problem) {
  pthread_mutex_lock(&lock);
  if (engine.run == NULL && failure[0] == '\0') {
    const char *level = apelt_level(problem);
    if (level == NULL)
      snprintf(failure, sizeof failure, "%s", *problem);
    else
      load(level);
  }
  pthread_mutex_unlock(&lock);
  *problem = failure;
  return engine.run == NULL ? NULL : &engine;
}

int apelt_main(int argc, char **argv) {
  const char *problem;
  if (apelt_load(&problem) != NULL) return engine.main(argc, argv);
  fprintf(stderr, "error: %s\n", problem);
  return 1;
}
