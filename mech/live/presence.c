#include "mech/live/presence.h"

#include "mech/live/orders.h"

void presence_start(LiveDay *day, int agent) {
    const Mechanism *mechanism = day->mechanism;
    Agent *self = &day->agents[agent - CENTRAL_AUTHORITY];
    agent_init(self, agent, NULL, mechanism, day->world);
    engine_add_agent(day->world->engine, agent,
                     agent == CENTRAL_AUTHORITY ? mechanism->authority : mechanism->salesman, self,
                     NO_CAUSE);
    day_radio(day, agent)->is_running = true;
    orders_tell(day, agent);
}

void presence_end(LiveDay *day, int agent) {
    if (day_radio(day, agent)->is_running) {
        day_radio(day, agent)->is_running = false;
        engine_dismiss_agent(day->world->engine, agent);
        agent_clear(&day->agents[agent - CENTRAL_AUTHORITY]);
    }
}
