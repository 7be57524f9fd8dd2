/* A VST3 editor talks to its plugin in messages, which it is the host's job to make. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "../vst3.h"

#include "travesty/host.h"

enum { MAX_ATTRIBUTES = 8, MAX_NAME = 32 };

typedef struct {
    char name[MAX_NAME];
    void *bytes;
    size_t size;
} Attribute;

typedef struct {
    v3_attribute_list *functions;
    Attribute attributes[MAX_ATTRIBUTES];
} List;

typedef struct {
    struct v3_message *functions;
    char id[MAX_NAME];
    List list;
} Message;

static Attribute *find(List *list, const char *name) {
    Attribute *attribute = list->attributes;
    while (attribute->bytes && strcmp(attribute->name, name) != 0)
        assert(++attribute < list->attributes + MAX_ATTRIBUTES);
    return attribute;
}

static v3_result set(List *list, const char *name, const void *bytes, size_t size) {
    Attribute *attribute = find(list, name);
    snprintf(attribute->name, MAX_NAME, "%s", name);
    attribute->bytes = memcpy(realloc(attribute->bytes, size), bytes, size);
    attribute->size = size;
    return V3_OK;
}

static v3_result get(List *list, const char *name, void *bytes, size_t size) {
    const Attribute *attribute = find(list, name);
    if (!attribute->bytes || attribute->size > size)
        return V3_FALSE;
    memcpy(bytes, attribute->bytes, attribute->size);
    return V3_OK;
}

static v3_result set_int(void *list, const char *name, int64_t value) {
    return set(list, name, &value, sizeof value);
}

static v3_result get_int(void *list, const char *name, int64_t *value) {
    return get(list, name, value, sizeof *value);
}

static v3_result set_float(void *list, const char *name, double value) {
    return set(list, name, &value, sizeof value);
}

static v3_result get_float(void *list, const char *name, double *value) {
    return get(list, name, value, sizeof *value);
}

static v3_result set_string(void *list, const char *name, const int16_t *text) {
    size_t length = 0;
    while (text[length++])
        ;
    return set(list, name, text, length * sizeof *text);
}

static v3_result get_string(void *list, const char *name, int16_t *text, uint32_t size) {
    return get(list, name, text, size);
}

static const char *get_id(void *message) {
    return ((Message *)message)->id;
}

static void set_id(void *message, const char *id) {
    snprintf(((Message *)message)->id, MAX_NAME, "%s", id);
}

static v3_attribute_list **get_list(void *message) {
    return &((Message *)message)->list.functions;
}

/* DPF keeps no second reference to a message. */
static uint32_t free_message(void *message) {
    for (int index = 0; index < MAX_ATTRIBUTES; index++)
        free(((Message *)message)->list.attributes[index].bytes);
    free(message);
    return 0;
}

static v3_result make_message(void *, v3_tuid, v3_tuid id, void **made) {
    static v3_attribute_list list = {.set_int = set_int,
                                     .get_int = get_int,
                                     .set_float = set_float,
                                     .get_float = get_float,
                                     .set_string = set_string,
                                     .get_string = get_string};
    static struct v3_message functions = {{.unref = free_message}, get_id, set_id, get_list};
    assert(v3_tuid_match(id, v3_message_iid));
    Message *message = *made = malloc(sizeof *message);
    *message = (Message){&functions, .list.functions = &list};
    return V3_OK;
}

static v3_result find_application(void *host, const v3_tuid id, void **found) {
    *found = v3_tuid_match(id, v3_host_application_iid) ? host : NULL;
    return *found ? V3_OK : V3_NO_INTERFACE;
}

uint32_t uncounted(void *) {
    return 1;
}

static v3_result name_host(void *, v3_str_128 name) {
    memcpy(name, u"test", sizeof u"test");
    return V3_OK;
}

struct v3_funknown **host_application(void) {
    static struct v3_host_application functions = {
        {find_application, uncounted, uncounted}, name_host, make_message};
    static struct v3_host_application *host = &functions;
    return (struct v3_funknown **)&host;
}
