/* A study as it was written: the text given for each key, on the command line, in each section of
 * a study file, and before the file's first section. The first of those three counts. */
#ifndef SIM_STUDY_STUDY_H
#define SIM_STUDY_STUDY_H

#include "sim/base/alloc.h"
#include "sim/study/keys.h"

enum { MAX_SECTIONS = 1000 };

typedef struct {
    char *text; /* NULL if not given. Several sbatch options have a line each */
    Values all; /* every text that was given, since a file's name may hold a line break */
    int line;   /* in the study file; 0 for the command line */
} Entry;

typedef struct {
    char *name;
    int line;
    Entry entries[MOST_KEYS];
} Section;

/* {0} is a study with no file and no options. */
typedef struct {
    char *path;
    Section command_line;
    Section shared;
    LIST_OF(Section) sections;
} Study;

/* Both check every key and value, and report "file:line: cause". study_parse takes UTF-8 with "\n"
 * for line ends, and reads no file. The caller frees the study whatever the result. */
bool study_read(Study *study, const char *path, Error *error);
bool study_parse(Study *study, const char *path, const char *text, Error *error);
void study_free(Study *study);

/* Replaces the key's text; one that adds up joins those before it. */
bool section_set(Section *section, Key key, const char *text, int line, Error *error);

/* The entry that counts, or NULL. `section` may be NULL. A generator overrides the files of a
 * weaker place, and is otherwise used only where there is no file. */
const Entry *study_entry(const Study *study, const Section *section, Key key);
/* Puts the entry's place before the error's message. Returns false. */
bool study_blame(const Study *study, const Entry *entry, Key key, Error *error);
/* A path from this entry, as seen from the working directory. The caller frees it. */
char *study_path(const Study *study, const Entry *entry, const char *path);

/* Every combination of the parameters' values, each as Settings.params has it; none if there are no
 * parameters. For each name, the strongest place counts. */
bool study_params(const Study *study, const Section *section, bool lists, Values *all,
                  Error *error);

/* Reads the keys that hold for the whole study. */
bool study_choices(const Study *study, Choices *choices, Error *error);
/* The database's path. The caller frees it. */
char *study_database(const Study *study, const char *fallback);

#endif
