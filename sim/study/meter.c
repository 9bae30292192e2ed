#include "sim/study/meter.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#include "sim/base/alloc.h"
#include "sim/base/text.h"

#define FIRST_BAR_AFTER 0.3
#define FIRST_LINE_AFTER 2.0
#define MOST_BETWEEN_LINES 60.0
#define BAR "################"
#define ERASE_LINE "\r\033[K"

enum { BAR_WIDTH = sizeof BAR - 1, LINE_SIZE = 256, USUAL_COLUMNS = 80 };

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

Meter meter_new(void) {
    const char *kind = getenv("TERM");
    bool terminal = isatty(STDERR_FILENO) && (kind == NULL || strcmp(kind, "dumb") != 0);
    return (Meter){terminal, false, now(), terminal ? FIRST_BAR_AFTER : FIRST_LINE_AFTER};
}

double meter_elapsed(const Meter *meter) {
    return now() - meter->started;
}

/* Cut to the window, as a line that wraps cannot be redrawn. */
static void draw_bar(double fraction, const char *text) {
    struct winsize window = {0};
    ioctl(STDERR_FILENO, TIOCGWINSZ, &window);
    int columns = window.ws_col > 0 ? window.ws_col : USUAL_COLUMNS;
    int filled = (int)(fmin(fmax(fraction, 0), 1) * BAR_WIDTH);
    char line[2 * LINE_SIZE];
    snprintf(line, sizeof line, "[%-*.*s] %s", BAR_WIDTH, filled, BAR, text);
    fprintf(stderr, ERASE_LINE "%.*s", columns - 1, line);
}

void meter_show(Meter *meter, double fraction, const char *format, ...) {
    double elapsed = meter_elapsed(meter);
    if (elapsed < meter->due) {
        return;
    }
    char text[LINE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (meter->terminal) {
        draw_bar(fraction, text);
        meter->drawn = true;
    } else {
        fprintf(stderr, "sim: %s\n", text);
        meter->due = elapsed + fmin(elapsed, MOST_BETWEEN_LINES);
    }
}

void meter_clear(Meter *meter) {
    if (meter->drawn) {
        fputs(ERASE_LINE, stderr);
        meter->drawn = false;
    }
}

SpanText meter_span(double seconds) {
    SpanText span;
    int whole = (int)fmin(round(seconds), 2e9);
    if (whole < 60) {
        snprintf(span.text, sizeof span.text, seconds < 9.95 ? "%.1fs" : "%.0fs", seconds);
    } else if (whole < 3600) {
        snprintf(span.text, sizeof span.text, "%dm %02ds", whole / 60, whole % 60);
    } else {
        snprintf(span.text, sizeof span.text, "%dh %02dm", whole / 3600, whole / 60 % 60);
    }
    return span;
}

void meter_say(const char *format, ...) {
    char text[2 * ERROR_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    OWNED char *printable = text_printable(text);
    fprintf(stderr, "sim: %s\n", printable);
}
