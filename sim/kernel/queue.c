#include "sim/kernel/queue.h"

#include "sim/base/alloc.h"

static bool precedes(const Appointment *a, const Appointment *b) {
    return a->time != b->time ? a->time < b->time : a->order < b->order;
}

void queue_push(Queue *queue, Appointment appointment) {
    appointment.order = queue->pushed++;
    APPEND(queue, appointment);
    int hole = queue->count - 1;
    while (hole > 0 && precedes(&appointment, &queue->items[(hole - 1) / 2])) {
        queue->items[hole] = queue->items[(hole - 1) / 2];
        hole = (hole - 1) / 2;
    }
    queue->items[hole] = appointment;
}

const Appointment *queue_peek(const Queue *queue) {
    return queue->count > 0 ? &queue->items[0] : NULL;
}

Appointment queue_pop(Queue *queue) {
    Appointment *heap = queue->items;
    Appointment next = heap[0];
    Appointment last = heap[--queue->count];
    int hole = 0;
    for (int child = 1; child < queue->count; child = 2 * hole + 1) {
        if (child + 1 < queue->count && precedes(&heap[child + 1], &heap[child])) {
            child++;
        }
        if (precedes(&last, &heap[child])) {
            break;
        }
        heap[hole] = heap[child];
        hole = child;
    }
    heap[hole] = last;
    return next;
}

void queue_free(Queue *queue) {
    for (int i = 0; i < queue->count; i++) {
        const Task *task = &queue->items[i].task;
        if (task->cancel != NULL) {
            task->cancel(task->context);
        }
    }
    free(queue->items);
    *queue = (Queue){0};
}
