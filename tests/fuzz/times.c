/* Any bytes as the file of a day. */
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_city_file(data, size, (ReadOptions){.with_times = true});
    return 0;
}
