#include "mech/teamwork/facts.h"

#include "sim/kernel/trace.h"

enum { LEAST_SIFTED = 16 };

static void append(Facts *facts, Fact fact) {
    APPEND(facts, fact);
    if (fact.status != NULL) {
        status_hold(fact.status);
    }
}

Facts *facts_add(Facts *facts, Fact fact, FactTest *holds, const void *context) {
    fact.serial = facts != NULL ? facts->items[facts->count - 1].serial + 1 : 1;
    bool is_word = fact.status != NULL && !fact.status->is_list;
    fact.agent = is_word ? fact.status->agent : NOBODY;
    fact.number = is_word ? fact.status->number : 0;
    if (facts == NULL || facts->count > 2 * facts->sifted + LEAST_SIFTED) {
        Facts *old = facts;
        facts = NEW(Facts);
        for (int i = 0; old != NULL && i < old->count; i++) {
            if (holds(context, &old->items[i])) {
                append(facts, old->items[i]);
            }
        }
        facts->holders = 1;
        facts->sifted = facts->count;
        facts_release(old);
    }
    append(facts, fact);
    return facts;
}

void facts_release(Facts *facts) {
    if (facts != NULL && --facts->holders == 0) {
        for (int i = 0; i < facts->count; i++) {
            status_release(facts->items[i].status);
        }
        free(facts->items);
        free(facts);
    }
}
