/* The files of a live day, with a form feed between them: orders, a fleet and a matrix, of which
 * any may be empty or missing; or the four files of a folder of Grubhub's. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "sim/base/alloc.h"
#include "tests/fuzz/fuzz.h"

enum { ORDERS, FLEET, MATRIX_OR_RESTAURANTS, PARAMETERS, FILES };

static const char *const names[] = {"orders.txt", "couriers.txt", "restaurants.txt",
                                    "instance_parameters.txt"};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char folder[] = "/tmp/mtsp-fuzz-XXXXXX";
    char paths[FILES][64];
    const char *given[FILES] = {NULL};
    bool made = mkdtemp(folder) != NULL;
    assert(made);
    char *text = fuzz_string(data, size);
    char *rest = text;
    for (int i = 0; i < FILES && rest != NULL; i++) {
        const char *content = strsep(&rest, "\f");
        snprintf(paths[i], sizeof paths[i], "%s/%s", folder, names[i]);
        if (*content != '\0') {
            FILE *file = fopen(given[i] = paths[i], "w");
            assert(file != NULL);
            fputs(content, file);
            fclose(file);
        }
    }
    bool is_folder = given[PARAMETERS] != NULL;
    const ReadOptions options = {.fleet = is_folder ? NULL : given[FLEET],
                                 .matrix = is_folder ? NULL : given[MATRIX_OR_RESTAURANTS],
                                 .with_times = is_folder || size % 5 != 0,
                                 .with_pickups = is_folder || size % 3 != 0};
    Error error = {0};
    CityFile *file = city_file_read(is_folder ? folder : given[ORDERS], &options, &error);
    if (file != NULL) {
        fuzz_instances(file, &options);
    } else {
        fuzz_check_refusal(&error);
    }
    city_file_free(file);
    for (int i = 0; i < FILES; i++) {
        (void)(given[i] != NULL && unlink(given[i]));
    }
    rmdir(folder);
    free(text);
    return 0;
}
