"""Random charts, and all that they can do by the appendix of the SCXML standard, found by plain exhaustion."""
import itertools
from dataclasses import dataclass, field

EVENTS = ["a", "b", "c"]


@dataclass(eq=False)
class Node:
    id: str
    tag: str
    parent: "Node | None"
    children: list = field(default_factory=list)
    arcs: list = field(default_factory=list)
    is_deep: bool = False

    def ancestors(self):
        return [self.parent, *self.parent.ancestors()] if self.parent else []

    def substates(self):
        return [child for child in self.children if child.tag != "history"]

    def walk(self):
        return [self, *(node for child in self.children for node in child.walk())]


@dataclass(eq=False)
class Arc:
    source: Node
    event: str
    guard: tuple  # (), ("?", its text), ("in", node) or ("out", node)
    target: Node
    line: int = 0


def grow(random, parent, depth, names):
    for number in range(random.randint(2, 3)):
        tags = ["state"] * 4 + ["parallel"] * (depth < 2) + ["final"] * 2 * (number > 0)
        node = Node(next(names), "state" if parent.tag == "parallel" else random.choice(tags), parent)
        parent.children.append(node)
        if "parallel" in (node.tag, parent.tag) or (
            node.tag == "state" and depth < 2 and random.random() < 0.25
        ):
            grow(random, node, depth + 1, names)
    if parent.tag == "state" and random.random() < 0.2:
        history = Node(next(names), "history", parent, is_deep=random.random() < 0.5)
        history.arcs.append(Arc(history, "", (), random.choice(parent.children)))
        parent.children.append(history)


def random_chart(random):
    root = Node("", "scxml", None)
    grow(random, root, 0, (f"s{i}" for i in itertools.count()))
    nodes = root.walk()[1:]
    states = [node for node in nodes if node.tag != "history"]
    for source in (node for node in nodes if node.tag in ("state", "parallel")):
        for number in range(random.randint(0, 3)):
            done = [f"done.state.{node.id}" for node in source.walk() if node.children]
            event = random.choice(EVENTS * 3 + done + [""])
            guards = [("?", f"g{number}"), ("in", random.choice(states)), ("out", random.choice(states))]
            guard = random.choice(guards + [()] * (6 if event else 1))
            target = random.choice(source.parent.children if random.random() < 0.7 else nodes)
            if target.tag != "history" or source not in target.parent.walk():
                source.arcs.append(Arc(source, event, guard, target))
    return root


def lines_of(node, lines):
    lines.append(f'<{node.tag} id="{node.id}"' + (' type="deep">' if node.is_deep else ">"))
    for arc in node.arcs:
        kind, about = arc.guard or ("", "")
        cond = about if kind in ("", "?") else f"{'!' * (kind == 'out')}In('{about.id}')"
        attributes = {"event": arc.event, "cond": cond, "target": arc.target.id}
        lines.append("<transition" + "".join(f' {k}="{v}"' for k, v in attributes.items() if v) + "/>")
        arc.line = len(lines)
    for child in node.children:
        lines_of(child, lines)
    lines.append(f"</{node.tag}>")
    return lines


def domain_of(arc):
    return next(
        node for node in arc.source.ancestors() if node.tag != "parallel" and node in arc.target.ancestors()
    )


def is_done(node, active):
    if node.tag == "parallel":
        return all(is_done(child, active) for child in node.substates())
    return any(child.tag == "final" and child in active for child in node.children)


