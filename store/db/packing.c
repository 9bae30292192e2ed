#include "store/db/packing.h"

#include <endian.h>
#include <string.h>

enum { DIGIT_BITS = 7, MORE_DIGITS = 1 << DIGIT_BITS, MOST_DIGITS = 10 };

/* The sign goes into the lowest bit, so that small numbers of either sign are short. */
void pack_int(Buffer *bytes, int64_t value) {
    uint64_t rest = value < 0 ? ~((uint64_t)value << 1) : (uint64_t)value << 1;
    unsigned char digits[MOST_DIGITS];
    size_t count = 0;
    for (; rest >= MORE_DIGITS; rest >>= DIGIT_BITS) {
        digits[count++] = (unsigned char)(rest | MORE_DIGITS);
    }
    digits[count++] = (unsigned char)rest;
    buffer_append(bytes, digits, count);
}

void pack_double(Buffer *bytes, double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    bits = htole64(bits);
    buffer_append(bytes, &bits, sizeof bits);
}

int64_t unpack_int(Unpacker *bytes) {
    uint64_t bits = 0;
    for (int i = 0; i < MOST_DIGITS && bytes->left > 0; i++) {
        unsigned digit = *bytes->next++;
        bytes->left--;
        bits |= (uint64_t)(digit % MORE_DIGITS) << (i * DIGIT_BITS);
        if (digit < MORE_DIGITS) {
            return (int64_t)(bits % 2 == 1 ? ~(bits >> 1) : bits >> 1);
        }
    }
    bytes->damaged = true;
    return 0;
}

double unpack_double(Unpacker *bytes) {
    uint64_t bits;
    double value = 0;
    if (bytes->left < sizeof bits) {
        bytes->damaged = true;
        return value;
    }
    memcpy(&bits, bytes->next, sizeof bits);
    bytes->next += sizeof bits;
    bytes->left -= sizeof bits;
    bits = le64toh(bits);
    memcpy(&value, &bits, sizeof value);
    return value;
}
