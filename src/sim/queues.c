/* Events, and the lists in which they wait. */
#include "sim/instance.h"

Event *event_new(const Instance *instance, uint32_t offset, const Event *model) {
    Event copy = *model;
    copy.offset =
        copy.instance == instance ? offset : state_at(copy.instance->program->chart, ROOT)->extent.start;
    EventFields *f = &copy.fields;
    const char **strings[] = {&f->name, &f->send_id,  &f->origin, &f->invoke_id,
                              &f->data, &copy.target, &copy.cause};
    size_t size = sizeof copy;
    for (size_t i = 0; i < COUNT_OF(strings); i++)
        size += *strings[i] ? strlen(*strings[i]) + 1 : 0;
    Event *event = is_halted(instance->sim) ? NULL : take_memory(instance, offset, size);
    if (!event)
        return NULL;
    char *store = (char *)(event + 1);
    for (size_t i = 0; i < COUNT_OF(strings); i++) {
        const size_t length = *strings[i] ? strlen(*strings[i]) + 1 : 0;
        *strings[i] = length ? memcpy(store, *strings[i], length) : NULL;
        store += length;
    }
    *event = copy;
    return event;
}

void queue_push(Queue *queue, Event *event) {
    event->next = NULL;
    *(queue->last ? &queue->last->next : &queue->first) = event;
    queue->last = event;
}

Event *queue_pop(Queue *queue) {
    Event *event = queue->first;
    if (event)
        queue->first = event->next;
    if (!queue->first)
        queue->last = NULL;
    return event;
}

void queue_insert_by_time(Sim *sim, Queue *queue, Event *event) {
    if (!queue->last || queue->last->due <= event->due) {
        queue_push(queue, event);
        return;
    }
    Event **link = &queue->first;
    for (; (*link)->due <= event->due; sim->passed++)
        link = &(*link)->next;
    event->next = *link;
    *link = event;
}

void queue_drop(Queue *queue, const Instance *instance, const char *send_id) {
    Queue kept = {0};
    for (Event *event; (event = queue_pop(queue)); instance->sim->passed++) {
        const char *own_id = event->fields.send_id;
        if (event->instance == instance && (!send_id || (own_id && strcmp(own_id, send_id) == 0)))
            pool_free(instance->sim->pool, event);
        else
            queue_push(&kept, event);
    }
    *queue = kept;
}

void raise_internal(Instance *instance, uint32_t offset, EventFields fields) {
    Event *event = event_new(instance, offset, &(Event){.fields = fields, .instance = instance});
    if (event)
        queue_push(&instance->internal, event);
}

void post_external(const Instance *from, uint32_t offset, Instance *to, EventFields fields) {
    Event *event = event_new(from, offset, &(Event){.fields = fields, .instance = to});
    if (event)
        queue_push(&to->sim->world->external, event);
}
