/* Writing JSON. `key` is NULL within an array. Commas are added as they fall due. */
#pragma once

#include "base/text.h"

/* For an opening bracket, or a literal. */
void json_raw(Text *out, const char *key, const char *json);
void json_number(Text *out, const char *key, uint32_t number);
void json_bool(Text *out, const char *key, bool value);
/* NULL is written as null. */
void json_string(Text *out, const char *key, const char *string);
