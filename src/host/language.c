#include "host/language.h"

#include "base/file.h"

static const struct {
    Language language;
    const char *endings;
} languages[] = {
    {LANGUAGE_CPP, "cpp h c cc hpp cxx hh hxx c++ h++ inl ipp tpp cppm ixx ino m mm"},
    {LANGUAGE_QML, "qml"},
    {LANGUAGE_JAVASCRIPT, "js ts mjs cjs mts cts jsx tsx vue svelte html htm xhtml"},
    {LANGUAGE_JAVA, "java kt kts groovy scala jsp"},
    {LANGUAGE_SLASHED, "cs go rs swift dart php d zig json"},
    {LANGUAGE_HASHED, "py pyw rb sh bash pl pm tcl coffee ex exs jl r yaml yml toml"},
    {LANGUAGE_LUA, "lua"},
    {LANGUAGE_PROSE, "md markdown txt rst adoc qdoc tex log patch diff svg xml"},
};

Language language_of(const char *path) {
    char ending[16];
    const char *dot = strrchr(path_name(path), '.');
    const size_t length = dot ? strlen(dot + 1) : 0;
    if (length == 0 || length > sizeof ending)
        return LANGUAGE_UNKNOWN;
    for (size_t i = 0; i < length; i++)
        ending[i] = to_lower(dot[i + 1]);
    for (size_t i = 0; i < COUNT_OF(languages); i++)
        if (word_in_list((Slice){ending, length}, languages[i].endings))
            return languages[i].language;
    return LANGUAGE_UNKNOWN;
}
