/* Study files. inih splits each line into a key and a value. Sections are opened by the reader
 * that feeds it, as inih cuts long names and does not report an empty section. */
#include <ctype.h>
#include <ini.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/text.h"
#include "sim/base/words.h"
#include "sim/study/meter.h"
#include "sim/study/study.h"

#define LARGEST_FILE (4 * MEBIBYTE)
#define BLANKS " \t\v\f"

static const char *const command_line_only[] = {"json",  "dry-run", "shard",        "only",
                                                "slurm", "help",    "print-script", NULL};

typedef struct {
    Study *study;
    Section *section;
    const char *rest;
    int line;
    bool failed;
    Error *error;
} Reader;

static bool is_comment_or_end(const char *text) {
    text += strspn(text, BLANKS);
    return *text == '\0' || *text == ';' || *text == '#';
}

static void trim_end(char *text, size_t length) {
    while (length > 0 && isspace((unsigned char)text[length - 1])) {
        length--;
    }
    text[length] = '\0';
}

static bool open_section(Reader *reader, char *line) {
    Study *study = reader->study;
    char *end = strchr(line, ']');
    if (end == NULL || !is_comment_or_end(end + 1)) {
        return USER_ERROR(reader->error, "a section starts with [NAME] on a line of its own");
    }
    char *name = line + 1 + strspn(line + 1, BLANKS);
    trim_end(name, (size_t)(end - name));
    if (*name == '\0') {
        return USER_ERROR(reader->error, "the section has no name");
    }
    for (int i = 0; i < study->sections.count; i++) {
        if (strcmp(study->sections.items[i].name, name) == 0) {
            return USER_ERROR(reader->error, "the section [%.200s] already began on line %d", name,
                              study->sections.items[i].line);
        }
    }
    if (study->sections.count == MAX_SECTIONS) {
        return USER_ERROR(reader->error, "a study may have at most %d sections", MAX_SECTIONS);
    }
    APPEND(&study->sections, (Section){.name = alloc_string(name), .line = reader->line});
    reader->section = &study->sections.items[study->sections.count - 1];
    return true;
}

/* Text pasted from a page has no-break spaces. They are kept only from the first quote on. */
static void plain_spaces(char *line) {
    const char *quote = line + strcspn(line, "\"'");
    for (const char *from = line; *from != '\0'; from++) {
        bool no_break = from < quote && from[0] == '\xc2' && from[1] == '\xa0';
        *line++ = (char)(no_break ? ' ' : *from);
        from += no_break;
    }
    *line = '\0';
}

/* Like fgets, without the indentation that inih would take for a continuation. */
static char *next_line(char *line, int size, void *context) {
    Reader *reader = context;
    if (*reader->rest == '\0' || reader->failed) {
        return NULL;
    }
    reader->line++;
    int length = (int)strcspn(reader->rest, "\n");
    snprintf(line, (size_t)size, "%.*s", length, reader->rest);
    reader->rest += length + (reader->rest[length] == '\n');
    plain_spaces(line);
    const char *start = line + strspn(line, BLANKS "\r");
    memmove(line, start, strlen(start) + 1);
    trim_end(line, strlen(line));
    if (line[0] == '[') {
        reader->failed = !open_section(reader, line);
        line[0] = '\0';
    }
    return line;
}

static bool find_key(const char *typed, Key *key, Error *error) {
    char name[128] = {0};
    typed += strspn(typed, "-");
    for (size_t i = 0; i < sizeof name - 1 && typed[i] != '\0'; i++) {
        name[i] = (char)(typed[i] == '_' ? '-' : typed[i]);
    }
    if (words_find(command_line_only, name) >= 0) {
        return USER_ERROR(error, "--%s belongs on the command line, not in a study file", name);
    }
    static const char *const letters[] = {"n", "m", "j", NULL};
    static const Key lettered[] = {KEY_SIZE, KEY_SALESMEN, KEY_JOBS};
    int found = words_find(letters, name);
    if (found >= 0) {
        *key = lettered[found];
        return true;
    }
    bool known = words_choose(key_names, "key", name, &found, error);
    *key = (Key)found;
    return known;
}

/* Takes off a pair of quotes, or else a comment that follows a blank. */
static char *bare_value(const char *text) {
    const char *close = *text == '"' || *text == '\'' ? strchr(text + 1, *text) : NULL;
    if (close != NULL && is_comment_or_end(close + 1)) {
        char *value = alloc_string(text + 1);
        value[close - text - 1] = '\0';
        return value;
    }
    char *value = alloc_string(text);
    size_t length = 0;
    while (value[length] != '\0' && !((value[length] == ';' || value[length] == '#') &&
                                      (length == 0 || isspace((unsigned char)text[length - 1])))) {
        length++;
    }
    trim_end(value, length);
    return value;
}

static bool set_value(Reader *reader, Key key, const char *value) {
    Error *error = reader->error;
    const Entry *earlier = &reader->section->entries[key];
    if (earlier->text != NULL && key != KEY_SBATCH) {
        return USER_ERROR(error, "already given on line %d", earlier->line);
    }
    if ((int)key >= GRID_AXES && reader->section != &reader->study->shared) {
        return USER_ERROR(error, "it holds for the whole study, so put it before any section");
    }
    Values values;
    if (!key_parse(key, value, key != KEY_CITIES, &values, error)) {
        return false;
    }
    values_free(&values);
    return section_set(reader->section, key, value, reader->line, error);
}

static int take_pair(void *context, const char *section, const char *name, const char *text) {
    (void)section;
    Reader *reader = context;
    Key key = KEY_COUNT;
    reader->failed = !find_key(name, &key, reader->error);
    if (!reader->failed) {
        char *value = bare_value(text);
        reader->failed = !set_value(reader, key, value);
        free(value);
        if (reader->failed) {
            error_prefix(reader->error, "%s: ", key_names[key]);
        }
    }
    return !reader->failed;
}

static bool has_content(const Study *study) {
    for (int key = 0; key < KEY_COUNT; key++) {
        if (study->shared.entries[key].text != NULL) {
            return true;
        }
    }
    return study->sections.count > 0;
}

bool study_parse(Study *study, const char *path, const char *text, Error *error) {
    study->path = alloc_string(path);
    /* Debian's inih takes these at run time. One buffer holds a line of any length. */
    ini_max_line = ini_initial_alloc = (int)strnlen(text, LARGEST_FILE) + 3;
    ini_use_stack = ini_allow_multiline = ini_allow_inline_comments = ini_allow_bom = false;
    ini_stop_on_first_error = true;

    Reader reader = {.study = study, .section = &study->shared, .rest = text, .error = error};
    int bad_line = ini_parse_stream(next_line, &reader, take_pair, &reader);
    if (bad_line < 0) {
        alloc_fail();
    }
    if (bad_line > 0 && !reader.failed) {
        error_set(error, ERROR_USER, "expected KEY = VALUE, [SECTION] or a comment");
    }
    if (bad_line > 0 || reader.failed) {
        error_prefix(error, "%s:%d: ", path, reader.line);
        return false;
    }
    return has_content(study) || USER_ERROR(error, "%s: the study is empty", path);
}

bool study_read(Study *study, const char *path, Error *error) {
    Text text;
    if (!text_read_file(path, LARGEST_FILE, &text, error)) {
        return false;
    }
    if (text.assumed_windows_1252) {
        meter_say("%s: not Unicode, so read as Windows-1252", text_file_name(path));
    }
    bool parsed = study_parse(study, text_file_name(path), text.bytes, error);
    text_free(&text);
    return parsed;
}
