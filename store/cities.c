#include "store/cities.h"

#include <stddef.h>

Instance *instance_build(const CityFile *file, const InstanceChoice *choice, Error *error) {
    int n = choice->n != 0 ? choice->n : 37;
    int m = choice->m != 0 ? choice->m : 4;
    if (file != NULL || n < 2 || n > MAX_CITIES || m < 1 || m >= n || m > MAX_SALESMEN) {
        error_set(error, ERROR_USER, "cannot make %d cities for %d salesmen", n, m);
        return NULL;
    }
    return generate_instance(choice->generator, n, m, choice->number);
}
