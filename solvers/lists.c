#include "solvers/lists.h"

#include <string.h>

#include "sim/base/order.h"

#define WORK_PER_MERGED_LINK 5.0
#define WORK_PER_LOOK 1.5

enum { FIRST_RUN = 6 };

static void insert_in_order(Link *links, int count, Link link) {
    for (; count > 0 && links[count - 1].value > link.value; count--) {
        links[count] = links[count - 1];
    }
    links[count] = link;
}

static void merge(const Link *from, int middle, int count, Link *to) {
    const Link *left = from;
    const Link *right = from + middle;
    while (left < from + middle && right < from + count) {
        bool second = right->value < left->value;
        *to++ = *(second ? right : left);
        right += second;
        left += !second;
    }
    bool second = left == from + middle;
    memcpy(to, second ? right : left,
           sizeof(Link) * (size_t)(second ? from + count - right : from + middle - left));
}

void links_sort(Search *search, Links *links) {
    int count = links->count;
    for (int i = 0; i < count; i++) {
        insert_in_order(links->items + i - i % FIRST_RUN, i % FIRST_RUN, links->items[i]);
    }
    search_spend(search, 3 * WORK_PER_MERGED_LINK * count);
    for (int run = FIRST_RUN; run < count; run *= 2) {
        Link *merged = SEARCH_ARRAY(search, Link, count);
        for (int at = 0; at < count; at += 2 * run) {
            merge(links->items + at, LESSER(run, count - at), LESSER(2 * run, count - at),
                  merged + at);
        }
        search_release(links->items);
        *links = (Links){merged, count, count};
        search_spend(search, WORK_PER_MERGED_LINK * count);
    }
}

/* Sorts only twice as many as are wanted at a time, so that most links are merely looked at. */
void links_keep_least(Search *search, Links *links, int most) {
    Links kept = {0};
    bool is_full = false;
    for (int i = 0; i < links->count; i++) {
        if (!is_full || links->items[i].value < kept.items[most - 1].value) {
            LIST_PUSH(search, &kept, links->items[i]);
        }
        if (kept.count == 2 * most || i == links->count - 1) {
            links_sort(search, &kept);
            kept.count = LESSER(kept.count, most);
            is_full = true;
        }
    }
    search_spend(search, WORK_PER_LOOK * links->count);
    search_release(links->items);
    *links = kept;
}
