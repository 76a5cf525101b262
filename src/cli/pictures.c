/* With --keep-current, a picture that is already right is read instead of drawn. */
#include "cli/pictures.h"

#include "base/file.h"

bool pictures_add(Figure *figure, const Options *options, const char *input, Outputs *outputs,
                  Diagnostics *diagnostics) {
    Arena *arena = diagnostics->arena;
    if (options->svg) {
        figure->fingerprint = figure_fingerprint(arena, figure);
        Output output = output_for(arena, options->svg, input, slice_of(""), false);
        const bool is_current = options->draw.keeps_current && !path_is_standard_output(output.path) &&
                                file_read(arena, output.path, INPUT_SIZE_LIMIT, &output.bytes) == 0 &&
                                svg_has_fingerprint(arena, output.bytes, figure->fingerprint);
        if (!is_current && !draw_svg(arena, figure, &options->draw, &output.bytes, diagnostics))
            return false;
        PUSH(arena, *outputs, output);
    }
    if (options->dot)
        PUSH(arena, *outputs, output_for(arena, options->dot, input, draw_dot(arena, figure), false));
    return true;
}
