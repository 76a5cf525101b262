/* The charts of a host's project, and which of them have a name. */
#pragma once

#include "host/host.h"
#include "project/history.h"

/* The first call reads them, so it has to come before one of them loses a name. */
HostCharts *host_charts(Host *host);
/* The one in this file. If it is not among them, it is added with these bytes. */
HostChart *host_chart_at(Host *host, const char *path, Slice bytes);
/* The charts as they were in a revision. */
HostCharts host_charts_then(Host *host, History *history);

/* Whether it may take the event, if only by `*`. */
bool chart_takes(const Chart *chart, Slice event);
bool host_chart_takes(const HostChart *chart, Slice event);
/* Whether its code may work out an event at or below the stem, and send that. */
bool host_chart_may_compute(const HostChart *chart, Slice stem);

/* Whether a use in this role can be of a name of this kind. */
bool role_fits(HostRole role, NameKind kind);
