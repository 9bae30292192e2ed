/* Study files: lines of KEY = VALUE or KEY: VALUE, [SECTION] and comments. */
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "sim/base/alloc.h"
#include "sim/base/buffer.h"
#include "sim/base/text.h"
#include "sim/base/words.h"
#include "sim/study/meter.h"
#include "sim/study/study.h"

#define LARGEST_FILE (4 * MEBIBYTE)
#define BLANKS " \t\v\f\r"

static const char *const command_line_only[] = {"json",  "dry-run", "shard",        "only",
                                                "slurm", "help",    "print-script", NULL};

typedef struct {
    Study *study;
    Section *section;
    int line;
    Error *error;
} Reader;

static bool is_comment_or_end(const char *text) {
    text += strspn(text, BLANKS);
    return *text == '\0' || *text == ';' || *text == '#';
}

static bool open_section(Reader *reader, char *line) {
    Study *study = reader->study;
    char *end = strchr(line, ']');
    if (end == NULL || !is_comment_or_end(end + 1)) {
        return USER_ERROR(reader->error, "a section starts with [NAME] on a line of its own");
    }
    *end = '\0';
    const char *name = values_trim(line + 1);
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

static bool find_key(const char *typed, Key *key, Error *error) {
    char name[128] = {0};
    typed += strspn(typed, "-");
    for (size_t i = 0; i < sizeof name - 1 && typed[i] != '\0'; i++) {
        name[i] = (char)(typed[i] == '_' ? '-' : typed[i]);
    }
    if (words_find(command_line_only, name) >= 0) {
        return USER_ERROR(error, "--%s belongs on the command line, not in a study file", name);
    }
    return key_choose(name, key, error);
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
    value[length] = '\0';
    values_trim(value);
    return value;
}

static bool set_value(Reader *reader, Key key, const char *value) {
    Error *error = reader->error;
    const Entry *earlier = &reader->section->entries[key];
    if (earlier->text != NULL && !key_adds_up(key)) {
        return USER_ERROR(error, "already given on line %d", earlier->line);
    }
    if (!key_is_axis(key) && key != KEY_DEPENDS && reader->section != &reader->study->shared) {
        return USER_ERROR(error, "it holds for the whole study, so put it before any section");
    }
    return key_check(key, value, error) &&
           section_set(reader->section, key, value, reader->line, error);
}

static bool read_pair(Reader *reader, char *line) {
    size_t name_length = strcspn(line, "=:");
    if (line[name_length] == '\0') {
        return USER_ERROR(reader->error, "expected KEY = VALUE, [SECTION] or a comment");
    }
    const char *text = line + name_length + 1;
    line[name_length] = '\0';
    const char *name = values_trim(line);
    Key key = key_find("param");
    OWNED Buffer whole = {0};
    if (strncasecmp(name, PARAM_PREFIX, strlen(PARAM_PREFIX)) == 0) {
        buffer_printf(&whole, "%s=", name + strlen(PARAM_PREFIX));
    } else if (!find_key(name, &key, reader->error)) {
        return false;
    }
    OWNED char *value = bare_value(text + strspn(text, BLANKS));
    buffer_add(&whole, value);
    bool set = set_value(reader, key, buffer_text(&whole));
    if (!set) {
        error_prefix(reader->error, "%s: ", key_name(key));
    }
    return set;
}

static bool read_line(Reader *reader, char *line) {
    plain_spaces(line);
    line = values_trim(line);
    return is_comment_or_end(line) ||
           (line[0] == '[' ? open_section(reader, line) : read_pair(reader, line));
}

static bool has_content(const Study *study) {
    for (int key = 0; key < key_count(); key++) {
        if (study->shared.entries[key].text != NULL) {
            return true;
        }
    }
    return study->sections.count > 0;
}

bool study_parse(Study *study, const char *path, const char *text, Error *error) {
    study->path = alloc_string(path);
    Reader reader = {.study = study, .section = &study->shared, .error = error};
    OWNED char *lines = alloc_string(text);
    bool read = true;
    for (char *rest = lines; read && rest != NULL;) {
        reader.line++;
        read = read_line(&reader, strsep(&rest, "\n"));
    }
    if (!read) {
        error_prefix(error, "%s:%d: ", path, reader.line);
        return false;
    }
    return has_content(study) || USER_ERROR(error, "%s: the study is empty", path);
}

bool study_read(Study *study, const char *path, Error *error) {
    OWNED Text text = {0};
    if (!text_read_file(path, LARGEST_FILE, &text, error)) {
        return false;
    }
    if (text.assumed_windows_1252) {
        meter_say("%s: not Unicode, so read as Windows-1252", text_file_name(path));
    }
    return study_parse(study, text_file_name(path), text.bytes, error);
}