class Exhaustion:
    """A situation is the active states, what the histories remember, and the queue of done events."""

    def __init__(self, root, limit, host_sends_done=False):
        self.nodes = root.walk()
        self.awaited = {arc.event for node in self.nodes for arc in node.arcs}
        self.of_host = EVENTS
        if host_sends_done:
            self.of_host, self.awaited = sorted(self.awaited - {""}), set()
        self.taken, self.edges = set(), {}
        self.start = self.enter(set(), {}, (), [(root.children[0], root)])
        waiting = [self.start]
        while waiting and len(self.edges) < limit:
            situation = waiting.pop()
            if situation not in self.edges:
                self.edges[situation] = list(self.moves(situation))
                waiting += [to for _, to in self.edges[situation]]
        self.is_complete = not waiting
        self.reached = {node for active, *_ in self.edges for node in active}

    def enter(self, active, memory, queue, targets):
        entered = set()
        for target, domain in targets:
            goals = memory.get(target, [target.arcs[0].target]) if target.tag == "history" else [target]
            for goal in goals:
                entered |= {goal, *itertools.takewhile(lambda node: node is not domain, goal.ancestors())}
        for node in self.nodes:
            if node not in entered:
                continue
            active.add(node)
            if node.tag == "parallel" or not entered & set(node.children):
                entered |= set(node.substates()[: None if node.tag == "parallel" else 1])
            if node.tag == "final" and node.parent.parent:
                above = node.parent.parent
                finished = [node.parent] + [above] * (above.tag == "parallel" and is_done(above, active))
                queue += tuple(e for e in (f"done.state.{n.id}" for n in finished) if e in self.awaited)
        return frozenset(active), frozenset(memory.items()), queue

    def selections(self, active, event):
        def choices(atomic):
            for arc in (arc for node in [atomic, *atomic.ancestors()] for arc in node.arcs):
                kind, about = arc.guard or ("", None)
                if arc.event == event and (kind in ("", "?") or (about in active) == (kind == "in")):
                    yield arc
                    if kind != "?":
                        return
            yield None

        atomics = [node for node in self.nodes if node in active and not node.children]
        picks = itertools.product(*map(choices, atomics))
        return {tuple(dict.fromkeys(filter(None, pick))) for pick in picks}

    def step(self, situation, arcs, queue):
        active, memory = situation[0], dict(situation[1])
        exits = {arc: active & set(domain_of(arc).walk()[1:]) for arc in arcs}
        kept = []
        for arc in arcs:
            rivals = [other for other in kept if exits[arc] & exits[other]]
            if all(other.source in arc.source.ancestors() for other in rivals):
                kept = [other for other in kept if other not in rivals] + [arc]
        self.taken |= set(kept)
        exited = set().union(*(exits[arc] for arc in kept))
        for history in (child for node in exited for child in node.children if child.tag == "history"):
            inside = history.parent.walk()[1:] if history.is_deep else history.parent.children
            memory[history] = active & set(inside)
        return self.enter(set(active - exited), memory, queue, [(arc.target, domain_of(arc)) for arc in kept])

    def moves(self, situation):
        active, _, queue = situation
        if self.has_ended(situation):
            return
        eventless = self.selections(active, "")
        yield from (("", self.step(situation, arcs, queue)) for arcs in eventless if arcs)
        if () in eventless and queue:
            yield from (
                ("", self.step(situation, arcs, queue[1:])) for arcs in self.selections(active, queue[0])
            )
        elif () in eventless:
            for event in self.of_host:
                yield from (
                    (event, self.step(situation, arcs, ())) for arcs in self.selections(active, event) if arcs
                )

    def has_ended(self, situation):
        return is_done(self.nodes[0], situation[0])

    def closure(self, situations, labels):
        seen, waiting = set(situations), list(situations)
        while waiting:
            new = {to for label, to in self.edges[waiting.pop()] if label in labels} - seen
            seen |= new
            waiting += new
        return seen

    def after(self, events):
        situations = self.closure([self.start], [""])
        for event in events:
            moved = {to for situation in situations for label, to in self.edges[situation] if label == event}
            situations = self.closure(moved, [""])
        return situations

    def traps(self):
        """The sets of situations that lead to each other and nowhere else, but for the ends."""
        ahead = {situation: frozenset(self.closure([situation], ["", *EVENTS])) for situation in self.edges}
        return {
            own
            for situation, own in ahead.items()
            if not self.has_ended(situation) and all(situation in ahead[other] for other in own)
        }

    def fewest_events_to(self, trap):
        situations = self.after([])
        for count in itertools.count():
            if situations & trap:
                return count
            situations = self.closure({to for one in situations for _, to in self.edges[one]}, [""])

    def is_restless(self, trap):
        return all(queue or () not in self.selections(active, "") for active, _, queue in trap)
