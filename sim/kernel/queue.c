#include "sim/kernel/queue.h"

#include "sim/base/alloc.h"

static bool precedes(const Appointment *a, const Appointment *b) {
    if (a->time != b->time) {
        return a->time < b->time;
    }
    return a->phase != b->phase ? a->phase < b->phase : a->order < b->order;
}

static void rise(Appointment *heap, int hole, Appointment appointment) {
    while (hole > 0 && precedes(&appointment, &heap[(hole - 1) / 2])) {
        heap[hole] = heap[(hole - 1) / 2];
        hole = (hole - 1) / 2;
    }
    heap[hole] = appointment;
}

void queue_push(Queue *queue, Appointment appointment) {
    appointment.order = queue->pushed++;
    APPEND(queue, appointment);
    rise(queue->items, queue->count - 1, appointment);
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

void task_cancel(Task task) {
    if (task.cancel != NULL) {
        task.cancel(task.context);
    }
}

void queue_cancel(Queue *queue, int phase) {
    int kept = 0;
    for (int i = 0; i < queue->count; i++) {
        if (queue->items[i].phase == phase) {
            task_cancel(queue->items[i].task);
        } else {
            rise(queue->items, kept++, queue->items[i]);
        }
    }
    queue->count = kept;
}

void queue_free(Queue *queue) {
    for (int i = 0; i < queue->count; i++) {
        task_cancel(queue->items[i].task);
    }
    free(queue->items);
    *queue = (Queue){0};
}
