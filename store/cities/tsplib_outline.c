/* Finds the keywords and sections of a TSPLIB file, and splits them into words. */
#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "sim/base/words.h"
#include "store/cities/tsplib.h"

#define BLANKS " \t\f\v"

/* In the order of Keyword. */
static const char *const keywords[] = {
    "TYPE",
    "DIMENSION",
    "SALESMEN",
    "EDGE_WEIGHT_TYPE",
    "EDGE_WEIGHT_FORMAT",
    "NODE_COORD_SECTION",
    "EDGE_WEIGHT_SECTION",
    "DISPLAY_DATA_SECTION",
    "DEPOT_SECTION",
    "DEMAND_SECTION",
    "RELEASE_TIME_SECTION",
    "TIME_WINDOW_SECTION",
    NULL,
};
/* These change nothing, or nothing that the note on demands does not cover. */
static const char *const idle_keywords[] = {
    "NAME", "COMMENT", "CAPACITY", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE", "EOF", NULL,
};

typedef struct {
    CityFile *file;
    Outline *outline;
    Stretch *section; /* the one that is open, or NULL */
    Stretch ignored;  /* stands in for sections that are not read */
} Scan;

static bool is_space(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

bool tsplib_next_word(Stretch *stretch, Stretch *word) {
    const char *at = stretch->at;
    while (at != stretch->end && (is_space(*at) || *at == '#')) {
        stretch->line += *at == '\n';
        at += *at == '#' ? strcspn(at, "\n") : 1;
    }
    *word = (Stretch){.at = at, .line = stretch->line};
    while (at != stretch->end && !is_space(*at)) {
        at++;
    }
    stretch->at = word->end = at;
    return word->at != word->end;
}

Word tsplib_word(Stretch word) {
    Word result = {""};
    size_t length = word.at != NULL ? (size_t)(word.end - word.at) : 0;
    size_t kept = length < sizeof result.text ? length : sizeof result.text - sizeof "...";
    if (length > 0) {
        snprintf(result.text, sizeof result.text, "%.*s%s", (int)kept, word.at,
                 kept < length ? "..." : "");
    }
    return result;
}

bool tsplib_number(const CityFile *file, Stretch word, double *value, Error *error) {
    return file_read_number(word.at, (size_t)(word.end - word.at), value) ||
           FILE_ERROR(file, word.line, error, "'%s' is not a finite number",
                      tsplib_word(word).text);
}

/* The letters, digits and underscores at `at`. */
static Stretch name_at(const char *at, int line) {
    Stretch name = {.at = at, .end = at, .line = line};
    while (isalnum((unsigned char)*name.end) || *name.end == '_') {
        name.end++;
    }
    return name;
}

static bool names_section(const char *name) {
    const char *suffix = strrchr(name, '_');
    return suffix != NULL && strcasecmp(suffix, "_SECTION") == 0;
}

/* He and Hao's files have one line, "NAME EUC_2D M" or "NAME EUC_2D N M", above their nodes. */
static bool outline_short_form(const char *text, Outline *outline) {
    Stretch all = {text, text + strlen(text), 1};
    Stretch words[5];
    if (!tsplib_next_word(&all, &words[0])) {
        return false;
    }
    Stretch rest = {all.at, all.at + strcspn(all.at, "\n"), all.line};
    int count = 1;
    while (count < 5 && tsplib_next_word(&rest, &words[count])) {
        count++;
    }
    if (count < 3 || count > 4 || strcmp(tsplib_word(words[1]).text, "EUC_2D") != 0 ||
        !isdigit((unsigned char)*words[2].at)) {
        return false;
    }
    *outline = (Outline){.last_line = all.line};
    outline->of[KEYWORD_WEIGHT_TYPE] = words[1];
    outline->of[KEYWORD_DIMENSION] = count == 4 ? words[2] : (Stretch){0};
    outline->of[KEYWORD_SALESMEN] = words[count - 1];
    const char *end = strstr(rest.end, "\nEOF");
    outline->of[KEYWORD_COORDINATES] = (Stretch){rest.end, end != NULL ? end : all.end, all.line};
    return true;
}

/* A spreadsheet's title may well begin with "Name:", "Type:" or "Dimension:". */
bool tsplib_recognises(const char *text) {
    Outline outline;
    if (outline_short_form(text, &outline)) {
        return true;
    }
    for (const char *at = text; *at != '\0'; at += strcspn(at, "\n")) {
        at += strspn(at, BLANKS "\n");
        if (!isalpha((unsigned char)*at)) {
            continue;
        }
        Word name = tsplib_word(name_at(at, 0));
        if (words_find(keywords, name.text) > KEYWORD_SALESMEN ||
            strcmp(name.text, "DIMENSION") == 0 || strcmp(name.text, "TOUR_SECTION") == 0) {
            return true;
        }
    }
    return false;
}

static bool set_value(Scan *scan, Keyword key, const char *at, int line, Error *error) {
    Stretch value = name_at(at, line);
    if (key == KEYWORD_DIMENSION || key == KEYWORD_SALESMEN || value.at == value.end) {
        value.end = at + strcspn(at, BLANKS "\n(#");
    }
    Stretch *earlier = &scan->outline->of[key];
    if (value.at == value.end) {
        return key == KEYWORD_TYPE ||
               FILE_ERROR(scan->file, line, error, "%s has no value", keywords[key]);
    }
    if (earlier->at == NULL) {
        *earlier = value;
    }
    return file_same_label(tsplib_word(*earlier).text, tsplib_word(value).text) ||
           FILE_ERROR(scan->file, line, error, "%s is %s here, but %s on line %d", keywords[key],
                      tsplib_word(value).text, tsplib_word(*earlier).text, earlier->line);
}

static bool open_section(Scan *scan, Keyword key, Stretch body, Error *error) {
    scan->section = &scan->outline->of[key];
    if (scan->section->at != NULL) {
        return FILE_ERROR(scan->file, body.line, error, "a second %s; the first is on line %d",
                          keywords[key], scan->section->line);
    }
    *scan->section = body;
    return true;
}

static bool take_other_keyword(Scan *scan, const char *name, int line, Error *error) {
    if (strncasecmp(name, "FIXED_EDGES", strlen("FIXED_EDGES")) == 0) {
        return FILE_ERROR(scan->file, line, error, "%s: fixed edges are not supported", name);
    }
    if (strcasecmp(name, "EDGE_DATA_SECTION") == 0) {
        return FILE_ERROR(scan->file, line, error,
                          "%s: graphs with missing edges are not supported", name);
    }
    if (names_section(name)) {
        scan->section = &scan->ignored;
    }
    if (words_find(idle_keywords, name) < 0) {
        const char *meant = words_suggest(keywords, name);
        file_note(scan->file, line, "%s is ignored%s%s%s", name, meant ? "; did you mean " : "",
                  meant ? meant : "", meant ? "?" : "");
    }
    return true;
}

static bool take_data(Scan *scan, const char *at, const char *end, int line, Error *error) {
    if (scan->section != NULL) {
        scan->section->end = end;
    } else if (isdigit((unsigned char)at[strspn(at, "+-.")])) {
        return FILE_ERROR(scan->file, line, error, "numbers outside any section");
    } else {
        file_note(scan->file, line, "this line is ignored");
    }
    return true;
}

static bool take_line(Scan *scan, const char *at, const char *end, int line, Error *error) {
    if (!isalpha((unsigned char)*at)) {
        return take_data(scan, at, end, line, error);
    }
    Stretch word = name_at(at, line);
    Word name = tsplib_word(word);
    const char *value = word.end + strspn(word.end, BLANKS);
    bool has_colon = *value == ':' || *value == '=';
    value += has_colon ? 1 + strspn(value + 1, BLANKS) : 0;
    int key =
        strcasecmp(name.text, "VEHICLES") == 0 ? KEYWORD_SALESMEN : words_find(keywords, name.text);
    if (key < 0 && !has_colon && !names_section(name.text) &&
        words_find(idle_keywords, name.text) < 0 && strcasecmp(name.text, "FIXED_EDGES") != 0) {
        return take_data(scan, at, end, line, error);
    }
    scan->section = NULL;
    if (key < 0) {
        return take_other_keyword(scan, name.text, line, error);
    }
    if (key < KEYWORD_COORDINATES) {
        return set_value(scan, (Keyword)key, value, line, error);
    }
    /* Numbers may begin on the section's own line. Anything else there is a remark. */
    bool has_numbers = isdigit((unsigned char)value[strspn(value, "+-.")]);
    return open_section(scan, (Keyword)key, (Stretch){has_numbers ? value : end, end, line}, error);
}

/* Text copied from a web page has no-break spaces. */
static void plain_spaces(char *text) {
    while ((text = strstr(text, "\xc2\xa0")) != NULL) {
        *text++ = ' ';
        *text++ = ' ';
    }
}

bool tsplib_outline(CityFile *file, char *text, Outline *outline, Error *error) {
    plain_spaces(text);
    *outline = (Outline){0};
    if (outline_short_form(text, outline)) {
        return true;
    }
    Scan scan = {.file = file, .outline = outline};
    bool ended = false;
    const char *at = text;
    for (int line = 1; *at != '\0'; line++) {
        at += strspn(at, BLANKS);
        const char *end = at + strcspn(at, "\n");
        if (at != end && *at != '#') {
            if (ended && strncasecmp(at, "EOF", 3) != 0) {
                file_note(file, line, "what follows EOF is ignored");
                break;
            }
            ended = strncasecmp(at, "EOF", 3) == 0 && name_at(at, line).end == at + 3;
            outline->last_line = line;
            if (!take_line(&scan, at, end, line, error)) {
                return false;
            }
        }
        at = end + (*end == '\n');
    }
    return true;
}
