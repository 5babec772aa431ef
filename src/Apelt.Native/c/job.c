/* Jobs. The caller's thread only waits, so it can see to interrupts, and no runtime holds it when it forks or exits. */
#define _GNU_SOURCE
#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "engine.h"

struct apelt_job {
  apelt_call call;
  sem_t done;
  pid_t process;
  int running;
  const char *problem; /* A failure outside the engine. */
};

typedef struct {
  sem_t wake;
  apelt_job *job;
} worker;

/* One thread stays for the next job, since the engine keeps its large scratch arrays with the thread. */
static worker *_Atomic spare;

static void forget_spare(void) { spare = NULL; }

__attribute__((constructor)) static void prepare(void) { pthread_atfork(NULL, NULL, forget_spare); }

static void *work(void *first) {
  worker self;
  sem_init(&self.wake, 0, 0);
  for (apelt_job *job = first;; job = self.job) {
    const char *problem;
    const apelt_engine *engine = apelt_load(&problem);
    if (engine != NULL)
      engine->run(&job->call);
    else
      job->problem = problem;
    worker *none = NULL;
    int stays = atomic_compare_exchange_strong(&spare, &none, &self);
    sem_post(&job->done);
    if (!stays) return NULL;
    while (sem_wait(&self.wake) != 0) continue;
  }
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
  job->running = 1;
  sem_init(&job->done, 0, 0);
  pthread_t thread;
  worker *idle = atomic_exchange(&spare, NULL);
  if (idle != NULL) {
    idle->job = job;
    sem_post(&idle->wake);
  } else if (spawn(&thread, work, job)) {
    pthread_detach(thread);
  } else {
    job->running = 0;
    job->problem = "cannot start a thread.";
  }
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
    while (milliseconds < 0 ? sem_wait(&job->done) : sem_timedwait(&job->done, &until)) {
      if (errno != EINTR) return APELT_RUNNING;
    }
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
  sem_destroy(&job->done);
  free(job->call.text);
  free(job->call.numbers);
  free(job);
}
