#include "tests/support/cities.h"

#include <string.h>

#include "tests/support/unit.h"

static Instance *try_build(const char *text, const InstanceChoice *choice, Error *error) {
    if (text == NULL) {
        return instance_build(NULL, choice, error);
    }
    CityFile *file = city_file_parse("f", text, strlen(text), &(ReadOptions){0}, error);
    Instance *instance = file != NULL ? instance_build(file, choice, error) : NULL;
    city_file_free(file);
    return instance;
}

Instance *cities_build(const char *text, InstanceChoice choice) {
    Error error = {0};
    Instance *instance = try_build(text, &choice, &error);
    if (instance == NULL) {
        fail_msg("%s\nwas refused: %s", text, error.message);
    }
    return instance;
}

void cities_assert_same(const char *text, const char *clean) {
    Instance *actual = cities_build(text, (InstanceChoice){.m = 1});
    Instance *expected = cities_build(clean, (InstanceChoice){.m = 1});
    if (instance_hash(actual) != instance_hash(expected)) {
        fail_msg("%s\nwas not read like\n%s", text, clean);
    }
    for (int c = 0; c < actual->n; c++) {
        assert_string_equal(actual->cities[c].name, expected->cities[c].name);
    }
    instance_free(actual);
    instance_free(expected);
}

void cities_assert_refused(const char *text, InstanceChoice choice, const char *message) {
    Error error = {0};
    Instance *instance = try_build(text, &choice, &error);
    if (instance != NULL || strncmp(error.message, message, strlen(message)) != 0) {
        fail_msg("%.300s\nshould give: %s\nbut gave: %s", text, message, error.message);
    }
    assert_int_equal(error.kind, ERROR_USER);
}

void cities_assert_note(const char *text, const char *note) {
    Error error = {0};
    CityFile *file = city_file_parse("f", text, strlen(text), &(ReadOptions){0}, &error);
    const char *notes = file != NULL ? city_file_notes(file) : error.message;
    if (file == NULL || (*note == '\0' ? *notes != '\0' : strstr(notes, note) == NULL)) {
        fail_msg("%s\nshould note: %s\nbut gave: %s", text, note, notes);
    }
    city_file_free(file);
}
