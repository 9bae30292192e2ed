#include "sim/base/text.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <uniconv.h>
#include <unistr.h>

#include "sim/base/alloc.h"
#include "sim/base/buffer.h"
#include "sim/base/gzip.h"
#include "sim/base/utf8.h"

enum { CHUNK_SIZE = 1 << 16, DOS_END_OF_FILE = 0x1a };

typedef struct {
    const char *bytes;
    size_t length;
    const char *meaning;
} Signature;

/* A mark is one unit of its encoding. UTF-32LE's comes first, since it begins with UTF-16LE's. */
static const Signature byte_order_marks[] = {
    {"\xff\xfe\0\0", 4, "UTF-32LE"},
    {"\0\0\xfe\xff", 4, "UTF-32BE"},
    {"\xff\xfe", 2, "UTF-16LE"},
    {"\xfe\xff", 2, "UTF-16BE"},
    {NULL, 0, NULL},
};

static const Signature binary_formats[] = {
    {"PK\3\4", 4, "a spreadsheet or a zip archive; save it as CSV, or unpack it"},
    {"\xd0\xcf\x11\xe0", 4, "a spreadsheet; save it as CSV"},
    {"BZh91AY", 7, "packed with bzip2; unpack it, or use gzip"},
    {"\3757zXZ", 5, "packed with xz; unpack it, or use gzip"},
    {"\x28\xb5\x2f\xfd", 4, "packed with zstd; unpack it, or use gzip"},
    {"SQLite format 3", 15, "a database"},
    {NULL, 0, NULL},
};

static const Signature *find_signature(const Signature *table, const Buffer *data) {
    for (; table->bytes != NULL; table++) {
        if (data->length >= table->length &&
            memcmp(buffer_text(data), table->bytes, table->length) == 0) {
            return table;
        }
    }
    return NULL;
}

/* The length of the line end at `at`, or 0. Text mode on Windows turns CR LF into CR CR LF. */
static size_t line_end_length(const char *at) {
    if (at[0] != '\r') {
        return at[0] == '\n';
    }
    return at[1] == '\n' ? 2 : at[1] == '\r' && at[2] == '\n' ? 3 : 1;
}

static size_t line_at(const Buffer *data, size_t offset) {
    size_t line = 1;
    for (size_t at = 0; at < offset;) {
        size_t length = line_end_length(buffer_text(data) + at);
        line += length > 0;
        at += length > 0 ? length : 1;
    }
    return line;
}

static void replace(Buffer *data, Buffer replacement) {
    buffer_free(data);
    *data = replacement;
}

static bool too_large(const char *name, size_t limit, Error *error) {
    return USER_ERROR(error, "%s: the file is over the limit of %zu MiB, unpacked", name,
                      limit / MEBIBYTE);
}

static bool unpack(const char *name, Buffer *data, size_t limit, Error *error) {
    if (!gzip_recognises(data)) {
        return true;
    }
    Buffer content = {0};
    GzipVerdict verdict = gzip_unpack(data, limit, &content);
    replace(data, content);
    if (verdict == GZIP_TOO_LARGE) {
        return too_large(name, limit, error);
    }
    return verdict == GZIP_WHOLE ||
           USER_ERROR(error, "%s:%zu: the gzip stream is %s", name, line_at(data, data->length),
                      verdict == GZIP_CUT ? "cut short" : "damaged");
}

/* `unit` is the bytes of a zero in the encoding. The library would drop half a character at the
 * end in silence, so a zero is added, which also ends the text. */
static bool convert(const char *name, Buffer *data, const char *encoding, size_t unit,
                    Error *error) {
    bool whole = data->length % unit == 0;
    buffer_append(data, &(uint32_t){0}, unit);
    size_t size = 0;
    uint8_t *bytes = u8_conv_from_encoding(encoding, iconveh_error, data->bytes, data->length, NULL,
                                           NULL, &size);
    if (bytes == NULL && errno != EILSEQ) {
        return SYSTEM_ERROR(error, "%s: cannot decode %s: %s", name, encoding, strerror(errno));
    }
    replace(data, bytes != NULL ? (Buffer){(char *)bytes, size - 1, size} : (Buffer){0});
    return (bytes != NULL && whole) ||
           USER_ERROR(error, "%s: this is not valid %s; save the file as UTF-8", name, encoding);
}

static bool has_multibyte_character(const char *text) {
    uint32_t code = 0;
    while (*text != '\0' && utf8_read(text, &code) < 2) {
        text++;
    }
    return *text != '\0';
}

