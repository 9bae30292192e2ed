/* Testing every pair of a group's contestants, and what follows from the tests. */
#ifndef SIM_VIEW_RANKING_H
#define SIM_VIEW_RANKING_H

#include "sim/view/report/statistics/group.h"

/* Puts the best first, and sets the tests, the letters, `ranked` and `tested_pairs`. */
void ranking_make(Group *group);

/* With fewer instances, none of so many tests can show a difference. */
int ranking_fewest_instances(int pairs);

/* "≫", ">", "≈", "<" or "≪"; "?" if the two share no instance. */
const char *ranking_sign(const Contestant *a, const Contestant *b);
/* Appends "centr_b ≫ auction_b > p2p_b ≈ cnp_b", if wanted with each one's letters. */
void ranking_line(Buffer *out, const Group *group, bool with_letters);

/* What the tests show of centr_b, beside the mechanisms that are not centres. */
typedef enum {
    STANDING_NONE,    /* it is absent, or they are */
    STANDING_LEVEL,   /* all have its results */
    STANDING_BEST,    /* it beats all but those that have its results */
    STANDING_WORST,   /* it loses to all but those */
    STANDING_BEATEN,  /* it loses to some */
    STANDING_UNCLEAR, /* it loses to none */
} Standing;
extern const char *const standing_names[];

Standing ranking_standing(const Group *group);
/* Whether it is the best or the worst together with another. */
bool ranking_is_tied(const Group *group);

#endif
