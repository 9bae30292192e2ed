/* From a file's bytes to a CityFile. The content decides the format, not the name. */
#include "sim/base/alloc.h"
#include "sim/base/text.h"
#include "store/cities/csv.h"
#include "store/cities/json.h"
#include "store/cities/tsplib.h"

const char *const coordinates_names[] = {"plane", "degrees", NULL};

static bool read_format(CityFile *file, char *text, Error *error) {
    if (json_cities_recognise(text)) {
        return json_cities_read(file, text, error);
    }
    return tsplib_recognises(text) ? tsplib_read(file, text, error)
                                   : csv_cities_read(file, text, error);
}

/* Takes over `text`. */
static CityFile *parse(const char *name, Text *text, const ReadOptions *options, Error *error) {
    CityFile *file = NEW(CityFile);
    file->name = alloc_string(name);
    file->options = *options;
    file->options.columns = NULL;
    if (text->assumed_windows_1252) {
        file_note(file, 0,
                  "not UTF-8, so read as Windows-1252; if names look wrong, save as UTF-8");
    }
    bool read = wishes_parse(options->columns, &file->wishes, error) &&
                read_format(file, text->bytes, error);
    text_free(text);
    if (!read) {
        city_file_free(file);
        return NULL;
    }
    if (options->coordinates == COORDINATES_DEGREES && file->metric != METRIC_GREAT_CIRCLE) {
        file_note(file, 0, "--coordinates is ignored, since the file gives the distances");
    }
    file_note_doubts(file);
    return file;
}

CityFile *city_file_read(const char *path, const ReadOptions *options, Error *error) {
    Text text;
    if (!text_read_file(path, MAX_FILE_MEBIBYTES * MEBIBYTE, &text, error)) {
        return NULL;
    }
    return parse(text_file_name(path), &text, options, error);
}

CityFile *city_file_parse(const char *name, const void *bytes, size_t length,
                          const ReadOptions *options, Error *error) {
    Text text;
    if (!text_decode(name, bytes, length, MAX_FILE_MEBIBYTES * MEBIBYTE, &text, error)) {
        return NULL;
    }
    return parse(name, &text, options, error);
}

void city_file_free(CityFile *file) {
    if (file == NULL) {
        return;
    }
    for (int p = 0; p < file->places.count; p++) {
        free(file->places.items[p].name);
        free(file->places.items[p].id);
        free(file->places.items[p].owner);
        free(file->places.items[p].placed);
    }
    free(file->places.items);
    free(file->matrix);
    free(file->name);
    buffer_free(&file->notes);
    free(file);
}

const char *city_file_notes(const CityFile *file) {
    return file != NULL ? buffer_text(&file->notes) : "";
}