static bool to_utf8(const char *name, Buffer *data, bool *assumed_windows_1252, Error *error) {
    const Signature *format = find_signature(binary_formats, data);
    if (format != NULL) {
        return USER_ERROR(error, "%s:1: this is not text but %s", name, format->meaning);
    }
    const Signature *mark = find_signature(byte_order_marks, data);
    if (mark != NULL && !convert(name, data, mark->meaning, mark->length, error)) {
        return false;
    }
    const char *text = buffer_text(data);
    if (strlen(text) < data->length) {
        return USER_ERROR(error,
                          "%s:%zu: a zero byte: the file is damaged or is not text, or it is "
                          "UTF-16 without a byte-order mark and must be saved as UTF-8",
                          name, line_at(data, strlen(text)));
    }
    const char *stray = (const char *)u8_check((const uint8_t *)text, data->length);
    if (stray != NULL && has_multibyte_character(text)) {
        return USER_ERROR(error,
                          "%s:%zu: neither UTF-8 nor Windows-1252 throughout; save it as UTF-8",
                          name, line_at(data, (size_t)(stray - text)));
    }
    *assumed_windows_1252 = stray != NULL;
    return stray == NULL || convert(name, data, "Windows-1252", 1, error);
}

/* Also drops byte-order marks, which joined files have at the start of any line. */
static size_t unify_line_ends(char *text) {
    char *out = text;
    for (const char *in = text; *in != '\0';) {
        size_t length = line_end_length(in);
        if (length > 0) {
            *out++ = '\n';
            in += length;
        } else if (*in == '\xef' && in[1] == '\xbb' && in[2] == '\xbf') {
            in += 3;
        } else {
            *out++ = *in++;
        }
    }
    if (out > text && out[-1] == DOS_END_OF_FILE) {
        out--;
    }
    *out = '\0';
    return (size_t)(out - text);
}

/* Takes the bytes out of `data`, unless it fails. */
static bool decode(const char *name, Buffer *data, size_t limit, Text *text, Error *error) {
    if (!unpack(name, data, limit, error) ||
        !to_utf8(name, data, &text->assumed_windows_1252, error)) {
        return false;
    }
    text->bytes = data->bytes != NULL ? data->bytes : alloc_string("");
    text->length = unify_line_ends(text->bytes);
    *data = (Buffer){0};
    return true;
}

static bool read_stream(const char *name, FILE *stream, size_t limit, Buffer *data, Error *error) {
    struct stat status;
    if (fstat(fileno(stream), &status) == 0 && (uintmax_t)status.st_size > limit) {
        return too_large(name, limit, error);
    }
    char chunk[CHUNK_SIZE];
    for (size_t length = 0; (length = fread(chunk, 1, sizeof chunk, stream)) > 0;) {
        if (data->length + length > limit) {
            return too_large(name, limit, error);
        }
        buffer_append(data, chunk, length);
    }
    return !ferror(stream) || USER_ERROR(error, "%s: %s", name, strerror(errno));
}

bool text_read_file(const char *path, size_t limit, Text *text, Error *error) {
    *text = (Text){0};
    const char *name = text_file_name(path);
    bool is_stdin = strcmp(path, "-") == 0;
    FILE *stream = is_stdin ? stdin : fopen(path, "rb");
    if (stream == NULL) {
        return USER_ERROR(error, "%s: %s", name, strerror(errno));
    }
    OWNED Buffer data = {0};
    bool read = read_stream(name, stream, limit, &data, error);
    if (!is_stdin) {
        fclose(stream);
    }
    return read && decode(name, &data, limit, text, error);
}

bool text_decode(const char *name, const void *bytes, size_t length, size_t limit, Text *text,
                 Error *error) {
    *text = (Text){0};
    if (length > limit) {
        return too_large(name, limit, error);
    }
    OWNED Buffer data = {0};
    buffer_append(&data, bytes, length);
    return decode(name, &data, limit, text, error);
}

void text_free(Text *text) {
    free(text->bytes);
    *text = (Text){0};
}

const char *text_file_name(const char *path) {
    return strcmp(path, "-") == 0 ? "stdin" : path;
}

bool text_is_utf8(const char *text) {
    return u8_check((const uint8_t *)text, strlen(text)) == NULL;
}

static bool steers_terminal(uint32_t code) {
    bool control = code < 0x20 || (code >= 0x7f && code < 0xa0);
    return control || (code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
}

char *text_printable(const char *text) {
    Buffer result = {0};
    buffer_add(&result, "");
    while (*text != '\0') {
        uint32_t code = 0;
        int length = utf8_read(text, &code);
        if (length > 0 && !steers_terminal(code)) {
            buffer_append(&result, text, (size_t)length);
        } else if (*text == '\n' || *text == '\t') {
            buffer_add(&result, *text == '\n' ? "\\n" : "\\t");
        } else if (length > 1) {
            buffer_printf(&result, "\\u%04x", code);
        } else {
            buffer_printf(&result, "\\x%02x", (unsigned char)*text);
        }
        text += length > 0 ? length : 1;
    }
    return result.bytes;
}
