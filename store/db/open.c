/* Opening and closing a database.
 *
 * At rest it is one file with a rollback journal, which any tool opens, also in a read-only folder
 * or over a network. While `sim` writes on a local disk it is in WAL mode, so that readers and the
 * writer do not wait for each other and a commit does not wait for the disk. */
#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <linux/magic.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "sim/base/alloc.h"
#include "store/db/schema.h"

#define APPLICATION_ID "0x4d545350" /* "MTSP" */

enum {
    /* Where SQLite's file header keeps things. */
    HEADER_SIZE = 100,
    HEADER_JOURNAL_KIND = 18,
    HEADER_APPLICATION_ID = 68,
    /* A finished run is at stake once the database is open, so the wait is longer then. */
    OPEN_WAIT_MS = 10 * 1000,
    STORE_WAIT_MS = 60 * 1000,
    WAL_ATTEMPTS = 20,
    WAL_PAUSE_MS = 5,
    WHOLLY_CHECKED_BYTES = 64 << 20,
    ZFS_MAGIC = 0x2fc12fc1,
};

static void wait_for_locks(Database *database, int milliseconds) {
    const char *chosen = getenv("SIM_LOCK_WAIT");
    Duration wait = milliseconds * MILLISECOND;
    Error error;
    if (chosen != NULL && !duration_parse(chosen, &wait, &error)) {
        sql_refuse(database, ERROR_USER, "SIM_LOCK_WAIT: %s", error.message);
    }
    if (sql_ok(database)) {
        wait /= MILLISECOND;
        sqlite3_busy_timeout(database->handle, wait > INT_MAX ? INT_MAX : (int)wait);
    }
}

/* Through a URI, so that no character of a file's name means anything to SQLite. */
static void connect_to_file(Database *database, int flags, const char *parameters) {
    OWNED Buffer uri = {0};
    buffer_add(&uri, database->path[0] == '/' ? "file://" : "file:./");
    for (const char *c = database->path; *c != '\0'; c++) {
        unsigned char byte = (unsigned char)*c;
        buffer_printf(&uri, isalnum(byte) || byte == '/' ? "%c" : "%%%02x", byte);
    }
    buffer_add(&uri, parameters);
    flags |= SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX;
    if (sqlite3_open_v2(buffer_text(&uri), &database->handle, flags, NULL) != SQLITE_OK) {
        int cause = sqlite3_system_errno(database->handle);
        sql_refuse(database, ERROR_USER, "cannot open the database: %s",
                   cause != 0 ? strerror(cause) : sqlite3_errmsg(database->handle));
    } else {
        sqlite3_db_config(database->handle, SQLITE_DBCONFIG_DEFENSIVE, 1, NULL);
        sqlite3_db_config(database->handle, SQLITE_DBCONFIG_ENABLE_FTS3_TOKENIZER, 0, NULL);
    }
    wait_for_locks(database, OPEN_WAIT_MS);
}

/* Whether the folder that holds the file, or would hold it, exists but takes no new files. */
static bool folder_is_read_only(const char *path) {
    OWNED Buffer folder = {0};
    buffer_printf(&folder, "%.*s.", (int)(basename(path) - path), path);
    return access(buffer_text(&folder), W_OK) != 0 && errno != ENOENT && errno != ENOTDIR;
}

static void check_path(Database *database, DatabaseMode mode) {
    struct stat file;
    bool exists = stat(database->path, &file) == 0;
    if (strncmp(database->path, "file:", strlen("file:")) == 0) {
        sql_refuse(database, ERROR_USER,
                   "a database is named by its path, not by a URI; for a file of this name, put ./ "
                   "before it");
    } else if (strcmp(database->path, DATABASE_IN_MEMORY) == 0) {
        sql_refuse(database, ERROR_USER,
                   "a database in memory is gone when its command ends, so there is nothing to "
                   "read; for a file of this name, put ./ before it");
    } else if (exists && !S_ISREG(file.st_mode)) {
        sql_refuse(database, ERROR_USER, "this is %s, not a database",
                   S_ISDIR(file.st_mode) ? "a folder" : "a device or a pipe");
    } else if (!exists && errno == ENOENT && mode == DATABASE_READ) {
        sql_refuse(database, ERROR_USER, "no such database; 'sim run' and 'sim sweep' make one");
    } else if (!exists && mode == DATABASE_WRITE && folder_is_read_only(database->path)) {
        sql_refuse(database, ERROR_SYSTEM, "cannot make the database: its folder is read-only");
    }
}

