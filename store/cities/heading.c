#include "store/cities/heading.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/fold.h"
#include "sim/base/words.h"

enum { MOST_HEADINGS = 32, FIRST_YIELDING = 5 };

/* In the order of their ranks. */
static const char *const known[COLUMN_ROLES][MOST_HEADINGS] = {
    [COLUMN_X] = {"x", "xcoord", "xcoordinate", "coordx", "xpos", "posx", "easting"},
    [COLUMN_Y] = {"y", "ycoord", "ycoordinate", "coordy", "ypos", "posy", "northing"},
    [COLUMN_LONGITUDE] = {"longitude", "lon", "lng", "long", "longitudedeg", "londeg"},
    [COLUMN_LATITUDE] = {"latitude", "lat", "latitudedeg", "latdeg"},
    [COLUMN_FROM] = {"from", "origin", "source", "src", "input"},
    [COLUMN_TO] = {"to", "destination", "target", "dest", "dst"},
    [COLUMN_SALESMAN] = {"salesman", "salesmen", "salesperson", "salesmanid",
                         "salesmanname", [FIRST_YIELDING] = "driver", "drivername", "driverid",
                         "courier", "courierid", "vehicle", "vehicleid"},
    [COLUMN_NAME] = {"name", "cityname", "stopname", "customername", "label", "stop", "customer",
                     "place", "location", "site", "address", "city", "town"},
    [COLUMN_ID] = {"id", "cityid", "stopid", "customerid", "nodeid", "node", "no", "custno",
                   "number", "index"},
    [COLUMN_PLACED] = {"placed",        "placedat",       "placementtime", "placeds",
                       "placedtime",    "timeplaced",     "orderplaced",   "orderplacedat",
                       "ordertime",     "ordered",        "orderedat",     "timeordered",
                       "orderdatetime", "ordertimestamp", "release",       "releasetime",
                       "time",          "created",        "createdat",     "creationtime",
                       "requested",     "requestedat",    "requesttime",   "received",
                       "receivedat",    "timestamp",      "datetime"},
    [COLUMN_DATE] = {"date", "orderdate", "placeddate", "dateplaced", "createddate", "day",
                     "orderday"},
    [COLUMN_READY] = {"ready", "readytime", "readyat", "readys", "timeready", "foodready",
                      "pickupready"},
    [COLUMN_PREPARATION] = {"preparation", "preparationtime", "preparationmin",
                            "preparationminutes", "preparations", "prep", "preptime", "prepmin",
                            "prepminutes"},
    [COLUMN_PROMISED] = {"promised", "promisedat", "promisedby", "promisedtime", "promiseds"},
    [COLUMN_DEADLINE] = {"deadline", "deadlineat", "deadlinetime", "deadlines"},
    [COLUMN_PROMISED_WITHIN] = {"promisedwithin", "promisedwithins", "promisedwithinmin",
                                "promisedwithinminutes"},
    [COLUMN_DROPOFF] = {"dropoff", "dropoffname", "dropoffid", "dropoffsite"},
    [COLUMN_PICKUP] = {"pickup", "pickupname", "pickupid", "restaurant", "restaurantname",
                       "restaurantid", "store", "storeid", "merchant", "merchantid", "kitchen"},
    [COLUMN_ON] = {"on", "ontime", "ons", "shiftstart", "shifton", "starttime", "clockin", "start",
                   "begin"},
    [COLUMN_OFF] = {"off", "offtime", "offs", "shiftend", "shiftoff", "endtime", "clockout", "end",
                    "until", "finish"},
    [COLUMN_SPEED] = {"speed", "speedkmh", "speedkph", "speedmph", "speedms", "travelspeed", "kmh",
                      "mph"},
    [COLUMN_CAPACITY] = {"capacity", "maxorders", "cap"},
    [COLUMN_WAGE] = {"wage", "wages", "hourlywage", "wageperhour"},
    [COLUMN_PLACE] = {"startplace", "startlocation", "startsat", "home", "base"},
};

const char *heading_main(ColumnRole role) {
    return known[role][0] != NULL ? known[role][0] : role_names[role];
}

static int role_of(const char *word, int *rank) {
    for (int role = 0; role < COLUMN_ROLES; role++) {
        if ((*rank = words_find(known[role], word)) >= 0) {
            return role;
        }
    }
    return NO_ROLE;
}

/* Its folded words up to any bracket, with one space after each. A capital may begin a word. */
static void split_words(const char *cell, char *words, size_t size) {
    char spaced[200];
    size_t length = 0;
    for (; *cell != '\0' && length + 3 < sizeof spaced; cell++) {
        spaced[length++] = *cell;
        if (islower((unsigned char)cell[0]) && isupper((unsigned char)cell[1])) {
            spaced[length++] = ' ';
        }
    }
    spaced[length] = '\0';
    OWNED char *folded = fold_text(spaced);
    length = 0;
    for (const char *at = folded; *at != '\0' && length + 2 < size; at++) {
        if (length > 0 && (*at == '(' || *at == '[')) {
            break;
        }
        if (strncmp(at, "\xc2\xb0", 2) == 0) {
            at++; /* a degree sign */
        } else if (isalnum((unsigned char)*at) || (unsigned char)*at >= 0x80) {
            words[length++] = *at;
        } else if (length > 0 && words[length - 1] != ' ') {
            words[length++] = ' ';
        }
    }
    words[length] = '\0';
}

static void extend(char *text, size_t size, const char *word) {
    size_t length = strlen(text);
    snprintf(text + length, size - length, "%s", word);
}

Heading heading_read(const char *cell) {
    Heading heading = {.word_role = NO_ROLE};
    char words[sizeof heading.text];
    split_words(cell, words, sizeof words);
    char *rest = words;
    for (const char *word = NULL; (word = strsep(&rest, " ")) != NULL;) {
        extend(heading.text, sizeof heading.text, word);
        int role = role_of(word, &heading.rank);
        /* In from_lat, the coordinate counts. */
        bool outranks = heading.word_role == NO_ROLE ||
                        (heading.word_role >= COLUMN_FROM && role < COLUMN_FROM);
        if (role != NO_ROLE && role <= COLUMN_TO && outranks) {
            heading.word_role = role;
            snprintf(heading.rest, sizeof heading.rest, "%.*s",
                     (int)(strlen(heading.text) - strlen(word)), heading.text);
        } else {
            extend(heading.rest, sizeof heading.rest, word);
        }
    }
    heading.role = role_of(heading.text, &heading.rank);
    heading.yields = heading.role == COLUMN_SALESMAN && heading.rank >= FIRST_YIELDING;
    return heading;
}

bool heading_has(const char *cell, const char *const *beginnings) {
    char words[100] = " ";
    split_words(cell, words + 1, sizeof words - 2);
    extend(words, sizeof words, " ");
    for (const char *at = words; at != NULL; at = strchr(at + 1, ' ')) {
        for (int i = 0; beginnings[i] != NULL; i++) {
            if (strncmp(at + 1, beginnings[i], strlen(beginnings[i])) == 0) {
                return true;
            }
        }
    }
    return false;
}

bool heading_equals(const char *cell, const char *wished) {
    Heading a = heading_read(cell);
    return strcmp(cell, wished) == 0 ||
           (a.text[0] != '\0' && strcmp(a.text, heading_read(wished).text) == 0);
}
