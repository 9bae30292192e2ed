/* A first line as the value of --columns, and the rest as its file. */
#include <stdlib.h>
#include <string.h>

#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *columns = fuzz_string(data, size);
    size_t length = strcspn(columns, "\n");
    columns[length] = '\0';
    Error error = {0};
    if (!city_columns_check(columns, &error)) {
        fuzz_check_refusal(&error);
    } else if (length < size) {
        ReadOptions options = {.columns = columns,
                               .coordinates = (Coordinates)(size % 2),
                               .coordinates_given = size % 2 == 1,
                               .with_times = size % 3 == 0};
        fuzz_city_file(data + length + 1, size - length - 1, options);
    }
    free(columns);
    return 0;
}
