/* Failures that are reported rather than asserted.
 *
 * A function that can fail returns false (or NULL) and fills the caller's Error. The kind says
 * whose fault it was, and is the exit status that it leads to. Our own faults are assertions. */
#ifndef SIM_BASE_ERROR_H
#define SIM_BASE_ERROR_H

#include <stdbool.h>

#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

typedef enum {
    ERROR_NONE = 0,
    ERROR_SYSTEM = 1, /* a full disk, a failed run, a log that does not verify */
    ERROR_USER = 2,   /* bad usage or input */
    ERROR_INTERRUPTED = 130,
} ErrorKind;

enum { ERROR_MESSAGE_SIZE = 1024 };

typedef struct {
    ErrorKind kind;
    char message[ERROR_MESSAGE_SIZE]; /* no program name, no final newline */
} Error;

void error_set(Error *error, ErrorKind kind, const char *format, ...) PRINTF_LIKE(3, 4);

/* Puts context, such as "file:line: ", before the message. */
void error_prefix(Error *error, const char *format, ...) PRINTF_LIKE(2, 3);

/* For `return USER_ERROR(error, ...)`. Macros, so that static analysis sees the false. */
#define USER_ERROR(error, ...) (error_set(error, ERROR_USER, __VA_ARGS__), false)
#define SYSTEM_ERROR(error, ...) (error_set(error, ERROR_SYSTEM, __VA_ARGS__), false)

#endif
