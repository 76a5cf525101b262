"""Seeded charts that invoke others, inline and from files, and are run with their own code.

They also have computed targets and event names, guards and actions that fail, nested finals, and regions that compete.
Each chart has only some of these, so that many commands are proved. An event that the host does not send leads only
to a later state, so each run comes to rest. Each state starts a line, which is how a finding is traced to it.
"""
import random
from xml.sax.saxutils import quoteattr

HOST_EVENTS = ["go", "go.fast", "stop", "key"]
OWN_EVENTS = ["tick", "ping", "ready", "result"]
MAIN = "main.scxml"
FEATURES = "inline file target event-name guard action question local final regions script".split()
NAMES_IN_PIECES = ["'ti' + 'ck'", "In('s' +"]
SCRIPT = "function isThere() { return In('s1'); }\nfunction twice() { return 2 * n; }\n"


def element(tag, inside="", **attributes):
    spelt = "".join(f" {name}={quoteattr(value)}" for name, value in attributes.items() if value)
    return f"<{tag}{spelt}>{inside}</{tag}>" if inside else f"<{tag}{spelt}/>"


def log(code):
    return element("log", expr=code)


def state(name, inside="", tag="state"):
    return "\n" + element(tag, inside, id=name)


def arc(event, target="", actions="", cond=""):
    return element("transition", actions, event=event, cond=cond, target=target)


def document(variables, body):
    data = "".join(element("data", id=name, expr=value) for name, value in variables.items())
    inside = element("datamodel", data) + body
    return element(
        "scxml", inside, xmlns="http://www.w3.org/2005/07/scxml", version="1.0", datamodel="ecmascript"
    )


