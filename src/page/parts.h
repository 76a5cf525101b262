/* What the files that write the page share. */
#pragma once

#include "page/page.h"

/* `text` is the user's, and stands between two pieces of markup. */
void page_add_escaped(Text *out, const char *before, const char *text, const char *after);

/* The whole source; of two versions, with their differences. */
void page_add_listing(Text *out, const Page *page);

/* What the script knows of the charts, as JSON. facts.js has the types. */
void page_add_facts(Text *out, const Page *page);
