/* Text as people compare it, for names that were typed twice. */
#ifndef SIM_BASE_FOLD_H
#define SIM_BASE_FOLD_H

/* A copy, to be freed, that is the same for texts which differ only in letter case, in how accents
 * are encoded, in forms such as full-width letters and ligatures, in the kind of their spaces, or
 * in invisible characters. The locale has no bearing on it. */
char *fold_text(const char *text);

#endif