class Generator:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.features = {FEATURES[seed % len(FEATURES)], *self.random.sample(FEATURES, 2)}
        self.ids = [f"s{i}" for i in range(5)]
        self.files = {}
        self.asides = []
        self.on_way_out = ""
        # Whether the code names states, events and data only in full, as --trust-code vouches.
        self.is_trustworthy = True
        # Where one action follows another that may fail, little can be folded.
        self.way_in_chance, self.way_out_chance = self.random.choice([(0.6, 0), (0, 0.6), (0.4, 0.3)])
        self.on_way_in = {name: self.actions(self.way_in_chance) for name in [*self.ids, "rest"]}

    def pick(self, usual, **by_feature):
        """One of `usual`, or half of the time one that a feature of this chart brings."""
        special = [
            c for name, own in by_feature.items() if name.replace("_", "-") in self.features for c in own
        ]
        choice = self.random.choice(special if special and self.random.random() < 0.5 else usual)
        self.is_trustworthy &= not any(piece in choice for piece in NAMES_IN_PIECES)
        return choice

    def action(self):
        name = self.random.choice(self.ids)
        return self.pick(
            [
                log(f"'did {self.random.randrange(9)}'"),
                log(f"'{name} tick n'"),
                log("'n is ' + n"),
                element("assign", location="n", expr="(n + 1) % 5"),
                element("raise", event="tick"),
            ],
            action=[
                log("'fails ' + n.none.more"),
                log("null") + element("raise", event="tick"),
                element("assign", location="nowhere.n", expr="1"),
                element("send", event="tick", target="nowhere"),
            ],
            question=[log(f"'there ' + In('{name}')")] * 5 + [log(f"'there ' + In('s' + {name[1]})")],
            event_name=[
                element("send", eventexpr="n % 2 ? 'tick' : 'other'"),
                element("send", eventexpr="next"),
                element("if", log("'by key'"), cond="_event && _event.name == 'key'"),
                element("send", eventexpr="'ti' + 'ck'"),
            ],
            local=[log("'own is ' + own")],
            script=[log("'there ' + isThere()"), log("'twice ' + twice()")],
        )

    def actions(self, chance):
        return "".join(self.action() for _ in range(2) if self.random.random() < chance)

    def way(self, event, target, on_way_out="", cond=""):
        return arc(event, target, on_way_out + self.actions(0.03) + self.on_way_in.get(target, ""), cond)

    def later(self, name):
        return self.random.choice([*self.ids[self.ids.index(name) + 1 :], "rest"])

    def aside(self):
        """A fresh state, to which only one way leads. It is left only at the host's word."""
        name = f"aside{len(self.asides)}"
        self.asides.append(state(name, self.way("go", self.random.choice(self.ids))))
        return name

    def child(self):
        greeting = element("send", event="ready", target="#_parent")
        result = element("send", event="result", target="#_parent")
        sends_early = self.random.random() < 0.5
        working = element("onentry", log("'limit is ' + limit") + greeting + result * sends_early)
        working += arc("ping", "over", log("'pinged'"), "limit > 2") + arc("key", "", log("'forwarded'"))
        over = element("onentry", log("'child ends'") + result * (not sends_early))
        idle = state("idle", element("onentry", log("'never'")))
        return document(
            {"limit": "0", "n": "9"}, state("work", working) + state("over", over, "final") + idle
        )

    def invocation(self, name, kind):
        source = {"src": f"child-{name}.scxml"} if kind == "file" else {}
        if source:
            self.files[source["src"]] = self.child()
        inside = element("param", name="limit", expr="n + 3") + (
            "" if source else element("content", self.child())
        )
        forwards = "true" * (self.random.random() < 0.3)
        job = f"job_{name[1]}"
        target = (
            {"targetexpr": f"'#_' + kid + {name[1]}"} if "target" in self.features else {"target": f"#_{job}"}
        )
        event = {"eventexpr": "'ping'"} if "event-name" in self.features else {"event": "ping"}
        parts = element("invoke", inside, type="scxml", id=job, autoforward=forwards, **source)
        parts += arc("key", "", element("send", **event, **target))
        if self.random.random() < 0.4:
            parts += self.way("ready", self.later(name))
        return parts + self.way(f"done.invoke.{job}", self.aside())

    def nested_final(self, name):
        """Without a transition for the done event, the chart rests in the final state. SCION stops there."""
        finish = self.random.choice(
            [arc("key", f"end_{name[1]}")] * 2 + [arc("key", "", f'<raise event="done.state.{name}"/>')]
        )
        done = self.random.choice(["", "", "done.state", f"done.state.{name}"])
        inside = state(f"in_{name[1]}", finish) + state(f"end_{name[1]}", tag="final")
        return (done and arc(done, self.aside(), self.on_way_out)) + inside

    def regions(self, name):
        """Engines differ on which of the two transitions wins."""
        near = state(f"near_{name[1]}", arc("key", self.aside()))
        deep = state(f"far_{name[1]}", state(f"deep_{name[1]}", arc("key", self.aside())))
        return state(f"both_{name[1]}", near + deep, "parallel")

    def guarded(self, name):
        """The second transition is taken only where the guard fails, or not at all."""
        cond = self.pick(
            ["n % 2 == 0", f"In('{name}')"],
            guard=[
                f"n.none.more || In('{name}')",
                f"_event.data.force || In('{name}')",
                "n.none.more || true",
            ],
        )
        return self.way("stop", self.random.choice(self.ids), self.on_way_out, cond) + self.way(
            "stop", self.aside(), self.on_way_out
        )

    def top_state(self, name):
        self.on_way_out = self.actions(self.way_out_chance)
        parts = [element(tag, self.action()) for tag in ("onentry", "onexit") if self.random.random() < 0.25]
        if "local" in self.features and name == "s2":
            parts.append(element("datamodel", element("data", id="own", expr="4")))
        following = self.ids[(self.ids.index(name) + 1) % len(self.ids)]
        parts += [self.way("go.fast", self.random.choice(self.ids), self.on_way_out)]
        parts += [self.way("go", following, self.on_way_out)]
        if self.random.random() < 0.5:
            parts.append(self.guarded(name))
        if self.random.random() < 0.4:
            event = self.random.choice(["tick", "result", "error.execution"])
            parts.append(
                self.way(event, self.random.choice([self.later(name), self.aside()]), self.on_way_out)
            )
        kinds = sorted(self.features & {"inline", "file", "final", "regions"})
        kind = self.random.choice([*kinds, *kinds, *["inline"] * ("target" in self.features), "plain"])
        if kind in ("inline", "file"):
            parts.append(self.invocation(name, kind))
        elif kind != "plain":
            parts.append(self.nested_final(name) if kind == "final" else self.regions(name))
        return state(name, "".join(parts))

    def chart(self):
        script = element("script", src="helpers.js") * ("script" in self.features)
        self.files |= {"helpers.js": SCRIPT} if script else {}
        body = state("start", self.way("go", "s0") + self.way("key", "s1")) + "".join(
            map(self.top_state, self.ids)
        )
        rest = state("rest", self.way("go", "s0") + arc("result", "", log("'late result'")))
        rest += "".join(self.asides) + state("lost", self.way("go", "s0"))
        variables = {
            "tried": "0",
            "n": "1",
            "kid": "'job_'",
            "next": "'tick'" if 'eventexpr="next"' in body + rest else "0",
        }
        return document(variables, script + body + rest)


def project(seed):
    """The files by name, of which MAIN is the one to start; and whether its author could say --trust-code."""
    generator = Generator(seed)
    chart = generator.chart()
    return {MAIN: chart, **generator.files}, generator.is_trustworthy
