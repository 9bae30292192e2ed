/* Files of cities written as strings. Messages call them "f". NULL stands for the generator. */
#ifndef TESTS_SUPPORT_CITIES_H
#define TESTS_SUPPORT_CITIES_H

#include "store/cities.h"

/* A text, and what some message about it begins with or holds. */
typedef struct {
    const char *text;
    const char *message;
} CitiesCase;

Instance *cities_build(const char *text, InstanceChoice choice);
/* With m = 1, both texts give the same names, positions and distances. */
void cities_assert_same(const char *text, const char *clean);
/* Reading or building fails as the user's fault, with a message that begins with `message`. */
void cities_assert_refused(const char *text, InstanceChoice choice, const char *message);
/* The notes hold `note`; for "", there are none. */
void cities_assert_note(const char *text, const char *note);

#endif
