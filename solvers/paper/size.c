#include "solvers/paper/size.h"

double paper_rows(Model model, int cities, int groups) {
    double n = cities;
    switch (model) {
    case MODEL_ROUTE:
    case MODEL_OFFER:
    case MODEL_MTSP:
        return n * n;
    case MODEL_MTSP_S:
        return n * (n - 1) * groups + n + 1;
    case MODEL_CLUSTER:
        return ((n - 1) * (n - 2) / 2 + 2) * groups + n;
    default:
        return 0;
    }
}
