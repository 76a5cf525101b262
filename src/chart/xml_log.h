/* What the XML parser found, kept so that a second pass need not parse again. */
#pragma once

#include "base/atoms.h"
#include "chart/xml.h"

typedef struct XmlLog XmlLog;

/* NULL for a large text, where the memory would cost more than the second parse. All below take NULL. */
XmlLog *xml_log_new(const Source *source);
void xml_log_open(XmlLog *log, const XmlElement *element);
void xml_log_close(XmlLog *log, Span end_tag);
void xml_log_text(XmlLog *log, Slice text);
void xml_log_remark(XmlLog *log, Span span, bool is_comment);

/* A second pass over a source that is known to be well-formed. Text that is blank may be left out. */
void xml_scan_again(Source *source, const XmlLog *log, const XmlHandlers *handlers, void *reader);
