/* <send> and <cancel>. An event that only the host could deliver is observed, and goes no further. */
#include "sim/instance.h"

#define SCXML_PROCESSOR "http://www.w3.org/TR/scxml/#SCXMLEventProcessor"

/* Engines take a bare number for milliseconds. */
static bool read_delay(Acting acting, const char *delay, Micros *duration) {
    const Slice text = slice_trim(slice_of(delay ? delay : ""));
    *duration = 0;
    return text.length == 0 || duration_read(text, duration) ||
           duration_read(slice_of(arena_printf(acting.scratch, "%.*sms", SHOW(text))), duration);
}

static bool fail_to_send(Acting acting, const Event *event, const char *what, const char *value) {
    return raise_error(acting.instance, acting_offset(acting), "error.execution", event->fields.send_id,
                       slice_of(arena_printf(acting.scratch, "'%s' is no %s", value, what)));
}

static Instance *find_by_address(Instance *instance, const char *address) {
    if (strcmp(instance->address, address) == 0)
        return instance;
    Instance *found = NULL;
    for (const Invocation *each = instance->invocations; each && !found; each = each->next)
        found = each->child ? find_by_address(each->child, address) : NULL;
    return found;
}

/* Who gets an event. */
typedef struct {
    Instance *instance;
    bool is_seen; /* from outside. Hosts listen to what the chart at the top sends to itself */
} Recipient;

static Recipient recipient_of(const Event *event) {
    Instance *sender = event->instance;
    const char *target = event->target;
    if (event->is_for_host)
        return (Recipient){NULL, true};
    if (!target)
        return (Recipient){sender, !sender->parent};
    if (strcmp(target, "#_parent") == 0)
        return (Recipient){sender->parent, !sender->parent};
    const Invocation *invocation = invocation_named(sender, "#_", slice_of(target));
    if (invocation)
        return (Recipient){invocation->child, invocation->is_of_host};
    return (Recipient){find_by_address(sender->sim->world->top, target), false};
}

static void report_unreachable(const Event *event) {
    Arena scratch = {0};
    const char *cause =
        arena_printf(&scratch, "'%s' is sent to %s, where no chart runs", event->fields.name, event->target);
    raise_error(event->instance, event->offset, "error.communication", event->fields.send_id,
                slice_of(cause));
    arena_free(&scratch);
}

static void dispatch(const Event *event) {
    Instance *sender = event->instance;
    const uint32_t offset = event->offset;
    EventFields fields = event->fields;
    if (!event->is_for_host && event->target && strcmp(event->target, "#_internal") == 0) {
        raise_internal(sender, offset,
                       (EventFields){fields.name, "internal", fields.send_id, .data = fields.data});
        return;
    }
    const Recipient recipient = recipient_of(event);
    if (recipient.is_seen)
        observe(sender, HAPPENED_SENT, offset,
                (Happening){.index = recipient.instance != NULL,
                            .name = slice_of(fields.name),
                            .text = slice_of(fields.data ? fields.data : "")});
    if (recipient.instance && recipient.instance == sender->parent)
        fields.invoke_id = sender->invocation->id;
    if (recipient.instance && sender->phase != PHASE_CANCELLED)
        post_external(sender, offset, recipient.instance, fields);
    if (!recipient.instance && !recipient.is_seen)
        report_unreachable(event);
}

void deliver(Event *event) {
    Pool *pool = event->instance->sim->pool;
    dispatch(event);
    pool_free(pool, event);
}

static bool is_scxml_type(const char *type) {
    return !type || word_in_list(slice_of(type), "scxml " SCXML_PROCESSOR);
}

/* Other engines than those that run ECMAScript leave it to their host what a target means. */
static bool address_event(Acting acting, const char *type, Event *event) {
    event->target = event->target && *event->target ? event->target : NULL;
    const bool is_known = !event->target || strncmp(event->target, "#_", 2) == 0;
    event->is_for_host |= !is_scxml_type(type) || (!is_known && !acting.instance->script);
    if (!event->is_for_host && !is_known)
        return fail_to_send(acting, event, "target that the standard knows", event->target);
    if (!event->is_for_host && !event->fields.name)
        return fail_to_send(acting, event, "name of an event", "");
    event->fields.name = event->fields.name ? event->fields.name : type ? type : event->target;
    return true;
}

bool run_send(Acting acting) {
    Instance *instance = acting.instance;
    Event event = {
        .fields = {.type = "external", .origin = instance->address, .origin_type = SCXML_PROCESSOR},
        .instance = instance,
        .offset = acting_offset(acting)};
    const char *type = NULL;
    const char *delay = NULL;
    const struct {
        const char *attribute, **value;
        bool says_where; /* if that takes code which is not run, the event is the host's */
    } wanted[] = {{"event", &event.fields.name, false},
                  {"target", &event.target, true},
                  {"type", &type, true},
                  {"delay", &delay, false}};
    for (size_t i = 0; i < COUNT_OF(wanted); i++) {
        const Got got = get_string(acting, wanted[i].attribute, wanted[i].value);
        if (got == GOT_NO_CODE && wanted[i].says_where && event.fields.name)
            event.is_for_host = true;
        else if (got != GOT_VALUE)
            return got == GOT_NO_CODE && skip_action(acting);
    }
    const bool has_id = acting_text(acting, "id").at || acting_text(acting, "idlocation").at;
    event.fields.send_id = has_id ? get_id(acting, "send") : NULL;
    if ((has_id && !event.fields.send_id) || !get_payload(acting, &event.fields.data) ||
        !address_event(acting, type, &event))
        return false;
    Micros duration = 0;
    if (!read_delay(acting, delay, &duration))
        return instance->script ? fail_to_send(acting, &event, "delay", delay) : skip_action(acting);
    if (duration == 0) {
        dispatch(&event);
        return true;
    }
    World *world = instance->sim->world;
    event.due = world->scripts.now + duration;
    Event *timer = event_new(instance, acting_offset(acting), &event);
    if (timer)
        queue_insert_by_time(instance->sim, &world->timers, timer);
    return true;
}

bool run_cancel(Acting acting) {
    Instance *instance = acting.instance;
    const char *id = NULL;
    const Got got = get_string(acting, "sendid", &id);
    if (got == GOT_FAILURE)
        return false;
    if (got == GOT_NO_CODE || !id)
        return skip_action(acting);
    queue_drop(&instance->sim->world->timers, instance, id);
    return true;
}
