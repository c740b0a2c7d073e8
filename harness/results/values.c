#include "harness/results/values.h"

#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#include "harness/util/alloc.h"
#include "harness/util/text.h"

/* The length of the UTF-8 character at the start of the text, or 0 if there is none. */
static size_t decode(const char *text, uint32_t *code)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    unsigned char lead = *text;
    *code = lead;
    if (lead < 0x80)
        return 1;
    if (lead < 0xc0 || lead >= 0xf8)
        return 0;
    size_t length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    *code &= 0x7f >> length;
    for (size_t i = 1; i < length; i++) {
        if ((text[i] & 0xc0) != 0x80)
            return 0;
        *code = *code << 6 | (text[i] & 0x3f);
    }
    bool surrogate = *code >= 0xd800 && *code <= 0xdfff;
    return *code < least[length] || *code > 0x10ffff || surrogate ? 0 : length;
}

static bool is_control(uint32_t code)
{
    return code < ' ' || (code >= 0x7f && code < 0xa0);
}

static char *escape(const char *text, bool controls_too)
{
    char *escaped = must_alloc(strlen(text) + 1, strlen("\\xNN")), *end = escaped;
    while (*text) {
        uint32_t code;
        size_t length = decode(text, &code);
        if (length && !(controls_too && is_control(code))) {
            end = mempcpy(end, text, length);
            text += length;
        } else {
            end += sprintf(end, *text == '\n' ? "\\n" : "\\x%02x", (unsigned char)*text);
            text++;
        }
    }
    return escaped;
}

char *printable(const char *text)
{
    return escape(text, true);
}

size_t text_width(const char *text)
{
    static locale_t unicode;
    if (!unicode)
        unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
    locale_t before = uselocale(unicode);
    size_t width = 0;
    while (*text) {
        uint32_t code;
        text += decode(text, &code) ?: 1;
        int columns = wcwidth((wchar_t)code);
        width += columns < 0 ? 1 : columns;
    }
    uselocale(before);
    return width;
}

json_t *json_text(const char *text)
{
    if (!text)
        return json_null();
    char *valid = escape(text, false);
    json_t *value = must_have(json_string(valid));
    free(valid);
    return value;
}

json_t *json_take_text(char *text)
{
    json_t *value = json_text(text);
    free(text);
    return value;
}

json_t *json_figure(double number)
{
    if (!isfinite(number))
        return json_null();
    bool whole = fabs(number) <= 0x1p53 && number == floor(number);
    return must_have(whole ? json_integer((json_int_t)number) : json_real(number));
}

void json_put(json_t *object, const char *name, json_t *value)
{
    char *valid = escape(name, false);
    if (json_object_set_new(object, valid, value) != 0)
        tmh_fatal("out of memory for \"%s\"", valid);
    free(valid);
}

const char *json_text_at(const json_t *object, const char *name)
{
    return json_string_value(json_object_get(object, name)) ?: "";
}

bool json_same_text(const json_t *first, const json_t *second, const char *name)
{
    return strcmp(json_text_at(first, name), json_text_at(second, name)) == 0;
}

double json_number_at(const json_t *object, const char *name)
{
    const json_t *member = json_object_get(object, name);
    return json_is_number(member) ? json_number_value(member) : NAN;
}

char *json_to_text(const json_t *value, size_t flags)
{
    /* With 17 digits, 0.2 would be written as 0.20000000000000001. */
    char *text = must_have(json_dumps(value, flags | JSON_REAL_PRECISION(15)));
    text_append(&text, "\n");
    return text;
}
