/* libFuzzer harnesses. Each aborts if a parser breaks a promise of its header. */
#ifndef TESTS_FUZZ_FUZZ_H
#define TESTS_FUZZ_FUZZ_H

#include <assert.h>
#include <stddef.h>
#include <stdint.h>

#include "store/cities.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* The input up to its first zero, in a block of just that size. To be freed. */
char *fuzz_string(const uint8_t *data, size_t size);
/* A refusal is the user's fault, and says something. */
void fuzz_check_refusal(const Error *error);
/* Builds and checks several instances of a file that was read with these options. */
void fuzz_instances(const CityFile *file, const ReadOptions *options);
/* Reads a file of cities, and does the same. */
void fuzz_city_file(const void *data, size_t size, ReadOptions options);

#endif
