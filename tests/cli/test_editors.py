"""The layout data of graphical editors."""
from support import drawings
from support.case import Case, chart, state
from support.program import FAULTS

PLACES = {"a": (0, 0), "b": (200, 0), "c": (400, 0), "d": (200, 150)}
TARGETS = {"a": "b", "b": "c", "c": "d", "d": "a"}
QT = ' xmlns:qt="http://www.qt.io/2015/02/scxml-ext"'
COPY = "<!--VFBGMAtUU2N4bWxTaGFwZQAAAA==-->"


def drawn(box, attributes=""):
    states = (
        f'  <state id="{i}">\n    {box(*place)}\n    <transition event="go_{i}" target="{TARGETS[i]}"/>\n  </state>\n'
        for i, place in PLACES.items()
    )
    return chart("".join(states), attributes)


def qt_box(x, y):
    return f'<qt:editorinfo geometry="{x};{y};-60;-50;120;100" scenegeometry="{x};{y};{x - 60};{y - 50};120;100" stateColor="#ff0000"/>'


def scxmlgui_box(x, y):
    return f"<!--   node-size-and-position x={x} y={y} w=120 h=100  -->"


class Editors(Case):
    def assert_tidy(self, boxes_of, old, new, new_ids):
        old, new = boxes_of(old.encode()), boxes_of(new.encode())
        self.assertEqual(drawings.faults(old, new, new_ids), [])
        self.assertTrue(all(drawings.orders_kept(old, new)))

    def test_a_group_gets_a_box_and_dissolving_takes_it_away(self):
        for text, boxes_of in (
            (drawn(qt_box, QT), drawings.qt_boxes),
            (drawn(scxmlgui_box), drawings.scxmlgui_boxes),
        ):
            grouped = self.call("--group", "g=b,c", "-", stdin=text)
            self.assertNotIn("stale", grouped.err)
            self.assert_tidy(boxes_of, text, grouped.out, {"g"})
            self.assert_tidy(
                boxes_of, grouped.out, self.call("--ungroup", "g", "-", stdin=grouped.out).out, set()
            )

    def test_siblings_that_overlapped_do_not_overlap_more(self):
        box = lambda x, y, w, h: f'<qt:editorinfo geometry="0;0;{x};{y};{w};{h}"/>'
        members = state("a", "go b", inside=box(20, 80, 120, 100)) + state("b", inside=box(200, 80, 120, 100))
        for overlap, most in (6, 0), (70, 70):
            text = chart(
                state("left", inside=box(overlap - 200, 0, 200, 300))
                + state(
                    "right", inside=box(0, 0, 500, 300) + members + state("c", inside=box(360, 80, 120, 100))
                ),
                QT,
            )
            old = drawings.qt_boxes(text.encode())
            new = drawings.qt_boxes(self.call("--group", "g=a,b", "-", stdin=text).stdout)
            self.assertGreater(drawings.area({"": new["right"]}), drawings.area({"": old["right"]}))
            self.assertLessEqual(new["left"][0][2] - new["right"][0][0], most)

    def test_colours_stay_and_a_rename_touches_no_number(self):
        text = drawn(qt_box, QT).replace('scenegeometry="0;0;', 'scenegeometry="7;7;')
        self.assertEqual(self.call("--group", "g=b,c", "-", stdin=text).out.count('stateColor="#ff0000"'), 4)
        self.assertEqual(self.call("--rename", "d=e", "-", stdin=text).out, text.replace('"d"', '"e"'))

    def test_members_that_are_far_apart_come_together_and_no_arrow_gains_a_flaw(self):
        text = drawn(lambda x, y: qt_box(4 * x, 4 * y), QT).replace(
            'target="b"/>', 'target="b"><qt:editorinfo movePoint="1;1"/></transition>'
        )
        result = self.call("--group=g=a,c", "-", stdin=text).stdout
        left, _, right, _ = drawings.qt_boxes(result)["g"][0]
        self.assertLess(right - left, 500)
        self.assertEqual(
            drawings.faults(drawings.qt_boxes(text.encode()), drawings.qt_boxes(result), {"g"}), []
        )
        self.assertEqual(drawings.arrow_faults(text.encode(), result), [])

    def test_decimal_commas_are_understood(self):
        done = self.call("--group=g=b,c", "-", stdin=drawn(lambda x, y: scxmlgui_box(f"{x},5", y)))
        self.assertIn("g", drawings.scxmlgui_boxes(done.stdout))
        self.assertNotIn("stale", done.err)

    def test_the_proof_ignores_layout(self):
        old, new = drawn(qt_box, QT), drawn(lambda x, y: qt_box(y, x), QT)
        self.call("--verify", self.write("old.scxml", old), self.write("new.scxml", new))

    def test_a_path_follows_its_transition(self):
        done = self.call("--factor", FAULTS / "editor" / "edge-path.scxml")
        self.assertNotIn("stale", done.err)
        self.assertEqual(self.call("--factor", "-", stdin=done.out).out, done.out)

    def test_scxml_editors_copy_goes_only_where_the_original_stays_or_the_user_agrees(self):
        text = chart() + COPY
        path = self.write("a.scxml", text)
        elsewhere = self.call(path)
        self.assertNotIn("VFBG", elsewhere.out)
        self.assertIn("[editor-copy]", elsewhere.err)
        for action in ("--check", "--diff", "-i"):
            self.assertIn("--drop-editor-copy", self.call(action, path).err)
        self.assertEqual(path.read_text(), text)
        self.call("--check", "--drop-editor-copy", path, status=1)
        self.call("-i", "--drop-editor-copy", path)
        self.assertEqual(path.read_text(), elsewhere.out)
