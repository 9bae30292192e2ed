/* A 64-bit FNV-1a hash that is the same on every machine. Databases store its values, so it must
 * never change. It tells accidents apart, and is no defence against forgery. */
#ifndef SIM_BASE_HASH_H
#define SIM_BASE_HASH_H

#include <stddef.h>
#include <stdint.h>

#define HASH_START UINT64_C(0xcbf29ce484222325)

/* Each returns `hash` with one more value folded in. */
uint64_t hash_int(uint64_t hash, int64_t value);
uint64_t hash_double(uint64_t hash, double value);
uint64_t hash_text(uint64_t hash, const char *text);
uint64_t hash_bytes(uint64_t hash, const char *bytes, size_t length);

#endif
