#include "sim/view/drawing/look.h"

#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/hash.h"

/* Okabe and Ito's colours without the yellow, then three of Paul Tol's. */
static const char *const colours[] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00",
                                      "#56b4e9", "#222222", "#882255", "#999933", "#332288"};

static const char *const markers[] = {
    "M-3.6 0a3.6 3.6 0 1 0 7.2 0a3.6 3.6 0 1 0-7.2 0z",
    "M-3.2-3.2h6.4v6.4h-6.4z",
    "M0-4.6L4.3 3.1H-4.3z",
    "M0-4.6L4.2 0L0 4.6L-4.2 0z",
    "M0 4.6L4.3-3.1H-4.3z",
    "M-1.4-4.2h2.8v2.8h2.8v2.8h-2.8v2.8h-2.8v-2.8h-2.8v-2.8h2.8z",
    "M0-2l2-2l2 2l-2 2l2 2l-2 2l-2-2l-2 2l-2-2l2-2l-2-2l2-2z",
    "M4.6 0L-3.1 4.3V-4.3z",
    "M-4.6 0L3.1 4.3V-4.3z",
};

static const char *const dashes[] = {"", "6,3", "1.5,3"};

/* In the order of the colours. After the one left over, the live mechanisms begin them again. */
static const char *const organisations[] = {"auction",  "cnp",   "p2p",    "norealloc", "clusterr",
                                            "clusters", "centr", "pair",   "ssi",       "",
                                            "dispatch", "cbba",  "switch", "grab",      "tender"};

Look look_of_depot(void) {
    return (Look){"#000000", "",
                  "M0-8L2.1-2.9L7.6-2.5L3.4 1.1L4.7 6.5L0 3.6L-4.7 6.5L-3.4 1.1L-7.6-2.5L-2.1-2.9z",
                  true};
}

Look look_of_salesman(int salesman) {
    /* Seven markers have no factor in common with ten colours and three dashes. */
    return (Look){colours[salesman % COUNT_OF(colours)],
                  dashes[salesman / COUNT_OF(colours) % COUNT_OF(dashes)], markers[salesman % 7],
                  false};
}

Look look_of_mechanism(const char *name, int variant) {
    static const char *const variants[] = {"10,3,2,3", "2,2", "12,4", "6,2,2,2,2,2"};
    size_t stem = strcspn(name, "_");
    bool selfish = strcmp(name + stem, "_s") == 0;
    bool twin = selfish || strcmp(name + stem, "_b") == 0 || name[stem] == '\0';
    /* A mechanism of the user's own gets the colour left over, and any marker. */
    int index =
        COUNT_OF(colours) - 1 + (int)(hash_text(HASH_START, name) % 1000003) * COUNT_OF(colours);
    const char *dash = dashes[2];
    for (int i = 0; twin && i < COUNT_OF(organisations); i++) {
        if (strlen(organisations[i]) == stem && strncmp(name, organisations[i], stem) == 0) {
            index = i;
            dash = i < COUNT_OF(colours) ? dashes[selfish] : "16,2";
        }
    }
    return (Look){colours[index % COUNT_OF(colours)],
                  variant > 0 ? variants[(variant - 1) % COUNT_OF(variants)] : dash,
                  markers[(index + variant) % COUNT_OF(markers)], selfish};
}
