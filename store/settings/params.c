#include "store/settings/params.h"

#include <jansson.h>
#include <stdio.h>
#include <string.h>

#include "sim/base/buffer.h"
#include "sim/base/decimal.h"

#define NAME "%40[-A-Za-z0-9_]"

const char *param_read_name(Param *param, const char *text, Error *error) {
    int end = 0;
    if (sscanf(text, NAME "=%n", param->name, &end) == 1 && end > 0) {
        return text + end;
    }
    error_set(error, ERROR_USER,
              "'%.200s' is not NAME=VALUE, with a name of up to 40 letters, digits, _ and -", text);
    return NULL;
}

bool param_read_value(Param *param, const char *text, Error *error) {
    json_error_t fault;
    json_t *value = json_loads(text, JSON_DECODE_ANY, &fault);
    if (value == NULL && json_error_code(&fault) == json_error_numeric_overflow &&
        text[fault.position] == '\0') {
        return USER_ERROR(error, "the number %.200s is too large", text);
    }
    if (!json_is_number(value) && !json_is_boolean(value)) {
        json_decref(value);
        value = json_string(text);
    }
    /* Jansson would write 0.1 with 17 digits, and 1.0 otherwise than 1. */
    OWNED char *json = json_is_real(value)
                           ? alloc_string(decimal_exact(json_real_value(value)).text)
                           : json_dumps(value, JSON_ENCODE_ANY);
    json_decref(value);
    return json == NULL ? USER_ERROR(error, "the value is not UTF-8")
                        : snprintf(param->json, PARAMS_SIZE, "%s", json) < PARAMS_SIZE ||
                              USER_ERROR(error, PARAMS_TOO_LONG, PARAMS_SIZE - 1);
}

static int value_length(const char *json) {
    if (json[0] != '"') {
        return (int)strcspn(json, ",}");
    }
    int end = 1;
    while (json[end] != '"' && json[end] != '\0') {
        end += json[end] == '\\' && json[end + 1] != '\0' ? 2 : 1;
    }
    return end + (json[end] == '"');
}

void param_show(const char *json, char text[PARAMS_SIZE]) {
    int length = value_length(json);
    json_t *string = *json == '"' ? json_loadb(json, (size_t)length, JSON_DECODE_ANY, NULL) : NULL;
    snprintf(text, PARAMS_SIZE, "%.*s", length, string != NULL ? json_string_value(string) : json);
    json_decref(string);
}

bool params_next(const char **rest, Param *param) {
    int start = 0;
    if (sscanf(*rest, "%*1[{,]\"" NAME "\":%n", param->name, &start) != 1 || start == 0) {
        return false;
    }
    int length = value_length(*rest + start);
    snprintf(param->json, PARAMS_SIZE, "%.*s", length, *rest + start);
    *rest += start + length;
    return true;
}

static const char *bare(const char *name) {
    return strchr(name, '.') != NULL ? strchr(name, '.') + 1 : name;
}

/* Only a name's closing quote is followed by a colon, as a text's own quotes are escaped. */
const char *params_find(const char *params, const char *name) {
    char key[sizeof(Param){0}.name + 3];
    int length = snprintf(key, sizeof key, "\"%s\":", bare(name));
    const char *found = strstr(params, key);
    return found != NULL ? found + length : NULL;
}

static void add_member(Buffer *object, const char *name, const char *json) {
    if (json != NULL) {
        buffer_printf(object, "%c\"%s\":%.*s", object->length > 0 ? ',' : '{', name,
                      value_length(json), json);
    }
}

bool params_set(char params[PARAMS_SIZE], const char *name, const char *json) {
    OWNED Buffer object = {0};
    Param other;
    for (const char *rest = params; params_next(&rest, &other);) {
        int order = strcmp(other.name, bare(name));
        if (order >= 0) {
            add_member(&object, bare(name), json);
            json = NULL;
        }
        add_member(&object, other.name, order != 0 ? other.json : NULL);
    }
    add_member(&object, bare(name), json);
    buffer_add(&object, object.length > 0 ? "}" : "");
    if (object.length < PARAMS_SIZE) {
        memcpy(params, buffer_text(&object), object.length + 1);
    }
    return object.length < PARAMS_SIZE;
}
