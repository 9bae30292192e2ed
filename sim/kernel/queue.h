/* The event queue: what is due to happen, in a total order.
 *
 * Appointments come out by time, those of one instant by phase, and those of one phase in the order
 * in which they went in. {0} is the empty queue. */
#ifndef SIM_KERNEL_QUEUE_H
#define SIM_KERNEL_QUEUE_H

#include "sim/base/duration.h"

typedef struct {
    void (*run)(void *context);
    /* Unless NULL, called in place of `run` if the simulation ends first. */
    void (*cancel)(void *context);
    void *context;
} Task;

void task_cancel(Task task);

typedef struct {
    Duration time;
    int phase;
    uint64_t order; /* set by queue_push */
    int agent;      /* on whose behalf the task runs */
    int cause;
    Task task;
} Appointment;

typedef struct {
    Appointment *items; /* a binary heap */
    int count;
    int capacity;
    uint64_t pushed;
} Queue;

void queue_push(Queue *queue, Appointment appointment);
/* The next one, or NULL. Valid until the queue changes. */
const Appointment *queue_peek(const Queue *queue);
/* Takes the next one out of a queue that is not empty. */
Appointment queue_pop(Queue *queue);
/* Cancels those of one phase. */
void queue_cancel(Queue *queue, int phase);
/* Cancels all that are left. */
void queue_free(Queue *queue);

#endif
