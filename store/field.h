/* One value of any of SQL's kinds. */
#ifndef STORE_FIELD_H
#define STORE_FIELD_H

#include <stdint.h>

typedef enum { FIELD_NULL, FIELD_INTEGER, FIELD_REAL, FIELD_TEXT } FieldKind;

typedef struct {
    FieldKind kind;
    int64_t integer;
    double real;
    const char *text; /* any bytes; a blob comes as hexadecimal digits */
} Field;

Field field_integer(int64_t integer);
/* NAN is NULL. */
Field field_real(double real);
Field field_text(const char *text);
/* `hash` with the field's value folded in. */
uint64_t field_hash(uint64_t hash, Field field);

#endif
