/* Jobs. The caller's thread only waits, so it can see to interrupts, and no runtime holds it when it forks or exits. */
#define _GNU_SOURCE
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "engine.h"

struct apelt_job {
  apelt_call call;
  pthread_t thread;
  pid_t process;
  int running;
  const char *problem; /* A failure outside the engine. */
};

static void *run(void *argument) {
  apelt_job *job = argument;
  const char *problem;
  const apelt_engine *engine = apelt_load(&problem);
  if (engine != NULL)
    engine->run(&job->call);
  else
    job->problem = problem;
  return NULL;
}

static void *stop(void *argument) {
  const char *problem;
  const apelt_engine *engine = apelt_load(&problem);
  if (engine != NULL) engine->stop(&((apelt_job *)argument)->call);
  return NULL;
}

/* The host's signals are kept from the thread, and so from those that it starts. */
static int spawn(pthread_t *thread, void *(*function)(void *), apelt_job *job) {
  const int own[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGRTMIN};
  sigset_t blocked, before;
  sigfillset(&blocked);
  for (size_t i = 0; i < sizeof own / sizeof *own; i++) sigdelset(&blocked, own[i]);
  pthread_sigmask(SIG_SETMASK, &blocked, &before);
  int started = pthread_create(thread, NULL, function, job) == 0;
  pthread_sigmask(SIG_SETMASK, &before, NULL);
  return started;
}

apelt_job *apelt_start(const char *verb, const char *const *options, const apelt_column *columns, size_t column_count,
                       size_t rows) {
  apelt_job *job = calloc(1, sizeof *job);
  if (job == NULL) return NULL;
  job->call = (apelt_call){verb, options, columns, column_count, rows, APELT_NO_MEMORY, NULL, NULL, 0};
  job->process = getpid();
  job->running = spawn(&job->thread, run, job);
  if (!job->running) job->problem = "cannot start a thread.";
  return job;
}

apelt_status apelt_wait(apelt_job *job, int milliseconds) {
  if (job == NULL) return APELT_NO_MEMORY;
  if (job->running && job->process != getpid()) {
    job->problem = "this job was started before a fork, by another process.";
  } else if (job->running) {
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    long long nanoseconds = until.tv_nsec + milliseconds * 1000000LL;
    until = (struct timespec){until.tv_sec + nanoseconds / 1000000000, nanoseconds % 1000000000};
    if (milliseconds < 0 ? pthread_join(job->thread, NULL) : pthread_timedjoin_np(job->thread, NULL, &until))
      return APELT_RUNNING;
  }
  job->running = 0;
  return job->problem != NULL ? APELT_FAILED : job->call.status;
}

const char *apelt_text(const apelt_job *job) {
  if (job != NULL && job->running) return "";
  if (job != NULL && job->problem != NULL) return job->problem;
  return job != NULL && job->call.text != NULL ? job->call.text : "there is not enough memory for this input.";
}

const double *apelt_numbers(const apelt_job *job, size_t *count) {
  int ready = job != NULL && !job->running && job->call.status == APELT_OK;
  *count = ready ? job->call.number_count : 0;
  return ready ? job->call.numbers : NULL;
}

void apelt_free(apelt_job *job) {
  if (job == NULL) return;

  /* Asked again and again, since the engine may not have begun. */
  for (int pause = 0; apelt_wait(job, pause) == APELT_RUNNING; pause = 20) {
    pthread_t stopper;
    if (spawn(&stopper, stop, job)) pthread_join(stopper, NULL);
  }
  free(job->call.text);
  free(job->call.numbers);
  free(job);
}
