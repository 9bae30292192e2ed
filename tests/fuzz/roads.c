/* A table of roads. A first line that begins with "roads." is `--columns`. */
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "sim/base/text.h"
#include "store/roads.h"
#include "tests/fuzz/fuzz.h"

static void check_network(const Roads *roads) {
    int last = roads->nodes.count - 1;
    double sum = 0;
    for (int node = 0, steps = 0; node != last; steps++) {
        int next = roads_next(roads, node, last);
        assert(steps < last && roads_find(roads, roads->nodes.items[node].name) == node);
        sum += roads_distance(roads, node, next);
        node = next;
    }
    assert(sum == roads_distance(roads, 0, last));
    OWNED Buffer packed = {0};
    roads_pack(roads, &packed);
    Roads *copy = roads_unpack(packed.bytes, packed.length, &(Error){0});
    assert(copy != NULL && roads_distance(copy, 0, last) == sum);
    roads_free(copy);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    OWNED char *columns = fuzz_string(data, size);
    size_t skipped = strncmp(columns, "roads.", 6) == 0 ? strcspn(columns, "\n") : 0;
    columns[skipped] = '\0';
    int file = memfd_create("roads", 0);
    ssize_t written = write(file, data + skipped, size - skipped);
    assert(written == (ssize_t)(size - skipped));
    char path[40];
    snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    Error error = {0};
    OWNED Buffer notes = {0};
    Roads *roads = roads_read(path, &(RoadOptions){.columns = columns, .notes = &notes}, &error);
    if (roads != NULL) {
        assert(text_is_utf8(buffer_text(&notes)));
        check_network(roads);
    } else {
        fuzz_check_refusal(&error);
    }
    roads_free(roads);
    close(file);
    return 0;
}
