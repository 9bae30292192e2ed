/* What a mechanism says of itself. A run stores it as a JSON object, and views read that:
 *
 *   {"live": false, "authority": true, "messages": {"ask": "call", "offer": "offer", ...}}
 *
 * with "bids_new_length": true where that holds (mechanism.h).
 * So they serve a mechanism that this program lacks, and guess nothing from names. */
#ifndef MECH_WORLD_DECLARATION_H
#define MECH_WORLD_DECLARATION_H

/* What a kind of message means. Runs store the names. */
typedef enum {
    MEANS_OTHER,
    MEANS_CALL,    /* asks for offers or bids */
    MEANS_OFFER,   /* puts up one of the sender's cities, or all of them, with or without prices */
    MEANS_BID,     /* names his prices, or claims an order */
    MEANS_PASS,    /* answers that he has nothing to offer */
    MEANS_REFUSAL, /* turns the receiver's offer away unheard */
    MEANS_AWARD,   /* tells the receiver what he gets */
    MEANS_END,     /* ends the sender's round, if no award has */
    MEANS_REPORT,  /* tells how the sender stands */
    MEANS_HEARTBEAT, /* brings no news but that he is there */
} MessageRole;
extern const char *const message_role_names[];

#endif
