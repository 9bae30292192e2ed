#include "sim/base/hash.h"

#include <string.h>

static uint64_t hash_byte(uint64_t hash, unsigned char byte) {
    return (hash ^ byte) * UINT64_C(0x100000001b3);
}

uint64_t hash_int(uint64_t hash, int64_t value) {
    for (int shift = 0; shift < 64; shift += 8) {
        hash = hash_byte(hash, (unsigned char)((uint64_t)value >> shift));
    }
    return hash;
}

uint64_t hash_double(uint64_t hash, double value) {
    /* SQLite does not keep the sign of a zero. */
    double unsigned_zero = value == 0 ? 0.0 : value;
    int64_t bits;
    memcpy(&bits, &unsigned_zero, sizeof bits);
    return hash_int(hash, bits);
}

uint64_t hash_text(uint64_t hash, const char *text) {
    return hash_bytes(hash, text, strlen(text) + 1);
}

uint64_t hash_bytes(uint64_t hash, const char *bytes, size_t length) {
    for (size_t i = 0; i < length; i++) {
        hash = hash_byte(hash, (unsigned char)bytes[i]);
    }
    return hash;
}
