#include "mech/agents/message.h"

#include "mech/world/detail.h"

Message message_copy(const Message *message) {
    Message copy = *message;
    copy.prices = bundles_copy(&message->prices);
    copy.cities = ints_copy(&message->cities);
    return copy;
}

void message_clear(Message *message) {
    if (message->free_body != NULL) {
        message->free_body(message->body);
    }
    bundles_free(&message->prices);
    ints_free(&message->cities);
    stops_free(&message->stops);
    *message = (Message){0};
}

static void describe_count(Buffer *fields, const char *key, int64_t value) {
    if (value != 0) {
        buffer_add(fields, ",\"");
        buffer_add(fields, key);
        buffer_add(fields, "\":");
        buffer_add_int(fields, value);
    }
}

static void describe_prices(Buffer *fields, const Bundles *prices, const int *city_numbers) {
    for (int i = 0; i < prices->count; i++) {
        buffer_add(fields, i == 0 ? ",\"prices\":[[" : ",[");
        detail_add_cities(fields, &prices->items[i].bundle, city_numbers);
        buffer_add(fields, ",");
        detail_add_real(fields, prices->items[i].price);
        buffer_add(fields, i == prices->count - 1 ? "]]" : "]");
    }
}

void message_describe(const Message *message, const int *city_numbers, Buffer *fields) {
    if (message->city != NO_CITY) {
        describe_count(fields, "city",
                       city_numbers != NULL ? city_numbers[message->city] : message->city);
        buffer_add(fields, ",\"length\":");
        detail_add_real(fields, message->length);
        buffer_add(fields, ",\"saving\":");
        detail_add_real(fields, message->saving);
        buffer_add(fields, message->only_city ? ",\"only_city\":true" : "");
    }
    describe_prices(fields, &message->prices, city_numbers);
    if (message->cities.count > 0) {
        buffer_add(fields, ",\"cities\":");
        detail_add_cities(fields, &message->cities, city_numbers);
    }
    describe_count(fields, "exchange", message->exchange);
    describe_count(fields, message->number.name, message->number.value);
}
