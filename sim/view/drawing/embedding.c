#include "sim/view/drawing/embedding.h"

#include <math.h>

#include "sim/base/alloc.h"

enum { MAX_LANDMARKS = 100, SWEEPS = 60 };

typedef struct {
    const Instance *instance;
    double unit; /* about the largest distance, so that no square overflows */
    Point *points;
} Embedding;

static double gap(const Embedding *embedding, int a, int b) {
    return (instance_distance(embedding->instance, a, b) / embedding->unit +
            instance_distance(embedding->instance, b, a) / embedding->unit) /
           2;
}

/* The square of what the positions so far leave unexplained of a distance. */
static double residue(const Embedding *embedding, int a, int b) {
    double whole = gap(embedding, a, b);
    double along = embedding->points[a].x - embedding->points[b].x;
    return fmax(0, whole * whole - along * along);
}

static int farthest_from(const Embedding *embedding, int from) {
    int farthest = from;
    for (int c = 0; c < embedding->instance->n; c++) {
        if (residue(embedding, from, c) > residue(embedding, from, farthest)) {
            farthest = c;
        }
    }
    return farthest;
}

/* Sets each y by the law of cosines, from what x leaves unexplained. */
static void project_on_line(Embedding *embedding) {
    int a = farthest_from(embedding, DEPOT);
    int b = farthest_from(embedding, a);
    double base = residue(embedding, a, b);
    for (int c = 0; base > 1e-12 && c < embedding->instance->n; c++) {
        embedding->points[c].y =
            (residue(embedding, a, c) + base - residue(embedding, b, c)) / (2 * sqrt(base));
    }
}

/* Each is the city farthest from those before it. */
static int choose_landmarks(const Embedding *embedding, int *landmarks) {
    int n = embedding->instance->n;
    OWNED double *nearest = NEW_ARRAY(double, n);
    int count = 0;
    int next = DEPOT;
    do {
        int latest = landmarks[count++] = next;
        for (int c = 0; c < n; c++) {
            nearest[c] = fmin(count > 1 ? nearest[c] : INFINITY, gap(embedding, latest, c));
        }
        for (int c = 0; c < n; c++) {
            next = nearest[c] > nearest[next] ? c : next;
        }
    } while (count < MAX_LANDMARKS && nearest[next] > 0);
    return count;
}

/* Moves a city to the mean of the places where each landmark would have it. */
static void relax(Embedding *embedding, int city, const int *landmarks, int count) {
    Point here = embedding->points[city];
    Point sum = {0, 0};
    for (int i = 0; i < count; i++) {
        Point landmark = embedding->points[landmarks[i]];
        Point away = {here.x - landmark.x, here.y - landmark.y};
        double now = sqrt(away.x * away.x + away.y * away.y);
        double stretch = now > 1e-12 ? gap(embedding, city, landmarks[i]) / now : 0;
        sum.x += landmark.x + stretch * away.x;
        sum.y += landmark.y + stretch * away.y;
    }
    embedding->points[city] = (Point){sum.x / count, sum.y / count};
}

Point *embedding_compute(const Instance *instance) {
    int n = instance->n;
    Embedding embedding = {instance, 0, NEW_ARRAY(Point, n)};
    for (int a = 0; a < n; a++) {
        for (int b = 0; b < n; b++) {
            embedding.unit = fmax(embedding.unit, instance_distance(instance, a, b));
        }
    }
    if (embedding.unit == 0) {
        return embedding.points;
    }
    project_on_line(&embedding);
    for (int c = 0; c < n; c++) {
        embedding.points[c] = (Point){embedding.points[c].y, 0};
    }
    project_on_line(&embedding);
    int landmarks[MAX_LANDMARKS];
    int count = choose_landmarks(&embedding, landmarks);
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
        for (int c = 0; c < n; c++) {
            relax(&embedding, c, landmarks, count);
        }
    }
    for (int c = 0; c < n; c++) {
        embedding.points[c].x *= embedding.unit;
        embedding.points[c].y *= embedding.unit;
    }
    return embedding.points;
}
