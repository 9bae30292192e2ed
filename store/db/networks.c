/* Networks of roads, each stored once. The database keeps the last one that it loaded, since the
 * next run is likely to share it, and preparing it takes long. */
#include <string.h>

#include "store/db/parts.h"
#include "store/roads.h"

int64_t networks_store(Database *database, const Roads *roads) {
    Statement find = sql_statement(database, "SELECT network_id FROM network WHERE hash = ?");
    sql_bind_hash(&find, roads->hash);
    if (sql_next(&find)) {
        return sql_int64(&find);
    }
    OWNED Buffer packed = {0};
    roads_pack(roads, &packed);
    Statement insert = sql_statement(database, "INSERT INTO network (hash, packed) VALUES (?, ?)");
    sql_bind_hash(&insert, roads->hash);
    sql_bind_blob(&insert, &packed);
    sql_run(&insert);
    int64_t id = sqlite3_last_insert_rowid(database->handle);
    insert = sql_statement(database, "INSERT INTO network_node VALUES (?, ?, ?)");
    for (int node = 0; node < roads->nodes.count; node++) {
        sql_bind_int(&insert, id);
        sql_bind_int(&insert, node);
        sql_bind_text(&insert, roads->nodes.items[node].name);
        sql_run(&insert);
    }
    return id;
}

/* No checksum covers the names that the views show, so they are compared with the packed ones. */
static bool has_names(Database *database, int64_t id, const Roads *roads) {
    Statement rows = sql_statement_for(
        database, "SELECT node, name FROM network_node WHERE network_id = ? ORDER BY node", id);
    int count = 0;
    bool same = true;
    for (; sql_next(&rows); count++) {
        same = same && count < roads->nodes.count && sql_int(&rows) == count &&
               strcmp(sql_text(&rows), roads->nodes.items[count].name) == 0;
    }
    return same && count == roads->nodes.count;
}

Roads *networks_load(Database *database, int64_t instance_id) {
    Statement row = sql_statement_for(database,
                                      "SELECT network_id, hash, packed FROM instance JOIN network "
                                      "USING (network_id) WHERE instance_id = ?",
                                      instance_id);
    if (!sql_next(&row)) {
        return NULL;
    }
    int64_t id = sql_int64(&row);
    uint64_t hash = sql_hash(&row);
    if (database->roads == NULL || database->roads->hash != hash) {
        size_t length = 0;
        const void *bytes = sql_blob(&row, &length);
        Roads *roads = roads_unpack(bytes, length, &(Error){0});
        if (roads == NULL || roads->hash != hash || !has_names(database, id, roads)) {
            roads_free(roads);
            return NULL;
        }
        roads_free(database->roads);
        database->roads = roads;
    }
    database->roads->sharers++;
    return database->roads;
}
