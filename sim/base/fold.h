/* Text as people compare it, for names that were typed twice. */
#ifndef SIM_BASE_FOLD_H
#define SIM_BASE_FOLD_H

/* A copy, to be freed, that is the same for texts which differ only in letter case, in how accents
 * are encoded, in full-width forms, or in the kind of their spaces. It knows the common Latin,
 * Greek and Cyrillic letters, kana and Hangul. A table of our own makes it the same everywhere,
 * which the locale's would not. */
char *fold_text(const char *text);

#endif
