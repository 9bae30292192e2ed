/* Text that is read as TSPLIB. */
#include <stdlib.h>

#include "store/cities/tsplib.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = fuzz_string(data, size);
    if (tsplib_recognises(text)) {
        fuzz_city_file(data, size, (ReadOptions){0});
    }
    free(text);
    return 0;
}
