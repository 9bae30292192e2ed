#include "store/field.h"

#include <math.h>

#include "sim/base/hash.h"

Field field_integer(int64_t integer) {
    return (Field){.kind = FIELD_INTEGER, .integer = integer};
}

Field field_real(double real) {
    return (Field){.kind = isnan(real) ? FIELD_NULL : FIELD_REAL, .real = real};
}

Field field_text(const char *text) {
    return (Field){.kind = FIELD_TEXT, .text = text};
}

uint64_t field_hash(uint64_t hash, Field field) {
    return field.kind == FIELD_TEXT   ? hash_text(hash, field.text)
           : field.kind == FIELD_REAL ? hash_double(hash, field.real)
                                      : hash_int(hash_int(hash, field.kind), field.integer);
}
