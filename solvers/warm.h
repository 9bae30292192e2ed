/* A new process pays about a millisecond of page faults for its first solver call, which is several
 * times what a small call takes. On the CPU clock that would count against whoever asks first. */
#ifndef SOLVERS_WARM_H
#define SOLVERS_WARM_H

/* Runs the models on a made-up instance. Call it once in a process that will make runs, after
 * alloc_keep_freed_memory. Nothing that it computes is kept. */
void solvers_warm_up(void);

#endif
