#include "mech/run/negotiation.h"

#include "sim/base/alloc.h"

Agent *negotiation_open(World *world, const Mechanism *mechanism, const Matter *matter, int cause) {
    world->matter = *matter;
    world->opened = engine_now(world->engine);
    world->outcome = RUN_FINISHED;
    world->ledger = ledger_new(world->engine, matter, world->settings->objective);
    Plan endowment = plan_endowment(matter->instance);
    Agent *agents = NEW_ARRAY(Agent, endowment.m + 1);
    for (int id = CENTRAL_AUTHORITY; id < endowment.m; id++) {
        Agent *agent = &agents[id - CENTRAL_AUTHORITY];
        const Chart *chart = id == CENTRAL_AUTHORITY ? mechanism->authority : mechanism->salesman;
        agent_init(agent, id, id == CENTRAL_AUTHORITY ? NULL : &endowment.routes[id], mechanism,
                   world);
        if (chart != NULL) {
            engine_add_agent(world->engine, id, chart, agent, cause);
        }
    }
    plan_free(&endowment);
    return agents;
}

Plan negotiation_close(World *world, Agent *agents) {
    engine_dismiss_agents(world->engine);
    Plan plan = ledger_close(world->ledger);
    world->ledger = NULL;
    for (int i = 0; i <= plan.m; i++) {
        agent_clear(&agents[i]);
    }
    free(agents);
    return plan;
}
