/* Clustering: the salesmen send their cities to the central authority. She groups them until the
 * clock shows half of the limit at the latest, and sends her best groups, or with none the
 * endowment. They apply even if the total grows. Each salesman then routes his group. */
#include "mech/agents/market.h"
#include "mech/agents/salesman.h"

enum { GROUP = CITIES + 1 };
static const char *const signals[] = {"cities", "group", NULL};

enum { STARTING, WAITING, CLUSTERING, ROUTING, DONE };
static const char *const states[] = {"starting", "waiting", "clustering", "routing", "done", NULL};

static void route_group(Agent *self, const Message *group) {
    salesman_take_group(self, group->exchange, &group->cities);
}

static const Transition salesman_transitions[] = {
    TRANSITION(STARTING, WHEN_FREE, NULL, send_cities, WAITING),
    TRANSITION(WAITING, GROUP, NULL, route_group, ROUTING),
    TRANSITION(ROUTING, WHEN_FREE, NULL, NULL, DONE),
};

static void solve_groups(Agent *self, const Message *message) {
    (void)message;
    if (self->salesmen == 1 || self->salesmen == agent_instance(self)->n - 1) {
        return; /* there is one way to group them, the salesmen's numbers aside */
    }
    Duration deadline = self->settings->limit / 2;
    if (agent_now(self) > deadline) {
        agent_miss_deadline(self);
        return;
    }
    const ClusterRows *rows = self->mechanism->rules;
    market_divide(self, (Request){.model = MODEL_CLUSTER, .cluster_rows = *rows},
                  (CallTerms){.has_deadline = true, .deadline = deadline});
}

static void send_groups(Agent *self, const Message *message) {
    (void)message;
    market_send_shares(self, GROUP, agent_open_exchange(self, self->salesmen));
}

static const Transition authority_transitions[] = {
    TRANSITION(STARTING, WHEN_FREE, NULL, await_cities, WAITING),
    TRANSITION(WAITING, CITIES, NULL, note_reply, WAITING),
    TRANSITION(WAITING, WHEN_FREE, has_all_replies, solve_groups, CLUSTERING),
    TRANSITION(CLUSTERING, WHEN_FREE, NULL, send_groups, DONE),
};

static const Chart salesman = CHART("salesman", states, signals, salesman_transitions);
static const Chart authority = CHART("central authority", states, signals, authority_transitions);

static const ClusterRows rao = CLUSTER_RAO;
static const ClusterRows saglam = CLUSTER_SAGLAM;

#define CLUSTERING_MECHANISM(its_name, is_selfish, rows)                                           \
    {                                                                                              \
        .name = (its_name), .revision = 1, .in_paper = true, .selfish = (is_selfish),              \
        .watches_limit = true, .models = MODEL_BIT(MODEL_CLUSTER) | MODEL_BIT(MODEL_ROUTE),        \
        .salesman = &salesman, .authority = &authority, .rules = (rows),                           \
        .roles = {[CITIES] = MEANS_OFFER, [GROUP] = MEANS_AWARD},                                  \
    }

const Mechanism mechanism_clusterr_b = CLUSTERING_MECHANISM("clusterr_b", false, &rao);
const Mechanism mechanism_clusters_b = CLUSTERING_MECHANISM("clusters_b", false, &saglam);
const Mechanism mechanism_clusterr_s = CLUSTERING_MECHANISM("clusterr_s", true, &rao);
const Mechanism mechanism_clusters_s = CLUSTERING_MECHANISM("clusters_s", true, &saglam);