/* Judges the file by its first bytes, before SQLite may roll back a journal that is not ours. They
 * are read through SQLite's descriptor, since closing another would drop this process's locks.
 * Returns whether the file is in WAL mode. */
static bool check_header(Database *database) {
    sqlite3_file *file = NULL;
    unsigned char header[HEADER_SIZE] = {0};
    if (!sql_ok(database) ||
        sqlite3_file_control(database->handle, "main", SQLITE_FCNTL_FILE_POINTER, &file) != 0) {
        return false;
    }
    struct stat status;
    off_t size = stat(database->path, &status) == 0 ? status.st_size : 0;
    if (size == 0) {
        return false;
    }
    file->pMethods->xRead(file, header, HEADER_SIZE, 0);
    if (memcmp(header, "SQLite format 3", sizeof "SQLite format 3") != 0) {
        sql_refuse(database, ERROR_USER, "this is not a database of sim, nor any SQLite file");
    } else if (size < HEADER_SIZE) {
        sql_refuse(database, ERROR_USER, "the database is corrupt: the file is cut short");
    } else if (memcmp(header + HEADER_APPLICATION_ID, "MTSP", 4) != 0) {
        sql_refuse(database, ERROR_USER, "this is an SQLite file, but not a database of sim");
    }
    return header[HEADER_JOURNAL_KIND] == 2;
}

static void read_format(Database *database) {
    int64_t format = sql_number(database, "PRAGMA user_version");
    if (format > schema_format()) {
        sql_refuse(database, ERROR_USER,
                   "a newer sim wrote this database (format %lld); this one reads up to format %d",
                   (long long)format, schema_format());
    }
    bool empty = sql_number(database, "SELECT count(*) FROM sqlite_master") == 0;
    if (format < 1 && !empty) {
        sql_refuse(database, ERROR_USER, "the database is corrupt: it has no format version");
    }
    database->format = empty ? 0 : (int)format;
}

static bool is_read_only(const Database *database) {
    return sql_ok(database) && (sqlite3_db_readonly(database->handle, "main") != 0 ||
                                folder_is_read_only(sqlite3_db_filename(database->handle, "main")));
}

static bool has_wal_file(const Database *database) {
    OWNED Buffer name = {0};
    buffer_printf(&name, "%s-wal", sqlite3_db_filename(database->handle, "main"));
    return access(buffer_text(&name), F_OK) == 0;
}

/* A reader asks for write access, where it can get it, only so that SQLite may undo the half
 * transaction of a writer that was killed. */
static void open_to_read(Database *database) {
    connect_to_file(database, SQLITE_OPEN_READWRITE, "");
    bool in_wal_mode = check_header(database) && sql_ok(database);
    bool has_log = in_wal_mode && has_wal_file(database);
    /* SQLite reads a file in WAL mode by making two files beside it, which a mere reader either
     * cannot make or cannot remove. With no log there, nobody is writing, and the file is read as
     * it is. */
    if (in_wal_mode && !has_log && is_read_only(database)) {
        sql_disconnect(database);
        connect_to_file(database, SQLITE_OPEN_READONLY, "?immutable=1");
    }
    sql_execute(database, "BEGIN");
    read_format(database);
    if (database->format == 0) {
        sql_refuse(database, ERROR_USER, "the database is empty");
    } else if (database->format < schema_format()) {
        sqlite3_db_config(database->handle, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, has_log, NULL);
        schema_overlay(database);
    }
    sql_execute(database, "PRAGMA query_only = ON");
}

/* Nothing is added to a damaged file. Of a large one, only the list of runs is read. */
static void check_pages(Database *database) {
    int64_t size =
        sql_number(database, "PRAGMA page_count") * sql_number(database, "PRAGMA page_size");
    sql_check_pages(database, size <= WHOLLY_CHECKED_BYTES ? "PRAGMA quick_check(1)"
                                                           : "PRAGMA quick_check(run)");
}

