/* Any bytes as a file of cities: gzip, the encodings, and CSV unless they look like TSPLIB. */
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_city_file(data, size, (ReadOptions){0});
    return 0;
}
