#include "solvers/models.h"

void tuned_longest(Search *search, const Instance *instance, const Request *request) {
    (request->sizes != NULL ? tuned_mtsp_s : tuned_mtsp)(search, instance, request);
    search_settle(search);
}
