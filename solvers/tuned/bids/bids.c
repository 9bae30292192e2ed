#include "solvers/models.h"

void tuned_allocate(Search *search, const Instance *instance, const Request *request) {
    paper_allocate(search, instance, request);
}

void tuned_assign(Search *search, const Instance *instance, const Request *request) {
    paper_assign(search, instance, request);
}
