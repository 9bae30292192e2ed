#include "mech/teamwork/book.h"

#include <math.h>

#include "mech/teamwork/links.h"
#include "sim/base/hash.h"
#include "sim/base/random.h"

enum { LEAST_SIZE = 16 };

typedef struct {
    Entry *slots; /* a hash table by city, at most half full */
    int size;     /* a power of two, or 0 */
    int count;
    Orders heard; /* less some that are not open */
} Book;

static void book_free(void *notes) {
    Book *book = notes;
    free(book->slots);
    orders_free(&book->heard);
}

static Book *book_of(const Agent *self) {
    return agent_notes(self, sizeof(Book), book_free);
}

/* The order's, or the empty one where it would go. */
static Entry *slot_of(const Book *book, const Order *order) {
    unsigned mask = (unsigned)book->size - 1;
    unsigned at = (unsigned)order->city * 2654435761U >> 8;
    while (book->slots[at & mask].order != NULL && book->slots[at & mask].order != order) {
        at++;
    }
    return &book->slots[at & mask];
}

static Duration closing_of(const Book *book, const Order *order) {
    const Entry *entry = book->size > 0 ? slot_of(book, order) : &(Entry){0};
    return entry->order != NULL ? entry->closed : NEVER;
}

static bool is_stale(const Agent *self, const Order *order, Duration closed) {
    Duration now = agent_now(self);
    return now > order->deadline || now - closed > links_memory(self->settings);
}

static void make_room(const Agent *self, Book *book) {
    book_open_orders(self);
    OWNED Entry *old = book->slots;
    book->count = 0;
    for (int i = 0; i < book->size; i++) {
        if (old[i].order != NULL && !is_stale(self, old[i].order, old[i].closed)) {
            old[book->count++] = old[i];
        }
    }
    for (book->size = LEAST_SIZE; book->size < 3 * book->count;) {
        book->size *= 2;
    }
    book->slots = NEW_ARRAY(Entry, book->size);
    for (int i = 0; i < book->count; i++) {
        *slot_of(book, old[i].order) = old[i];
    }
}

Entry *book_entry(const Agent *self, const Order *order) {
    Book *book = book_of(self);
    Entry *entry = book->size > 0 ? slot_of(book, order) : NULL;
    if (entry == NULL || entry->order == NULL) {
        if (2 * book->count >= book->size) {
            make_room(self, book);
        }
        entry = slot_of(book, order);
        *entry = (Entry){order, .closed = NEVER, .best = {INFINITY, NOBODY}};
        book->count++;
    }
    return entry;
}

bool book_hear(Agent *self, const Order *order) {
    Entry *entry = book_entry(self, order);
    if (entry->is_heard || entry->closed != NEVER || agent_now(self) > order->deadline) {
        return false;
    }
    entry->is_heard = true;
    Orders *heard = &book_of(self)->heard;
    APPEND(heard, order);
    for (int at = heard->count - 1; at > 0 && heard->items[at - 1]->city > order->city; at--) {
        heard->items[at] = heard->items[at - 1];
        heard->items[at - 1] = order;
    }
    return true;
}

void book_close(Agent *self, const Order *order) {
    Entry *entry = book_entry(self, order);
    entry->closed = earlier(entry->closed, agent_now(self));
}

bool book_is_open(const Agent *self, const Order *order) {
    return agent_now(self) <= order->deadline && closing_of(book_of(self), order) == NEVER;
}

bool book_remembers(const Agent *self, const Order *order) {
    Duration closed = closing_of(book_of(self), order);
    return closed != NEVER && !is_stale(self, order, closed);
}

const Orders *book_open_orders(const Agent *self) {
    Book *book = book_of(self);
    Duration now = agent_now(self);
    int kept = 0;
    for (int i = 0; i < book->heard.count; i++) {
        const Order *order = book->heard.items[i];
        book->heard.items[kept] = order;
        kept += now <= order->deadline && closing_of(book, order) == NEVER;
    }
    book->heard.count = kept;
    return &book->heard;
}

void book_prune(const Agent *self, Stops *list) {
    for (int at = list->count - 1; at >= 0; at--) {
        if (stop_takes(&list->items[at]) && !book_is_open(self, list->items[at].order)) {
            stops_remove(list, list->items[at].order);
        }
    }
}

double claim_rank(const Agent *self, const Order *order, int salesman) {
    return team_of(self)->draws_lots
               ? random_unit(&(Random){hash_int(hash_int(HASH_START, order->city), salesman)})
               : (double)salesman / self->salesmen;
}

bool claim_beats(const Agent *self, const Order *order, Claim claim, Claim rival) {
    return claim.bid < rival.bid ||
           (claim.bid == rival.bid && rival.salesman != NOBODY &&
            claim_rank(self, order, claim.salesman) < claim_rank(self, order, rival.salesman));
}
