/* Text that is read as JSON. */
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size > 0 && (data[0] == '{' || data[0] == '[')) {
        fuzz_city_file(data, size, (ReadOptions){.with_times = size % 2 == 0});
    }
    return 0;
}