/* WAL needs memory that all users of the file share, so only disks known to be local get it. */
static bool suits_wal(const char *path) {
    static const uint32_t local[] = {
        EXT4_SUPER_MAGIC, XFS_SUPER_MAGIC, BTRFS_SUPER_MAGIC,     F2FS_SUPER_MAGIC,
        ZFS_MAGIC,        TMPFS_MAGIC,     OVERLAYFS_SUPER_MAGIC,
    };
    const char *chosen = getenv("SIM_WAL");
    if (chosen != NULL && chosen[0] != '\0') {
        return strcmp(chosen, "0") != 0;
    }
    struct statfs system;
    bool known = statfs(path, &system) == 0;
    for (int i = 0; known && i < COUNT_OF(local); i++) {
        if ((uint32_t)system.f_type == local[i]) {
            return true;
        }
    }
    return false;
}

static int note_wal(void *keeps_wal, int count, char **values, char **names) {
    (void)names;
    *(bool *)keeps_wal = count == 1 && values[0] != NULL && strcmp(values[0], "wal") == 0;
    return 0;
}

/* Either journal is correct, so a failure to change it is none of the user's concern. SQLite does
 * not wait for a lock here by itself. */
static void choose_journal(Database *database) {
    const char *change =
        suits_wal(database->path) ? "PRAGMA journal_mode = WAL" : "PRAGMA journal_mode = DELETE";
    sqlite3_busy_timeout(database->handle, OPEN_WAIT_MS / WAL_ATTEMPTS);
    for (int i = 0; i < WAL_ATTEMPTS && sqlite3_exec(database->handle, change, note_wal,
                                                     &database->keeps_wal, NULL) == SQLITE_BUSY;
         i++) {
        sqlite3_sleep(WAL_PAUSE_MS);
    }
    if (database->keeps_wal) {
        /* Only a log that is open keeps another `sim` from changing the journal back. */
        sql_execute(database, "PRAGMA synchronous = NORMAL; PRAGMA user_version");
    }
}

static bool open_to_write(Database *database, Error *error) {
    connect_to_file(database, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE, "");
    check_header(database);
    if (is_read_only(database)) {
        sql_refuse(database, ERROR_SYSTEM, "the database or its folder is read-only");
    }
    sql_execute(database, "BEGIN");
    read_format(database);
    check_pages(database);
    if (!sql_settle(database, error)) {
        return false;
    }
    /* A lock that would keep runs from being stored shows now, before any is made. */
    sql_execute(database, "BEGIN EXCLUSIVE");
    read_format(database);
    if (database->format < schema_format()) {
        sql_execute(database, "PRAGMA application_id = " APPLICATION_ID);
        schema_upgrade(database);
    }
    if (!sql_settle(database, error)) {
        return false;
    }
    choose_journal(database);
    wait_for_locks(database, STORE_WAIT_MS);
    return sql_settle(database, error);
}

static bool open_in_memory(Database *database, Error *error) {
    connect_to_file(database, SQLITE_OPEN_READWRITE, "?mode=memory");
    sql_execute(database, "PRAGMA temp_store = MEMORY; BEGIN");
    schema_upgrade(database);
    return sql_settle(database, error);
}

static bool open_file(Database *database, DatabaseMode mode, Error *error) {
    check_path(database, mode);
    if (!sql_settle(database, error)) {
        return false;
    }
    if (mode == DATABASE_WRITE) {
        return open_to_write(database, error);
    }
    open_to_read(database);
    return sql_settle(database, error);
}

Database *database_open(const char *path, DatabaseMode mode, Error *error) {
    if (path[0] == '\0') {
        error_set(error, ERROR_USER, "the database's name is empty");
        return NULL;
    }
    Database *database = NEW(Database);
    database->path = alloc_string(path);
    bool in_memory = mode == DATABASE_WRITE && strcmp(path, DATABASE_IN_MEMORY) == 0;
    if (!(in_memory ? open_in_memory(database, error) : open_file(database, mode, error))) {
        database_close(database);
        return NULL;
    }
    return database;
}

bool database_close(Database *database) {
    if (database == NULL) {
        return true;
    }
    bool shared = false;
    if (database->keeps_wal) {
        sqlite3_busy_timeout(database->handle, 0);
        sqlite3_exec(database->handle, "PRAGMA wal_checkpoint", NULL, NULL, NULL);
        shared = sqlite3_exec(database->handle, "PRAGMA journal_mode = DELETE", NULL, NULL, NULL) ==
                 SQLITE_BUSY;
    }
    sql_disconnect(database);
    free(database->path);
    free(database);
    return !shared;
}
