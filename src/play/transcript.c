/* A playback as a scenario that --test passes. */
#include "chart/tokens.h"
#include "play/playback.h"

bool can_be_written(Slice name) {
    for (Slice rest = name; rest.length;)
        if ((space_length(rest) && rest.at[0] != ' ') || steers_display(utf8_next(&rest)))
            return false;
    return name.length && name.at[0] != '#' && !slice_contains(name, " #");
}

/* For a state that has no id stands the nearest above it that has one. */
void text_add_active(Text *out, const Playback *playback) {
    const Chart *chart = library_chart(playback->setup.library);
    const Ids active = sim_active(playback->showing.sim);
    uint32_t last = ROOT;
    FOR_EACH (const uint32_t, state, active) {
        uint32_t named = is_atomic(state_at(chart, *state)) ? *state : ROOT;
        while (named != ROOT && !can_be_written(atom_slice(chart->atoms, state_at(chart, named)->id)))
            named = state_at(chart, named)->parent;
        if (named == ROOT || named == last)
            continue;
        text_printf(out, "%s%s", last == ROOT ? "" : " ", state_name(chart, named));
        last = named;
    }
}

static void write_outcome(Playback *playback) {
    Text *out = playback->setup.transcript;
    Text *active = &playback->showing.last_line;
    FOR_EACH (const Comment, comment, playback->episode.comments)
        if (!comment->is_expected)
            text_add_line(out, "# %s", comment->text);
    const Atoms *outward = playback->episode.outward;
    for (Atom event = 1; outward && event < atoms_count(outward); event++)
        text_printf(out, "sent %s\n", atom_string(outward, event));
    text_add_active(active, playback);
    if (active->length)
        text_printf(out, "in %s\n", text_string(active));
}

/* So a transcript that is played gives itself again. */
static bool is_written(const Playback *playback, const Cue *cue) {
    const Atoms *outward = playback->episode.outward;
    return cue->kind == CUE_IN ? slice_equal(cue->text, text_slice(&playback->showing.last_line))
                               : cue->kind == CUE_SENT && outward && atom_find(outward, cue->text);
}

void write_cue(Playback *playback, const Cue *cue) {
    Text *out = playback->setup.transcript;
    Text *last_line = &playback->showing.last_line;
    if (!out || (cue && is_written(playback, cue)))
        return;
    last_line->length = 0;
    if (cue && cue->kind == CUE_SCENARIO && playback->has_written)
        text_char(out, '\n');
    if (cue && (cue->kind != CUE_SCENARIO || cue->text.length || playback->has_written)) {
        cue_write(out, cue);
        text_char(out, '\n');
    }
    playback->has_written = true;
    if (cue_moves_chart(cue))
        write_outcome(playback);
}
