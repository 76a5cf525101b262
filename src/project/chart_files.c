/* Only the start of a file is parsed. */
#include "project/chart_files.h"

#include "chart/chart.h"
#include "chart/encoding.h"
#include "chart/xml.h"

#include <strings.h>

bool is_chart_name(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, ".scxml") == 0;
}

static bool note_root(void *is_chart, const XmlElement *element) {
    *(bool *)is_chart = strcmp(element->name, "scxml") == 0;
    return false;
}

/* A chart that is faulty before its root still has to be reported, so there the text decides. */
bool bytes_are_chart(Slice bytes) {
    Arena scratch = {0};
    Diagnostics faults = {.arena = &scratch};
    Source *source = source_named(&scratch, "");
    source->bytes = bytes;
    bool is_chart = false;
    if (bytes.length && source_decode(source, &faults))
        xml_scan(source, &(XmlHandlers){.open = note_root}, &is_chart, &faults);
    is_chart |= diag_has_errors(&faults) && slice_contains(bytes, "<scxml");
    arena_free(&scratch);
    return is_chart;
}

bool file_is_chart(const char *path) {
    Arena scratch = {0};
    Slice bytes;
    const bool is_chart =
        file_read_regular(&scratch, path, INPUT_SIZE_LIMIT, &bytes) && bytes_are_chart(bytes);
    arena_free(&scratch);
    return is_chart;
}
